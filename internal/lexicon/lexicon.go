// Package lexicon compiles the lexicon into an image of flat arrays, and finds
// the words of text in such an image without copying it.
//
// It is searched with a code for each character: see [Lexicon.Codes].
package lexicon

import (
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Record is an entry of the lexicon. The entries of one surface are adjacent,
// those that the lattice holds first.
type Record struct {
	// place is where the spoken morae start in Lexicon.Morae, below some flags. The spelled
	// ones follow them, unless SpelledLen is zero: then they are the same.
	place uint32
	// Stem is a hash of the word and its reading that all its forms share.
	Stem                  uint32
	Class, Cost           int16
	Topic                 source.Topic
	SpokenLen, SpelledLen uint8
	Accent, Accent2       uint8
	Chain                 speech.Chain
	Traits                Traits
}

// The flags of Record.place.
const (
	hasSibling = 1 << (31 - iota) // the next entry has the same surface
	hasCuts                       // two bytes after the morae hold source.Entry.Cuts
	inMorae    = hasCuts - 1
)

// Traits holds an entry's origin and flags.
type Traits uint8

// The flags of Traits.
const (
	// Ambiguous says that the surface has several readings.
	Ambiguous Traits = 8 << iota
	// Rendaku says that the reading is another of the surface's, with a voiced start.
	Rendaku
	// Piece says that the entry is a kanji's own reading rather than a word.
	Piece
	// Unlisted says that the entry stands in for kanji that are to be read by a guess.
	Unlisted
	// Contextual says that the model has weights for the surroundings of the entry's lemma.
	Contextual
)

// Stratum returns the entry's stratum of the vocabulary.
func (t Traits) Stratum() speech.Stratum { return speech.Stratum(t & 7) }

// Grammar is what a connection class says of its words.
type Grammar struct {
	POS         speech.POS
	Conjugation speech.Conjugation
	Form        speech.Form
}

// Lexicon is a compiled lexicon. It is read-only. Entry 0 is not used.
type Lexicon struct {
	Records []Record
	Morae   []mora.Mora
	Grammar []Grammar   // by class
	Matrix  []int16     // the cost of class b after class a is at a + b*len(Grammar)
	Usual   []int16     // by class: what it pays to connect to usual neighbours
	Chars   []CharCosts // by code, from firstScored
	// Codes gives the code of each character below U+10000, or zero if no word has
	// it. An old form of a kanji has the code of the modern one. A kana is its own
	// code, and kanji are numbered by frequency, which keeps the common ones together in an index.
	Codes []uint16
	// StandIns gives the code of each source.StandIn, from source.Period.
	StandIns []uint16
	charOf   []uint16 // by code

	// BySurface and ByReading lead from coded text to the Outline of a surface.
	// The second finds common words by their spelling in hiragana, for text that is all kana.
	BySurface, ByReading *prefix.Index
	indexes              [2][]byte // their images
}

// Index returns l.ByReading or l.BySurface.
func (l *Lexicon) Index(byReading bool) *prefix.Index {
	if byReading {
		return l.ByReading
	}
	return l.BySurface
}

// StandIn returns the code of s.
func (l *Lexicon) StandIn(s source.StandIn) rune { return rune(l.StandIns[s-source.Period]) }

// Spoken returns the morae of r as pronounced. A stand-in has none.
func (l *Lexicon) Spoken(r *Record) []mora.Mora { return l.Morae[r.place&inMorae:][:r.SpokenLen] }

// Spelled returns the morae of r as written in kana.
func (l *Lexicon) Spelled(r *Record) []mora.Mora {
	if r.SpelledLen == 0 {
		return l.Spoken(r)
	}
	return l.morae(r)[r.SpokenLen:]
}

func (l *Lexicon) morae(r *Record) []mora.Mora {
	return l.Morae[r.place&inMorae:][:int(r.SpokenLen)+int(r.SpelledLen)]
}

// Cuts returns the source.Entry.Cuts of r.
func (l *Lexicon) Cuts(r *Record) uint16 {
	if r.place&hasCuts == 0 {
		return 0
	}
	after := l.Morae[int(r.place&inMorae)+len(l.morae(r)):]
	return uint16(after[0]) | uint16(after[1])<<8
}

// Siblings returns the range of the entries that share a surface with entry.
func (l *Lexicon) Siblings(entry int32) (first, end int32) {
	for first = entry; first > 0 && l.Records[first-1].place&hasSibling != 0; {
		first--
	}
	for end = entry + 1; l.Records[end-1].place&hasSibling != 0; {
		end++
	}
	return first, end
}

// Lemma identifies the word and reading of entry, which all its forms share.
func (l *Lexicon) Lemma(entry int32) uint32 {
	return l.Records[entry].Stem + uint32(l.Grammar[l.Records[entry].Class].Conjugation)
}

// Connection returns the cost of class b after class a.
func (l *Lexicon) Connection(a, b int16) int { return int(l.Matrix[int(a)+int(b)*len(l.Grammar)]) }

// Fill gives w the reading and the grammar of entry.
func (l *Lexicon) Fill(u *speech.Utterance, w *speech.Word, entry int32) {
	r := &l.Records[entry]
	g := l.Grammar[r.Class]
	w.Entry, w.POS, w.Conjugation, w.Form = entry, g.POS, g.Conjugation, g.Form
	w.Accent, w.Accent2, w.Chain, w.Stratum = r.Accent, r.Accent2, r.Chain, r.Traits.Stratum()
	w.Spoken = u.Store(l.morae(r))
	w.Spelled = w.Spoken
	if r.Traits&Piece != 0 {
		w.Source = speech.FromKanji
	}
	if r.SpelledLen != 0 {
		w.Spoken.End -= int32(r.SpelledLen)
		w.Spelled.Start = w.Spoken.End
	}
}
