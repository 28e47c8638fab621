// Package guess reads a word in kanji that the lexicon does not list, and gives an
// accent to one that has none. Both models are learned from the lexicon's own words.
package guess

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Kind is a kind of word whose kanji are read alike.
type Kind uint8

// The kinds.
const (
	Common Kind = iota
	Surname
	GivenName
	Place
	Kinds // their number
)

// KindOf returns the kind of the nouns of pos.
func KindOf(pos speech.POS) Kind {
	switch pos {
	case speech.ProperSurname:
		return Surname
	case speech.ProperGivenName:
		return GivenName
	case speech.ProperPlace:
		return Place
	}
	return Common
}

// Nat is the weight that makes a choice e times as likely.
const Nat = 1000

// Model holds what was learned.
type Model struct {
	// Pieces has a row for each character, in order: the character and its [Piece] values.
	Pieces  string
	Weights weights.Row
}

// Builtin returns the embedded model.
func Builtin() Model { return Model{data.LexiconPieces, data.GuessWeights} }

// Piece is a character's share of a reading: katakana after a letter for its class. That is
// o for an on reading, k for kun, n for any other, and a capital after rendaku.
type Piece string

// Kana returns the reading.
func (p Piece) Kana() string { return string(p[1:]) }

// Word is a word that is being read from left to right.
type Word struct {
	Chars []rune // in their modern forms
	Kind  Kind
	// rows holds the pieces of each character.
	rows []string
}

// Word returns surface ready to be read, or false if a character of it has no reading.
func (m Model) Word(surface string, kind Kind) (Word, bool) {
	w := Word{Kind: kind}
	for _, r := range surface {
		if r = kanji.Modern(r); r == '々' && len(w.Chars) > 0 {
			r = w.Chars[len(w.Chars)-1]
		}
		key := string(r) + "\t"
		row, ok := strings.CutPrefix(table.Seek(m.Pieces, key), key)
		if !ok {
			return w, false
		}
		w.Chars, w.rows = append(w.Chars, r), append(w.rows, row)
	}
	return w, true
}

// Pieces appends the pieces that character i may have.
func (w *Word) Pieces(dst []Piece, i int) []Piece {
	for p := range strings.SplitSeq(w.rows[i], " ") {
		voiced, doubled := p[0] < 'a', strings.HasSuffix(p, "ッ")
		if (i > 0 || !voiced) && (i < len(w.Chars)-1 || !doubled) {
			dst = append(dst, Piece(p))
		}
	}
	return dst
}

// Features appends the features of piece p for character i, after the piece before.
func (w *Word) Features(dst []weights.Feature, i int, before, p Piece) []weights.Feature {
	var prev, next, nextSound, prevClass rune
	if i > 0 {
		prev, prevClass = w.Chars[i-1], rune(before[0])
	}
	if i+1 < len(w.Chars) {
		next = w.Chars[i+1]
		nextSound, _ = utf8.DecodeRuneInString(w.rows[i+1][1:])
	}
	first, _ := utf8.DecodeRuneInString(p.Kana())
	prevLast, _ := utf8.DecodeLastRuneInString(string(before))
	kind, class := uint32(w.Kind), uint32(p[0])
	place := uint32(min(len(w.Chars), 4)<<4 | min(i, 2)<<1 | min(len(w.Chars)-1-i, 1))
	own, earlier := weights.Feature(1).With(uint32(w.Chars[i])).WithText(string(p)), weights.Feature(2).With(uint32(prev)).WithText(string(before))
	shape := class<<8 | uint32(len(p))
	dst = append(dst,
		own, own.With(1<<8|kind), own.With(2<<8|kind).With(place),
		own.With(3<<8|kind).With(uint32(prevClass|0x20)<<8|uint32(len(before))),
		own.With(4).With(uint32(prevLast)),
		weights.Feature(3).With(kind<<8|place).With(shape).With(uint32(prevClass)<<8|uint32(len(before))),
		weights.Feature(4).With(kind).With(shape|0x2000).With(uint32(next)),
		weights.Feature(5).With(class|0x20).With(uint32(next)),
		earlier.With(kind<<8|class),
		weights.Feature(6).With(class).With(uint32(first)).With(uint32(prevLast)),
	)
	if strings.HasSuffix(string(p), "ッ") {
		dst = append(dst, weights.Feature(7).With(uint32(nextSound)), own.With(5).With(uint32(nextSound)))
	}
	if len(w.Chars) > 2 { // a pair of characters that is a whole word is never met again
		dst = append(dst, own.With(6).With(uint32(prev)), own.With(7).With(uint32(next)))
	}
	return dst
}

// Reading is a guess.
type Reading struct {
	Pieces []Piece
	Chance float64
}

// Kana returns r in katakana, as spelled.
func (r Reading) Kana() string {
	var kana string
	for _, p := range r.Pieces {
		kana += p.Kana()
	}
	return kana
}

// AppendSpoken adds the pronunciation of r to dst. No long vowel spans two kanji.
func (r Reading) AppendSpoken(dst []mora.Mora) []mora.Mora {
	for _, p := range r.Pieces {
		dst = kanji.AppendSpoken(dst, p.Kana())
	}
	return dst
}

// Stratum returns that of a common word that is read as r.
func (r Reading) Stratum() speech.Stratum {
	on := 0
	for _, p := range r.Pieces {
		if p[0]|0x20 == 'o' {
			on++
		}
	}
	switch on {
	case 0:
		return speech.StratumNative
	case len(r.Pieces):
		return speech.StratumSino
	}
	return speech.StratumMixed
}

// Readings returns the likeliest readings of surface, at most beam of them, best first.
func (m Model) Readings(surface string, kind Kind, beam int) []Reading {
	w, ok := m.Word(surface, kind)
	if !ok {
		return nil
	}
	const negligible = 0.002
	var features [16]weights.Feature
	var pieces [32]Piece
	var odds [32]float64
	readings := []Reading{{Chance: 1}}
	for i := range w.Chars {
		var longer []Reading
		options := w.Pieces(pieces[:0], i)
		for _, r := range readings {
			var before Piece
			if i > 0 {
				before = r.Pieces[i-1]
			}
			odds, total := odds[:0], 0.0
			for _, p := range options {
				odds = append(odds, math.Exp(float64(m.Weights.Sum(w.Features(features[:0], i, before, p)...))/Nat))
				total += odds[len(odds)-1]
			}
			for n, p := range options {
				if chance := r.Chance * odds[n] / total; chance > negligible*readings[0].Chance {
					longer = append(longer, Reading{append(slices.Clip(r.Pieces), p), chance})
				}
			}
		}
		slices.SortStableFunc(longer, func(a, b Reading) int { return cmp.Compare(b.Chance, a.Chance) })
		readings = longer[:min(len(longer), beam)]
	}
	return readings
}
