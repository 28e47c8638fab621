package loan

import (
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

type syllable struct {
	mora    mora.Mora
	hepburn bool
}

var syllables = sync.OnceValue(func() map[string]syllable {
	index := make(map[string]syllable, 128)
	for _, f := range table.Rows(data.LatinRomaji) {
		m, _ := mora.Next(f[1])
		index[f[0]] = syllable{m, f[2] == "hepburn"}
	}
	return index
})

// LongMark stands after a vowel that was written with a macron or a circumflex.
const LongMark = '^'

// Romaji appends the morae of a word in small letters, if it can be Japanese in
// Hepburn's spelling, or is long enough to be sure of in another.
func Romaji(dst []mora.Mora, word string) ([]mora.Mora, bool) {
	start := len(dst)
	for i := 0; i < len(word); {
		m, n := nextSyllable(word, i)
		if n == 0 || i == 0 && m.Vowel() == mora.None {
			return dst[:start], false
		}
		dst, i = append(dst, m), i+n
	}
	return dst, true
}

func nextSyllable(word string, i int) (m mora.Mora, size int) {
	const sure = 7 // letters
	index, rest := syllables(), word[i:]
	for n := min(3, len(rest)); n > 0; n-- {
		if s, ok := index[rest[:n]]; ok && (s.hepburn || len(word) >= sure) {
			return s.mora, n
		}
	}
	c, next := rest[0], byte(0)
	if len(rest) > 1 {
		next = rest[1]
	}
	switch {
	case c == LongMark, c == 'h' && i > 0 && word[i-1] == 'o' && next != 'u': // Ohtani
		return mora.Long, 1
	case c == 'n' && next == '\'': // Shin'ichi
		return mora.Nasal, 2
	case c == 'n', c == 'm' && strings.IndexByte("bmp", next) >= 0:
		return mora.Nasal, 1
	case c == next && strings.IndexByte("kstpc", c) >= 0, c == 't' && next == 'c':
		return mora.Geminate, 1
	}
	return 0, 0
}
