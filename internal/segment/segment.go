// Package segment divides text into the words of the lexicon, with kagome.
package segment

import (
	"slices"
	"strings"
	"unsafe"

	"github.com/ikawaha/kagome-dict/dict/trie"
	"github.com/ikawaha/kagome/v2/tokenizer/lattice"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/speech"
)

const (
	// overlap is the number of units at the end of a cut window that are read again
	// with the next, which sees the whole of their words.
	overlap = 12
	// The sentences that are looked up together are at most so many, and end once they have so much code.
	maxAhead, codeAhead = 32, 768
)

// Segmenter holds the scratch space of one goroutine.
type Segmenter struct {
	lex      *lexicon.Lexicon
	view     *lexicon.View
	katakana int32 // the entry of an unknown word

	single  [1]Text
	ahead   [maxAhead]sentence
	code    []byte
	entries []int32
	other   []step
}

// Text is some text to be divided into words.
type Text struct {
	Utterance *speech.Utterance
	Span      speech.Span // what is left of Utterance.Text
	Marks     []Mark      // in order and inside the span

	Words []speech.Word // is appended to
	Cost  int           // of their path
}

// sentence is a window of a text, and its best path.
type sentence struct {
	Window
	text  *Text
	span  speech.Span // from its start to the end of the text
	marks []Mark
	path  []step
	cost  int
}

// step is a word of the best path.
type step struct {
	speech.Span // in the text
	entry       int32
}

// New returns a segmenter over lex.
func New(lex *lexicon.Lexicon) *Segmenter {
	return &Segmenter{lex: lex, view: lex.NewView(), katakana: lex.KatakanaEntry()}
}

// Words appends the words of a span of u.Text to dst. It also returns the cost of
// their path. The marks are in order and inside the span.
func (s *Segmenter) Words(dst []speech.Word, u *speech.Utterance, span speech.Span, marks []Mark) ([]speech.Word, int) {
	s.single[0] = Text{Utterance: u, Span: span, Marks: marks, Words: dst}
	for s.Advance(s.single[:]) {
	}
	return s.single[0].Words, s.single[0].Cost
}

// Advance divides the next few hundred characters of texts, and reports whether there were any.
func (s *Segmenter) Advance(texts []Text) bool {
	ahead := s.lookAhead(texts)
	s.entries = s.entries[:0]
	for i := range ahead {
		s.findPath(&ahead[i])
		for _, p := range ahead[i].path {
			s.entries = append(s.entries, p.entry)
		}
	}
	s.view.Fetch(s.entries)
	for i := range ahead {
		// A sentence that was cut ends earlier than was foreseen.
		if sn := &ahead[i]; sn.span == sn.text.Span {
			s.accept(sn)
		}
	}
	return len(ahead) > 0
}

// lookAhead encodes the next sentences of texts, and has the view learn their words.
func (s *Segmenter) lookAhead(texts []Text) []sentence {
	s.view.Forget()
	s.code = s.code[:0]
	n, size := 0, 0
	for i := range texts {
		t := &texts[i]
		for span, marks := t.Span, t.Marks; span.Len() > 0 && n < maxAhead && size < codeAhead; {
			sn := &s.ahead[n]
			sn.text, sn.span, sn.marks = t, span, marks
			sn.encode(s.lex, t.Utterance.Text, span, marks, spelling{})
			if !sn.byReading() {
				s.code = append(append(s.code, sn.Code...), lexicon.Separator)
			}
			if n, size = n+1, size+len(sn.Code); sn.cut {
				break
			}
			span.Start = sn.Starts[len(sn.Starts)-1]
			marks = marksAfter(marks, span.Start)
		}
	}
	s.view.Learn(s.lex.BySurface, s.code)
	return s.ahead[:n]
}

// marksAfter drops the marks that end by offset.
func marksAfter(marks []Mark, offset int32) []Mark {
	for len(marks) > 0 && marks[0].End <= offset {
		marks = marks[1:]
	}
	return marks
}

// findPath sets the path of a sentence of lookAhead, and its cost.
func (s *Segmenter) findPath(sn *sentence) {
	text, how := sn.text.Utterance.Text, spelling{}
	if sn.byReading() {
		sn.cost = s.searchAnew(sn, true)
	} else {
		sn.cost = s.search(sn, s.lex.BySurface)
	}
	// Spaces are skipped so that a particle still sees its noun, but no word holds one.
	if sn.spaces && slices.ContainsFunc(sn.path, func(p step) bool {
		return strings.Contains(strings.Trim(text[p.Start:p.End], " "), " ")
	}) {
		how.spaces = true
		sn.encode(s.lex, text, sn.span, sn.marks, how)
		sn.cost = s.searchAnew(sn, sn.byReading())
	}
	if sn.cut {
		limit := sn.Starts[max(len(sn.Starts)-1-overlap, 0)]
		for len(sn.path) > 1 && sn.path[len(sn.path)-1].End > limit {
			sn.path = sn.path[:len(sn.path)-1]
		}
	}
	if sn.hiragana == 0 && !sn.cut && sn.katakana >= minKatakanaSentence {
		s.tryHiragana(sn, how)
	}
}

// searchAnew is search for a window that the view has not learned.
func (s *Segmenter) searchAnew(sn *sentence, byReading bool) int {
	index := s.lex.BySurface
	if byReading {
		index = s.lex.ByReading
	}
	s.code = append(append(s.code[:0], sn.Code...), lexicon.Separator)
	s.view.Learn(index, s.code)
	return s.search(sn, index)
}

// search sets sn.path to the best path through its window, and returns its cost.
func (s *Segmenter) search(sn *sentence, index trie.DoubleArray) int {
	la := lattice.New(s.view.Dict(index), nil)
	defer la.Free()
	la.Build(unsafe.String(unsafe.SliceData(sn.Code), len(sn.Code)))
	la.Forward(lattice.Normal)
	la.Backward(lattice.Normal)
	// The output runs backwards, from the end of the sentence to its start.
	sn.path = sn.path[:0]
	for i := len(la.Output) - 2; i > 0; i-- {
		n := la.Output[i]
		p := step{speech.Span{Start: sn.Starts[n.Start], End: sn.Starts[la.Output[i-1].Start]}, int32(n.ID)}
		if n.Class == lattice.UNKNOWN {
			p.entry = s.katakana
		}
		sn.path = append(sn.path, p)
	}
	return int(la.Output[0].Cost)
}

// accept adds the words of sn to its text.
func (s *Segmenter) accept(sn *sentence) {
	t := sn.text
	for _, p := range sn.path {
		t.Marks = marksAfter(t.Marks, p.Start)
		given := len(t.Marks) > 0 && !t.Marks[0].Hidden && t.Marks[0].Start == p.Start
		t.Words = s.appendWord(t.Words, t.Utterance, p, given)
	}
	t.Span.Start, t.Cost = t.Words[len(t.Words)-1].End, t.Cost+sn.cost
	t.Marks = marksAfter(t.Marks, t.Span.Start)
}
