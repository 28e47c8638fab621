package markup

import (
	"strings"
	"sync"
	"unicode"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// sayAs rewrites the content of SSML's say-as so that it can only be read one way, and
// passes it to say in parts, each with its reading or none. Content that is not of
// the kind named is said as it is.
func sayAs(kind, format, content string, say func(text, reading string)) {
	text, written := normalize.String(content), ""
	switch kind {
	case "characters", "spell-out", "verbatim", "digits":
		spell(text, say)
		return
	case "telephone":
		if len(numbers(text)) > 0 && strings.Trim(text, "0123456789+-‐−ー() .") == "" {
			dial(text, say)
			return
		}
	case "cardinal", "number":
		written = cardinal(text)
	case "date":
		written = date(text, format)
	case "time":
		written = clock(text, format)
	}
	if written == "" {
		written = content
	}
	say(written, "")
}

var characterNames = sync.OnceValue(func() map[rune]string {
	names := map[rune]string{}
	for _, f := range table.Rows(data.LatinCharacters) {
		names[rune(f[0][0])] = f[1]
	}
	return names
})

// spell says each character by its name.
func spell(text string, say func(text, reading string)) {
	for _, r := range text {
		name := characterNames()[unicode.ToUpper(r)]
		if cjk.IsKana(r) {
			name = kana(string(r))
		}
		say(string(r), name)
	}
}

// dial says a telephone number digit by digit, with a pause between its groups.
func dial(text string, say func(text, reading string)) {
	if g := numbers(text); len(g) == 3 && g[0][0] == '0' && len(g[0]+g[1]+g[2]) >= 10 {
		say(strings.Join(g, "-"), "") // the reader of numbers knows this form, and its accents
		return
	}
	if strings.HasPrefix(text, "+") {
		say("+", "プラス")
	}
	for i, group := range numbers(text) {
		if i > 0 {
			say("、", "")
		}
		spell(group, say)
	}
}

// numbers returns the runs of digits in s.
func numbers(s string) []string {
	return strings.FieldsFunc(s, func(r rune) bool { return !cjk.IsDigit(r) })
}

// cardinal groups the digits of an integer with commas, which no code or year has.
func cardinal(text string) string {
	if text == "" || strings.Trim(text, "0123456789,") != "" {
		return ""
	}
	digits := unpadded(strings.ReplaceAll(text, ",", ""))
	var grouped []byte
	for i := range len(digits) {
		if i > 0 && (len(digits)-i)%3 == 0 {
			grouped = append(grouped, ',')
		}
		grouped = append(grouped, digits[i])
	}
	return string(grouped)
}

func unpadded(digits string) string {
	for len(digits) > 1 && digits[0] == '0' {
		digits = digits[1:]
	}
	return digits
}

// date writes a date with 年, 月 and 日. format gives the order of its fields, as in mdy.
func date(text, format string) string {
	if strings.Trim(text, "0123456789-/. ?") != "" {
		return ""
	}
	fields := numbers(text)
	order := strings.Map(func(r rune) rune { // yyyy-mm-dd is ymd
		if !strings.ContainsRune("ymd", r) {
			return -1
		}
		return r
	}, strings.NewReplacer("yyyy", "y", "yy", "y", "mm", "m", "dd", "d").Replace(strings.ToLower(format)))
	switch {
	case order != "":
	case len(fields) == 2 && len(fields[0]) <= 2:
		order = "md"
	case len(fields) == 2:
		order = "ym"
	default:
		order = "ymd"
	}
	if len(fields) == 1 && len(order) > 1 && len(text) == 2*len(order)+2*strings.Count(order, "y") { // 20250310
		fields = nil
		for _, field := range order {
			size := 2
			if field == 'y' {
				size = 4
			}
			fields, text = append(fields, text[:size]), text[size:]
		}
	}
	if len(fields) != len(order) {
		return ""
	}
	written := ""
	for i, unit := range []string{"年", "月", "日"} {
		if at := strings.IndexByte(order, "ymd"[i]); at >= 0 {
			written += unpadded(fields[at]) + unit
		}
	}
	return written
}

// clock writes a time with 時, 分 and 秒.
func clock(text, format string) string {
	text, written := strings.ToLower(text), ""
	switch strings.Trim(text, "0123456789:. ") {
	case "am", "a.m":
		written = "午前"
	case "pm", "p.m":
		written = "午後"
	case "":
	default:
		return ""
	}
	fields, units := numbers(text), []string{"時", "分", "秒"}
	if format == "ms" {
		units = units[1:]
	}
	if len(fields) == 0 || len(fields) > len(units) {
		return ""
	}
	for i, field := range fields {
		if field = unpadded(field); i == 0 || field != "0" {
			written += field + units[i]
		}
	}
	return written
}
