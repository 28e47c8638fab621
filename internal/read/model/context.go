package model

import (
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Context is what a node can see of its sentence. None of it depends on the path, so a
// node's cost is known before the search, and the search can move any border.
//
// Beside the characters it has the cues: at each place, the longest listed word that ends
// there and the longest that starts there. They stand in for the node's neighbours.
type Context struct {
	codes            []uint16
	gaps             []uint16 // the places, in order, where spaces have been left out of codes
	ending, starting []cue    // by place
	sentence         sentence // the last that was asked for
}

// sentence is what tells prose from talk, which read 今日 and 後 differently.
type sentence struct {
	start, end uint16
	kanji      uint32 // how many it has, in a few steps
	last       uint32 // its last two characters, without a full stop
}

// sentenceAt returns the sentence that has a place.
func (c *Context) sentenceAt(lex *lexicon.Lexicon, place uint16) *sentence {
	const step, most = 4, 4
	s := &c.sentence
	if s.start <= place && place < s.end {
		return s
	}
	for *s = (sentence{start: place}); s.start > 0 && c.codes[s.start-1] != lexicon.Separator; {
		s.start--
	}
	s.end = place + uint16(slices.Index(c.codes[place:], lexicon.Separator))
	var kanji uint32
	for _, code := range c.codes[s.start:s.end] {
		if lexicon.IsKanji(code) {
			kanji++
		}
	}
	s.kanji = min(kanji/step, most)
	for _, code := range c.codes[s.end-min(s.end-s.start, 3) : s.end] {
		if char := lex.Char(code); char != rune(source.Period) {
			s.last = s.last<<16 | uint32(char)
		}
	}
	return s
}

type cue struct{ entry, length int32 }

// SetContext makes s.Context that of codes and their gaps, which it borrows. The candidates are those of lexicon.Finder.Find.
func (s *Scorer) SetContext(codes, gaps []uint16, candidates []lexicon.Candidate) {
	const shortestInKana = 3 // anything shorter is mostly grammar
	c, n, unknown := &s.Context, len(codes)+1, s.Lexicon.KatakanaEntry()
	c.codes, c.gaps, c.ending, c.starting = codes, gaps, slices.Grow(c.ending[:0], n)[:n], slices.Grow(c.starting[:0], n)[:n]
	c.sentence = sentence{}
	clear(c.ending)
	clear(c.starting)
	for i := range candidates {
		w := &candidates[i]
		length := int32(w.End - w.Start)
		if w.Entry == unknown || !lexicon.IsKanji(codes[w.Start]) && length < shortestInKana {
			continue
		}
		if length > c.ending[w.End].length {
			c.ending[w.End] = cue{w.Entry, length}
		}
		if length > c.starting[w.Start].length {
			c.starting[w.Start] = cue{w.Entry, length}
		}
	}
}

// HasKanji reports whether there is a kanji between two places.
func (c *Context) HasKanji(start, end uint16) bool {
	return slices.ContainsFunc(c.codes[start:end], lexicon.IsKanji)
}

// side looks from one border of a node towards the edge of its sentence.
type side struct {
	*Context
	cues  []cue
	place int // the border
	step  int // -1 to the left and 1 to the right
}

func (c *Context) sides(w *lexicon.Candidate) (left, right side) {
	return side{c, c.ending, int(w.Start), -1}, side{c, c.starting, int(w.End), 1}
}

// code returns the code that is passed in leaving s.place, which at the edge is the separator.
func (s *side) code() uint16 {
	if at := s.place + min(s.step, 0); at >= 0 {
		return s.codes[at]
	}
	return lexicon.Separator
}

// next returns the next character, or zero at the edge, and passes it.
func (s *side) next(lex *lexicon.Lexicon) uint32 {
	code := s.code()
	if code != lexicon.Separator {
		s.place += s.step
	}
	return uint32(lex.Char(code))
}

// The scripts of a neighbouring character. A stand-in is a script of its own.
const (
	inKanji = 1 + iota
	inHiragana
	inKatakana
)

func (s *side) script(lex *lexicon.Lexicon) uint32 {
	switch code := s.code(); {
	case lexicon.IsKanji(code):
		if _, apart := slices.BinarySearch(s.gaps, uint16(s.place)); apart {
			return uint32(source.Space)
		}
		return inKanji
	case cjk.IsHiragana(rune(code)):
		return inHiragana
	case cjk.IsKatakana(rune(code)):
		return inKatakana
	case code == lexicon.Separator, lex.Char(code) == rune(source.Period): // a full stop is optional
		return 0
	default:
		return uint32(lex.Char(code))
	}
}

// kind sums up the neighbour, for the choice between on and kun readings and of rendaku:
// its script, and for kanji the length and the stratum of the word.
func (s *side) kind(lex *lexicon.Lexicon) uint32 {
	script := s.script(lex)
	if near := s.cues[s.place]; script == inKanji && near.length > 1 {
		return script | (1+uint32(lex.Records[near.entry].Traits.Stratum()))<<16
	}
	return script
}
