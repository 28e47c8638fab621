package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// isKana reports whether s is a reading in kana, with or without accent marks and borders of phrases.
func isKana(s string) bool {
	var buf [32]mora.Mora
	for phrase := range strings.SplitSeq(s, "/") {
		if morae, ok := mora.Append(buf[:0], strings.ReplaceAll(phrase, "'", "")); !ok || len(morae) == 0 {
			return false
		}
	}
	return true
}

// isHiragana reports whether a reading starts with hiragana, and so is a spelling.
func isHiragana(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return mora.Katakana(r) != r
}

// isReading reports whether s could be kana or IPA, as a heading or a date could not.
func isReading(s string) bool {
	return isKana(s) || s != "" && !strings.ContainsFunc(s, func(r rune) bool {
		return r > 0x2000 || unicode.IsUpper(r) || unicode.IsDigit(r)
	})
}

func hasKanji(s string) bool {
	return strings.ContainsFunc(s, func(r rune) bool { return unicode.Is(unicode.Han, r) })
}

// withAccent puts ' after mora n of kana; 0 is flat and has no mark.
func withAccent(kana string, n int) (string, error) {
	plain := strings.ReplaceAll(kana, "'", "")
	end := 0
	for range n {
		_, size := mora.Next(plain[end:])
		if size == 0 {
			break
		}
		end, n = end+size, n-1
	}
	switch {
	case n != 0:
		return "", fmt.Errorf("the accent is outside the morae of %.40q", kana)
	case end == 0:
		return plain, nil
	}
	return plain[:end] + "'" + plain[end:], nil
}

// wholeNumber also takes what spreadsheets and input methods make of one: 3.0, ３.
func wholeNumber(s string) (int, error) {
	return strconv.Atoi(strings.TrimSuffix(norm.NFKC.String(s), ".0"))
}

// tidy undoes what typing and saving do to a text: spaces around it, and the
// separate voicing marks of macOS.
func tidy(s string) string {
	s = strings.TrimSpace(s)
	if !strings.Contains(s, "\u3099") && !strings.Contains(s, "\u309A") {
		return s
	}
	// NFC of the whole would also replace compatibility ideographs.
	var out []rune
	for _, r := range s {
		if last := len(out) - 1; last >= 0 && (r == '\u3099' || r == '\u309A') && unicode.In(out[last], unicode.Hiragana, unicode.Katakana) {
			out = append(out[:last], []rune(norm.NFC.String(string([]rune{out[last], r})))...)
		} else {
			out = append(out, r)
		}
	}
	return string(out)
}

// tidyReading also widens half-width kana and straightens a curled accent mark.
func tidyReading(s string) string {
	s = tidy(s)
	if strings.ContainsFunc(s, func(r rune) bool { return r == '’' || r >= 0xFF00 }) {
		if kana := strings.ReplaceAll(norm.NFKC.String(s), "’", "'"); isKana(kana) {
			return kana
		}
	}
	return s
}
