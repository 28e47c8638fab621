// Package kanji knows single kanji: their usual forms and their readings.
package kanji

import (
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
)

// Is reports whether r is an ideograph. The marks 々, 〆, 〇 and ヶ are not.
func Is(r rune) bool {
	return 0x4E00 <= r && r <= 0x9FFF || 0x3400 <= r && r <= 0x4DBF ||
		0xF900 <= r && r <= 0xFAFF || 0x20000 <= r && r <= 0x3FFFF
}

// IsLike reports whether r is a kanji or one of the marks that are written and
// read as one: 々, 〆 and 〇.
func IsLike(r rune) bool { return Is(r) || '々' <= r && r <= '〇' }

// hasModern has a bit for each character with a row in the tables of forms.
// Characters outside the Basic Multilingual Plane share the bit of their low half.
var hasModern [0x10000 / 64]uint64

func init() {
	eachForm(func(form, _ rune) { hasModern[uint16(form)/64] |= 1 << (form & 63) })
}

var modern = sync.OnceValue(func() map[rune]rune {
	m := make(map[rune]rune, 2048)
	eachForm(func(form, usual rune) { m[form] = usual })
	return m
})

// eachForm reads the tables of forms, without splitting rows: it runs at start-up.
func eachForm(f func(form, usual rune)) {
	for _, text := range []string{data.KanjiVariants, data.KanjiForms} {
		for line := range strings.Lines(text) {
			if form, size := utf8.DecodeRuneInString(line); Is(form) {
				usual, _ := utf8.DecodeRuneInString(line[size+1:])
				f(form, usual)
			}
		}
	}
}

// Modern returns the usual form of an old or variant kanji (學, 髙, 𠮷), and any
// other character unchanged. No jōyō kanji changes, but for the four whose official
// shapes dictionaries do not use (𠮟, 塡, 剝, 頰). Old forms that live on in names
// (澤, 龍) do change, so look a word up as it is written first.
func Modern(r rune) rune {
	if hasModern[uint16(r)/64]>>(r&63)&1 == 0 {
		return r
	}
	return lookUpModern(r)
}

func lookUpModern(r rune) rune {
	if usual, ok := modern()[r]; ok {
		return usual
	}
	return r
}
