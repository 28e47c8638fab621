package number

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// EndsLabel reports whether text ends with the label of a heading or an item: 手順1, 第2章.
func EndsLabel(text string) bool {
	if load().headingCues.fit(text, "") {
		return true
	}
	name := strings.TrimRight(text, "0123456789.-")
	if len(name) == len(text) {
		return false
	}
	return load().labelCues.fit(strings.TrimSuffix(name, " "), "")
}

// ContinuesDate reports whether a space between before and after is inside a date or a time.
func ContinuesDate(before, after string) bool {
	rest := strings.TrimPrefix(strings.TrimLeft(after, "0123456789"), " ")
	unit, _ := utf8.DecodeRuneInString(rest)
	return after != "" && cjk.IsDigit(after[0]) && strings.ContainsRune("年月日時分秒", unit) && load().datePartCues.fit(before, "")
}
