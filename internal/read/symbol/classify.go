package symbol

import (
	"sync"
	"unicode"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
)

var marks = sync.OnceValue(func() map[rune]speech.POS {
	classes := map[string]speech.POS{
		"period": speech.SymbolPeriod, "comma": speech.SymbolComma,
		"open": speech.SymbolOpen, "close": speech.SymbolClose, "other": speech.Symbol,
	}
	index := make(map[rune]speech.POS, 96)
	for _, f := range table.Rows(data.SymbolMarks) {
		for _, r := range f[1] {
			index[r] = classes[f[0]]
		}
	}
	return index
})

// Classify says what a character that nothing reads is: punctuation or
// decoration, white space, or text that is reported as unread.
func Classify(r rune) (speech.Kind, speech.POS) {
	switch r {
	case '、':
		return speech.Punctuation, speech.SymbolComma
	case '。':
		return speech.Punctuation, speech.SymbolPeriod
	}
	if pos, ok := marks()[r]; ok {
		return speech.Punctuation, pos
	}
	switch {
	case unicode.IsSpace(r):
		return speech.Space, speech.SymbolSpace
	case unicode.In(r, unicode.Ps, unicode.Pi):
		return speech.Punctuation, speech.SymbolOpen
	case unicode.In(r, unicode.Pe, unicode.Pf):
		return speech.Punctuation, speech.SymbolClose
	case unicode.In(r, unicode.Pd, unicode.Pc), '─' <= r && r <= '▟': // box drawing and blocks
		return speech.Punctuation, speech.Symbol
	case unicode.IsLetter(r):
		return speech.Unread, speech.Noun
	}
	return speech.Unread, speech.Symbol
}
