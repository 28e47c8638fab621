package loan

import (
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Method says how a reading was found.
type Method uint8

// The methods, from the surest down.
const (
	Listed    Method = iota // a table has the word
	Spelled                 // the names of its letters
	Derived                 // from listed words: a stem and an ending, or two stems
	Romanised               // it is Japanese
	Modelled                // by the letter model
)

// Reading describes the morae that a function of this package appended.
type Reading struct {
	Accent   int // the mora after which the pitch falls, from 1; 0 if flat
	Method   Method
	Japanese bool // the morae are as spelled; see [mora.AppendSpoken]
	Numbered bool // see [Numbered]
}

var characterNames = sync.OnceValue(func() *[128][]mora.Mora {
	var names [128][]mora.Mora
	for _, f := range table.Rows(data.LatinCharacters) {
		names[f[0][0]] = mora.Must(f[1])
	}
	return &names
})

// HasName reports whether [Spell] can name c.
func HasName(c byte) bool { return c < 128 && characterNames()[upper(c)] != nil }

// Spell appends the names of the characters of an ASCII word. The accent is on the last name.
func Spell(dst []mora.Mora, word string) ([]mora.Mora, Reading) {
	names, start := characterNames(), len(dst)
	r := Reading{Method: Spelled}
	for i := range len(word) {
		if name := names[upper(word[i])&0x7f]; name != nil {
			r.Accent = len(dst) - start + 1
			if len(name) > 3 {
				r.Accent += loanAccent(name) - 1
			}
			dst = append(dst, name...)
		}
	}
	return dst, r
}

// Append adds the reading of e to dst.
func (e Entry) Append(dst []mora.Mora) ([]mora.Mora, Reading) {
	start := len(dst)
	kana, flat := strings.CutSuffix(e.Reading, "=")
	var r Reading
	if kana == "*" {
		dst, r = Spell(dst, e.Spelling)
	} else if dst, r.Accent, _ = mora.AppendAccented(dst, kana); r.Accent == 0 {
		r.Accent = loanAccent(dst[start:])
	}
	if flat {
		r.Accent = 0
	}
	r.Japanese, r.Numbered = e.Has(Japanese), e.Has(Numbered)
	return dst, r
}

// loanAccent returns the usual accent of a loanword: on the syllable that holds
// the third mora from the end, or on the one before if the word ends in a light
// syllable and a heavy one.
func loanAccent(ms []mora.Mora) int {
	i := len(ms) - 3
	if i > 0 && isWeak(ms, len(ms)-1) && !isWeak(ms, i) && !isWeak(ms, i+1) {
		i--
	}
	for i > 0 && isWeak(ms, i) {
		i--
	}
	i = max(i, 0)
	// The vowel that only breaks up a cluster (ス in スター) does not take the accent.
	if i == 0 && len(ms) > 2 && isInserted(ms[0]) && !isWeak(ms, 1) && isWeak(ms, 2) {
		i++
	}
	return min(i+1, len(ms))
}

// isWeak reports whether ms[i] is the second half of a syllable.
func isWeak(ms []mora.Mora, i int) bool {
	m := ms[i]
	return m.Vowel() == mora.None ||
		i > 0 && m.Consonant() == "" && m.Vowel() == mora.I && ms[i-1].Vowel() != mora.None
}

func isInserted(m mora.Mora) bool { return strings.Contains("スクグトドフブプ", m.String()) }

// Notation returns the Reading column of an [Entry] for ms with the given
// accent, which is negative if it is not known.
func Notation(ms []mora.Mora, accent int) string {
	switch {
	case accent == 0:
		return mora.Kana(ms) + "="
	case accent < 0 || accent > len(ms) || accent == loanAccent(ms):
		return mora.Kana(ms)
	}
	return mora.AccentedKana(ms, accent)
}

var englishNumbers = sync.OnceValue(func() map[string]Entry {
	numbers := map[string]Entry{}
	for _, f := range table.Rows(data.EnglishNumbers) {
		numbers[f[0]] = Entry{Spelling: f[0], Reading: f[1]}
	}
	return numbers
})

// Number returns the English name of a number that is small enough to be said in English.
func Number(digits string) (Entry, bool) {
	const largest = "20"
	e, ok := englishNumbers()[digits]
	return e, ok && (len(digits) == 1 || len(digits) == len(largest) && digits <= largest)
}
