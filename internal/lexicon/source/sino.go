package source

import (
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// The cost of a kanji's commonest on reading as a piece of a compound, and of its second.
var sinoCosts = [...]int16{10000, 12000}

// addSinoPieces lets a compound that the lexicon lacks be read in on readings, as
// most are. Otherwise it falls apart into nouns and names (旅泊 as たび, はく). The
// pieces have a class of their own, so that training can learn how they attract
// one another. It also sets the origin of each entry of one kanji by its reading.
func (s *Source) addSinoPieces() {
	noun, _ := s.Classes.Of(speech.Noun)
	class := s.copyClass(noun)
	seen := map[rune]bool{}
	for i := range s.Entries {
		e := &s.Entries[i]
		r, size := utf8.DecodeRuneInString(e.Surface)
		if size != len(e.Surface) || !kanji.Is(r) {
			continue
		}
		if whole := kanji.Lengths(1) << utf8.RuneCountInString(e.Spelled); kanji.Match(r, kanji.On, e.Spelled, true)&whole != 0 {
			e.Stratum = speech.StratumSino
		} else if e.Stratum == speech.StratumUnknown {
			e.Stratum = speech.StratumNative
		}
		if seen[r] || kanji.Modern(r) != r {
			continue
		}
		seen[r] = true
		rank := 0
		for reading, kind := range kanji.Readings(r) {
			if kind&kanji.On == 0 || rank == len(sinoCosts) {
				continue
			}
			s.Entries = append(s.Entries, Entry{
				Surface: string(r), Spelled: reading, Spoken: mora.Kana(mora.AppendSpoken(nil, mora.Must(reading))),
				Class: class, Cost: sinoCosts[rank], Accent: 1, Accent2: speech.AccentUnknown, Chain: speech.ChainFlat,
				Stratum: speech.StratumSino, Provider: ByKanjiTable, Opinion: Opinion{Silent, Silent, Silent},
			})
			rank++
		}
	}
}

// copyClass adds a class that connects as the given one does.
func (s *Source) copyClass(of uint16) uint16 {
	n := len(s.Classes)
	matrix := make([]int16, 0, (n+1)*(n+1))
	for b := range n + 1 {
		if b == n {
			b = int(of)
		}
		row := s.Matrix[b*n:][:n]
		matrix = append(append(matrix, row...), row[of])
	}
	s.Classes, s.Matrix = append(s.Classes, s.Classes[of]), matrix
	return uint16(n)
}
