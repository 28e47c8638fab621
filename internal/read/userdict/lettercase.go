package userdict

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

func isLatinLetter(r rune) bool {
	return r < 0x2000 && unicode.IsLetter(r) && (r < utf8.RuneSelf || unicode.Is(unicode.Latin, r))
}

func hasLatin(s string) bool {
	for s != "" && s[0] >= "あ"[0] && cjk.Starts(s[0]) { // kana and kanji
		s = s[cjk.Size:]
	}
	return strings.ContainsFunc(s, isLatinLetter)
}

// lowerCase lowers the Latin letters of s, but for the few whose length would change: offsets stay as they are.
func lowerCase(s string) string {
	return strings.Map(func(r rune) rune {
		if isLatinLetter(r) {
			if lower := unicode.ToLower(r); utf8.RuneLen(lower) == utf8.RuneLen(r) {
				return lower
			}
		}
		return r
	}, s)
}
