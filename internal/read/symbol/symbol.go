// Package symbol reads the symbols that are spoken, and emoji, and classifies
// the characters that nothing reads. docs/latin.md describes the readings.
package symbol

import (
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// name is a row of data/symbol/names.tsv.
type name struct {
	symbol          string
	spoken, spelled []mora.Mora // none if the symbol is silent
	accent          uint8
	place           place
	reported        bool
}

// names holds the rows by their first character.
var names = sync.OnceValue(func() map[rune][]name {
	index := make(map[rune][]name, 128)
	for line, f := range table.Rows(data.SymbolNames) {
		accent, err := strconv.ParseUint(f[2], 10, 8)
		place, ok := parsePlace(f[3])
		if err != nil || !ok {
			panic("symbol: bad accent or place in names.tsv:" + strconv.Itoa(line))
		}
		r, _ := utf8.DecodeRuneInString(f[0])
		n := name{symbol: f[0], accent: uint8(accent), place: place, reported: f[1] == "?"}
		for word := range strings.FieldsSeq(strings.TrimLeft(f[1], "-?")) {
			morae := mora.Must(word)
			n.spoken, n.spelled = mora.AppendSpoken(n.spoken, morae), append(n.spelled, morae...)
		}
		index[r] = append(index[r], n)
	}
	return index
})

// Starts reports whether [Read] can start at r.
func Starts(r rune) bool {
	return r <= '゠' && r != '、' && r != '。' && (r < 'ぁ' || r == '゠') && names()[r] != nil
}

// Read reads the symbol at in[0].Start, if it is spoken where it stands.
//
// in holds the segmenter's words as far as Read may go. Read appends words that
// cover u.Text[in[0].Start:end] to u.Words and returns end, which may fall inside
// a word of in; or it appends nothing and returns in[0].Start.
func Read(u *speech.Utterance, in []speech.Word) (end int32) {
	start := in[0].Start
	text := u.Text[start:in[len(in)-1].End]
	r, _ := utf8.DecodeRuneInString(text)
	if !Starts(r) {
		return start
	}
	for _, n := range names()[r] {
		end = start + int32(len(n.symbol))
		if !strings.HasPrefix(text, n.symbol) || !n.place.fits(site{u, in, r, u.Text[:start], u.Text[end:]}) {
			continue
		}
		w := speech.Word{Span: speech.Span{Start: start, End: end}, Key: speech.Hash(n.symbol), Kind: speech.Silent, POS: speech.Symbol}
		if len(n.spoken) > 0 {
			w.Spoken, w.Spelled, w.Accent = u.Store(n.spoken), u.Store(n.spelled), n.accent
			w.Kind, w.Source = speech.Voiced, speech.FromSymbol
			w.POS, w.Chain, w.Border = n.place.grammar()
		}
		if n.reported {
			w.Kind = speech.Unread
		}
		if r == '(' {
			appendBracketed(u, w)
			return end
		}
		u.Words = append(u.Words, w)
		// The space in "A & B" is no pause.
		if w.Kind == speech.Voiced && n.place == single && strings.HasPrefix(text[len(n.symbol):], " ") {
			u.Words = append(u.Words, speech.Word{Span: speech.Span{Start: end, End: end + 1}, Kind: speech.Silent, POS: speech.SymbolSpace})
			end++
		}
		return end
	}
	return start
}

// appendBracketed adds w, whose text is in brackets, with those as silent words of their own.
func appendBracketed(u *speech.Utterance, w speech.Word) {
	bracket := func(at int32) speech.Word {
		return speech.Word{Span: speech.Span{Start: at, End: at + 1}, Kind: speech.Silent, POS: speech.Symbol}
	}
	w.Start, w.End = w.Start+1, w.End-1
	u.Words = append(u.Words, bracket(w.Start-1), w, bracket(w.End))
}
