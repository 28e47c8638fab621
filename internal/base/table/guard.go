package table

import (
	"strings"
	"unicode/utf8"
)

// NeedsGuard reports whether s, after any apostrophes, is empty or starts as a
// spreadsheet's formula does. Such a cell is written with one more apostrophe.
func NeedsGuard(s string) bool {
	s = strings.TrimLeft(s, "'")
	r, _ := utf8.DecodeRuneInString(strings.TrimLeft(s, " \u3000\u00A0\x00"))
	return s == "" || strings.ContainsRune("=+-@\t\r\n＝＋－＠", r)
}
