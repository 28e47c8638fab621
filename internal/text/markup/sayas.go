package markup

import (
	"cmp"
	"slices"
	"strconv"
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
	if kind == "number" && slices.Contains([]string{"digits", "ordinal", "telephone"}, format) {
		kind = format
	}
	switch kind {
	case "characters", "spell-out", "verbatim", "digits", "number_digit":
		spell(text, say)
		return
	case "telephone":
		if len(numbers(text)) > 0 && strings.Trim(text, "0123456789+-‐−ー() .") == "" {
			dial(text, say)
			return
		}
	case "cardinal", "number":
		written = cardinal(text)
	case "ordinal":
		if n := cardinal(text); n != "" {
			written = n + "番目"
		}
	case "fraction":
		written = fraction(text)
	case "duration":
		written = duration(text, format)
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

// fraction writes 2/9, or 1+1/2 with its whole part.
func fraction(text string) string {
	whole := ""
	if i := strings.IndexAny(text, "+ "); i >= 0 && cardinal(text[:i]) != "" {
		whole, text = cardinal(text[:i])+"と", text[i+1:]
	}
	above, below, _ := strings.Cut(text, "/")
	if cardinal(above) == "" || cardinal(below) == "" {
		return ""
	}
	return whole + cardinal(below) + "分の" + cardinal(above)
}

// duration writes a length of time whose fields have colons between them. format names those, as in h:m or ms.
func duration(text, format string) string {
	fields, units := strings.Split(text, ":"), []string{"時間", "分", "秒"}
	units = units[max(strings.Index("hms", format[:min(len(format), 1)]), 0):]
	if len(fields) > len(units) || len(fields) == 1 && format == "" {
		return ""
	}
	written := ""
	for i, field := range fields {
		switch n := cardinal(field); {
		case n == "":
			return ""
		case n != "0" || written == "" && i == len(fields)-1:
			written += n + units[i]
		}
	}
	return written
}

func unpadded(digits string) string {
	for len(digits) > 1 && digits[0] == '0' {
		digits = digits[1:]
	}
	return digits
}

// date writes a date with 年, 月 and 日. format gives the order of its fields, as in mdy or
// yyyy-mm-dd. A field of question marks is not known, and is left out.
func date(text, format string) string {
	if strings.Trim(text, "0123456789-/. ?") != "" {
		return ""
	}
	format = strings.ToLower(format)
	order := string(slices.Compact([]byte(strings.Map(func(r rune) rune {
		if !strings.ContainsRune("ymd", r) {
			return -1
		}
		return r
	}, format))))
	fields := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-/. ", r) })
	if len(fields) == 1 {
		if len(text) == len("20250310") && len(order) < 3 {
			order = "ymd"
		}
		order = cmp.Or(order, usualOrder(fields))
		fields = cutDate(text, order)
	}
	if order = cmp.Or(order, usualOrder(fields)); len(fields) != len(order) {
		return ""
	}
	written := ""
	for _, unit := range []struct {
		letter byte
		sign   string
		most   int
	}{{'y', "年", 9999}, {'m', "月", 12}, {'d', "日", 31}} {
		at := strings.IndexByte(order, unit.letter)
		if at < 0 || strings.Trim(fields[at], "?") == "" {
			continue
		}
		n, err := strconv.Atoi(fields[at])
		if err != nil || n > unit.most || n == 0 && unit.letter != 'y' {
			return ""
		}
		written += strconv.Itoa(n) + unit.sign
	}
	return written
}

// usualOrder guesses the order of the fields of a date that has no format.
func usualOrder(fields []string) string {
	switch n := len(fields); {
	case n == 1 && len(fields[0]) == len("0310") && fields[0][0] == '0', n == 2 && len(fields[0]) <= 2 && len(fields[1]) <= 2:
		return "md"
	case n == 1 && len(fields[0]) == len("2025"):
		return "y"
	case n == 1 && len(fields[0]) == len("202503") && (fields[0][:2] == "19" || fields[0][:2] == "20"), n == 2 && len(fields[0]) > 2:
		return "ym"
	case n == 2:
		return "my"
	case n == 3 && len(fields[2]) > 2 && len(fields[0]) == 2 && fields[0] > "12":
		return "dmy"
	case n == 3 && len(fields[2]) > 2:
		return "mdy"
	}
	return "ymd"
}

// cutDate divides a date that has no separators. Its year has four digits or two.
func cutDate(text, order string) (fields []string) {
	spare := len(text) - 2*len(order)
	if len(order) == 1 || spare != 0 && (spare != 2 || !strings.Contains(order, "y")) {
		return []string{text}
	}
	for _, field := range order {
		size := 2
		if field == 'y' {
			size += spare
		}
		fields, text = append(fields, text[:size]), text[size:]
	}
	return fields
}

// clock writes a time with 時, 分 and 秒. Its fields need no separators: 0930, 93015.
func clock(text, format string) string {
	text, written := strings.ToLower(text), ""
	switch strings.Trim(text, "0123456789:. ") {
	case "am", "a.m", "a":
		written = "午前"
	case "pm", "p.m", "p":
		written = "午後"
	case "":
	default:
		return ""
	}
	fields, units := numbers(text), []string{"時", "分", "秒"}
	if format == "ms" {
		units = units[1:]
	}
	if len(fields) > 0 {
		for len(fields[0]) > 2 && len(fields) <= len(units) {
			n := len(fields[0]) - 2
			fields = slices.Replace(fields, 0, 1, fields[0][:n], fields[0][n:])
		}
	}
	if n := len(units); len(fields) == n+1 && strings.Contains(text, "."+fields[n]) { // a fraction of a second
		fields = append(fields[:n-1], unpadded(fields[n-1])+"."+fields[n])
	}
	if len(fields) == 0 || len(fields) > len(units) || len(fields[0]) > 2 {
		return ""
	}
	for i, field := range fields {
		if !strings.Contains(field, ".") {
			field = unpadded(field)
		}
		if i == 0 || field != "0" {
			written += field + units[i]
		}
	}
	return written
}
