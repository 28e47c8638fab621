// Package segment divides text into words and chooses their readings. It builds the lattice of each
// sentence, package model gives the nodes their costs, and kagome finds the best path.
package segment

import (
	"slices"
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/speech"
)

const (
	// overlap is the number of units at the end of a cut window that are read again
	// with the next, which sees the whole of their words.
	overlap = 12
	// The sentences that are looked up together are at most so many, and end once they have so many units.
	maxAhead, unitsAhead = 32, 640
)

// Segmenter holds the scratch space of one goroutine.
type Segmenter struct {
	Guesser guess.Model
	Scorer  model.Scorer

	lex      *lexicon.Lexicon
	finder   *lexicon.Finder
	kagome   *kagome
	katakana int32 // the entry of an unknown word

	single [1]Text
	ahead  [maxAhead]sentence
	coded  Coded
	// The lattices of the sentences ahead, and of one that is looked up by itself.
	lattices, alone graph
	found           []lexicon.Candidate // before pruning
	other           []step
}

// graph is the lattices of some sentences, each ended by a separator: their candidates
// in order of their starts, and the nodes of each candidate in turn.
type graph struct {
	candidates []lexicon.Candidate
	nodes      []model.Node
}

// Text is some text to be divided into words.
type Text struct {
	Utterance *speech.Utterance
	Span      speech.Span // what is left of Utterance.Text
	Marks     []Mark      // in order and inside the span

	Words []speech.Word // is appended to

	cost  int   // of their path, for [Segmenter.Words]
	after int32 // the entry of the word before Span, if its sentence goes on
}

// sentence is a window of a text, and its best path.
type sentence struct {
	Window
	text   *Text
	span   speech.Span // from its start to the end of the text
	marks  []Mark
	after  int32 // as in Text
	path   []step
	cost   int
	goesOn bool // the path ends at a cut
}

// step is a word of the best path.
type step struct {
	speech.Span // in the text
	entry       int32
}

// New returns a segmenter over lex.
func New(lex *lexicon.Lexicon) *Segmenter {
	return &Segmenter{
		Guesser: guess.Builtin(), Scorer: model.Scorer{Lexicon: lex, Weights: weights.Sketch(data.ContextWeights), Relative: true},
		lex: lex, finder: lex.NewFinder(), kagome: newKagome(lex), katakana: lex.KatakanaEntry(),
	}
}

// Words appends the words of a span of u.Text to dst. It also returns the cost of
// their path. The marks are in order and inside the span.
func (s *Segmenter) Words(dst []speech.Word, u *speech.Utterance, span speech.Span, marks []Mark) ([]speech.Word, int) {
	s.single[0] = Text{Utterance: u, Span: span, Marks: marks, Words: dst}
	for s.Scorer.Relative = false; s.single[0].Span.Len() > 0; {
		s.Advance(s.single[:])
	}
	s.Scorer.Relative = true
	return s.single[0].Words, s.single[0].cost
}

// Advance divides the next few hundred characters of texts, and reports whether there were any.
func (s *Segmenter) Advance(texts []Text) bool {
	ahead := s.lookAhead(texts)
	if len(ahead) == 0 {
		return false
	}
	s.build(&s.lattices, false)
	rest := s.lattices
	for i := range ahead {
		sn := &ahead[i]
		if sn.ByReading() {
			sn.cost = s.searchAlone(sn, true)
		} else {
			rest, sn.cost = s.kagome.search(sn, rest)
		}
		s.revise(sn)
	}
	for i := range ahead {
		// One that was cut when read again with its spaces leaves the next starting elsewhere.
		if sn := &ahead[i]; sn.span == sn.text.Span {
			s.accept(sn)
		}
	}
	return true
}

// build sets g to the lattices of s.coded.
func (s *Segmenter) build(g *graph, byReading bool) {
	s.found = s.finder.Find(s.found, s.lex.Index(byReading), s.coded.Codes)
	g.candidates = s.finder.Prune(g.candidates, s.found, s.coded.Codes)
	s.Scorer.SetContext(s.coded.Codes, s.coded.Gaps, s.found)
	g.nodes = s.Scorer.AppendNodes(g.nodes[:0], g.candidates)
}

// lookAhead encodes the next sentences of texts, and sets s.coded to those that are not by reading.
func (s *Segmenter) lookAhead(texts []Text) []sentence {
	s.coded.Reset()
	n, size := 0, 0
	for i := range texts {
		t := &texts[i]
		for span, marks, after := t.Span, t.Marks, t.after; span.Len() > 0 && n < maxAhead && size < unitsAhead; after = 0 {
			sn := &s.ahead[n]
			sn.text, sn.span, sn.marks, sn.after = t, span, marks, after
			sn.encode(s.lex, t.Utterance.Text, span, marks, spelling{})
			if !sn.ByReading() {
				s.coded.Add(&sn.Window)
			}
			if n, size = n+1, size+len(sn.Codes); sn.cut {
				break
			}
			span.Start = sn.Starts[len(sn.Starts)-1]
			marks = marksAfter(marks, span.Start)
		}
	}
	return s.ahead[:n]
}

// marksAfter drops the marks that end by offset.
func marksAfter(marks []Mark, offset int32) []Mark {
	for len(marks) > 0 && marks[0].End <= offset {
		marks = marks[1:]
	}
	return marks
}

// revise mends the first path that was found for sn.
func (s *Segmenter) revise(sn *sentence) {
	text, how := sn.text.Utterance.Text, spelling{}
	// Spaces are skipped so that a particle still sees its noun, but no word holds one.
	if len(sn.gaps) > 0 && slices.ContainsFunc(sn.path, func(p step) bool {
		return strings.Contains(strings.Trim(text[p.Start:p.End], " "), " ")
	}) {
		how.spaces = true
		sn.encode(s.lex, text, sn.span, sn.marks, how)
		sn.cost = s.searchAlone(sn, sn.ByReading())
	}
	if sn.goesOn = sn.cut; sn.cut {
		limit := sn.Starts[max(len(sn.Starts)-1-overlap, 0)]
		for len(sn.path) > 1 && sn.path[len(sn.path)-1].End > limit {
			sn.path = sn.path[:len(sn.path)-1]
		}
	}
	if sn.hiragana == 0 && !sn.cut && sn.katakana >= minKatakanaSentence {
		s.tryHiragana(sn, how)
	}
}

// searchAlone sets sn.path to the best path through its window, and returns its cost.
func (s *Segmenter) searchAlone(sn *sentence, byReading bool) int {
	s.coded.Reset()
	s.coded.Add(&sn.Window)
	s.build(&s.alone, byReading)
	_, cost := s.kagome.search(sn, s.alone)
	return cost
}

// accept adds the words of sn to its text.
func (s *Segmenter) accept(sn *sentence) {
	t := sn.text
	for _, p := range sn.path {
		t.Marks = marksAfter(t.Marks, p.Start)
		given := len(t.Marks) > 0 && !t.Marks[0].Hidden && t.Marks[0].Start == p.Start
		t.Words = s.appendWord(t.Words, t.Utterance, p, given)
	}
	t.Span.Start, t.cost = t.Words[len(t.Words)-1].End, t.cost+sn.cost
	if t.Marks, t.after = marksAfter(t.Marks, t.Span.Start), 0; sn.goesOn {
		t.after = sn.path[len(sn.path)-1].entry
	}
}
