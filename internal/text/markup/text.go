package markup

import (
	"sort"

	"github.com/jpserve/jpserve/internal/speech"
)

// Text is a document, or a line of one, without its markup. Offsets are in bytes.
type Text struct {
	Source string // as it was sent
	Plain  string // what is read; a pause is a line feed
	// Hints and Spellings are in order, and neither overlaps another of its kind.
	Hints     []Hint
	Spellings []Spelling
	// Position counts the plain text before this in its document, if its caller does.
	Position int64

	pieces []piece
}

// Hint is a reading that the markup gives.
type Hint struct {
	speech.Span        // in Plain; never empty
	Reading     string // kana, with an optional ' after the accent nucleus and / between phrases, or IPA
	Flat        bool   // it is stated to have no nucleus
	// Others are what Reading may stand for in historical kana or without small kana, the likeliest first.
	Others []string
	// Ruby says that the base may be part of a word, whose next part has the next hint.
	Ruby bool
}

// Spelling says that a span of Plain is read as if it were spelled otherwise.
type Spelling struct {
	speech.Span
	As string
}

// piece is a stretch of Plain with its origin. Pieces are in order in both texts.
type piece struct {
	speech.Span             // in Plain
	from        speech.Span // in Source
	copied      bool        // byte for byte; otherwise it stands for its origin as a whole
	sealed      bool        // no ruby may be added to it
}

// find returns the index of the piece that holds a byte of Plain.
func (t *Text) find(at int32) int {
	return sort.Search(len(t.pieces), func(i int) bool { return t.pieces[i].End > at })
}

// origin maps an offset in or at the end of p. What replaces a piece of the source
// has all of that in its first character.
func (p *piece) origin(at int32) int32 {
	if p.copied || at == p.Start {
		return p.from.Start + at - p.Start
	}
	return p.from.End
}

// Origin returns the part of Source that a span of Plain came from. It takes in the
// markup inside the span, and none around it.
func (t *Text) Origin(s speech.Span) speech.Span {
	var end int32
	if s.End > 0 {
		end = t.pieces[t.find(s.End-1)].origin(s.End)
	}
	if s.Len() == 0 {
		return speech.Span{Start: end, End: end}
	}
	return speech.Span{Start: t.pieces[t.find(s.Start)].origin(s.Start), End: end}
}

// Wrappable is like Origin on a span that is not empty, and reports whether an element
// may be put around the result: it holds no markup, and is not in ruby already.
func (t *Text) Wrappable(s speech.Span) (speech.Span, bool) {
	first, last := t.find(s.Start), t.find(s.End-1)
	for i := first; i <= last; i++ {
		if p := &t.pieces[i]; p.sealed || i > first && p.from.Start != t.pieces[i-1].from.End {
			return speech.Span{}, false
		}
	}
	origin := t.Origin(s)
	return origin, origin.Len() > 0
}
