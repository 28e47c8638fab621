// Package segment divides text into the words of the lexicon, with kagome.
package segment

import (
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/ikawaha/kagome-dict/dict/trie"
	"github.com/ikawaha/kagome/v2/tokenizer/lattice"

	"github.com/jpserve/jpserve/internal/kanji"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/mora"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/symbol"
)

// overlap is the number of units at the end of a cut window that are read again
// with the next, which sees the whole of their words.
const overlap = 12

// Segmenter holds the scratch space of one goroutine.
type Segmenter struct {
	lex      *lexicon.Lexicon
	view     *lexicon.View
	katakana int32 // the entry of an unknown word
	window   Window
	path     []step
	other    []step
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
	total := 0
	for span.Len() > 0 {
		var cost int
		dst, marks, cost = s.Sentence(dst, u, span, marks)
		span.Start, total = dst[len(dst)-1].End, total+cost
	}
	return dst, total
}

// Sentence is like Words, but stops after the first sentence or a few hundred
// characters. It returns the marks that remain. The span must not be empty.
func (s *Segmenter) Sentence(dst []speech.Word, u *speech.Utterance, span speech.Span, marks []Mark) ([]speech.Word, []Mark, int) {
	w, how := &s.window, spelling{}
	w.encode(s.lex, u.Text, span, marks, how)
	cost := s.search(s.index())
	// Spaces are skipped so that a particle still sees its noun, but no word holds one.
	if w.spaces && slices.ContainsFunc(s.path, func(p step) bool {
		return strings.Contains(strings.Trim(u.Text[p.Start:p.End], " "), " ")
	}) {
		how.spaces = true
		w.encode(s.lex, u.Text, span, marks, how)
		cost = s.search(s.index())
	}
	if w.cut {
		limit := w.Starts[max(len(w.Starts)-1-overlap, 0)]
		for len(s.path) > 1 && s.path[len(s.path)-1].End > limit {
			s.path = s.path[:len(s.path)-1]
		}
	}
	if w.hiragana == 0 && !w.cut && w.katakana >= minKatakanaSentence {
		s.tryHiragana(u.Text, span, marks, how)
	}
	for _, p := range s.path {
		for len(marks) > 0 && marks[0].End <= p.Start {
			marks = marks[1:]
		}
		given := len(marks) > 0 && !marks[0].Hidden && marks[0].Start == p.Start
		dst = s.appendWord(dst, u, p, given)
	}
	for len(marks) > 0 && marks[0].End <= dst[len(dst)-1].End {
		marks = marks[1:]
	}
	return dst, marks, cost
}

// search sets s.path to the best path through the window, and returns its cost.
func (s *Segmenter) search(index trie.DoubleArray) int {
	w := &s.window
	la := lattice.New(s.view.For(index, w.Code), nil)
	defer la.Free()
	la.Build(unsafe.String(unsafe.SliceData(w.Code), len(w.Code)))
	la.Forward(lattice.Normal)
	la.Backward(lattice.Normal)
	// The output runs backwards, from the end of the sentence to its start.
	s.path = s.path[:0]
	for i := len(la.Output) - 2; i > 0; i-- {
		n := la.Output[i]
		p := step{speech.Span{Start: w.Starts[n.Start], End: w.Starts[la.Output[i-1].Start]}, int32(n.ID)}
		if n.Class == lattice.UNKNOWN {
			p.entry = s.katakana
		}
		s.path = append(s.path, p)
	}
	return int(la.Output[0].Cost)
}

func (s *Segmenter) appendWord(dst []speech.Word, u *speech.Utterance, p step, given bool) []speech.Word {
	end := p.End
	for p.End > p.Start+1 && u.Text[p.End-1] == ' ' {
		p.End--
	}
	dst = append(dst, speech.Word{Span: p.Span, Source: speech.FromLexicon, Key: speech.Hash(u.Text[p.Start:p.End])})
	w := &dst[len(dst)-1]
	if s.lex.Fill(u, w, p.entry); w.Spoken.Len() == 0 && !given {
		readAlone(u, w)
	}
	if p.End < end {
		dst = append(dst, speech.Word{Span: speech.Span{Start: p.End, End: end}, Kind: speech.Space, POS: speech.SymbolSpace})
	}
	return dst
}

// readAlone reads a word that the lexicon has only a stand-in for.
func readAlone(u *speech.Utterance, w *speech.Word) {
	surface := u.Surface(w)
	r, _ := utf8.DecodeRuneInString(surface)
	w.Kind, w.Source = speech.Unread, speech.FromNothing
	switch {
	case r == '。', r == '、':
		w.Kind = speech.Punctuation
	case isDigit(r), isLatin(r):
	case kanji.IsLike(r):
		before, _ := utf8.DecodeLastRuneInString(u.Text[:w.Start])
		after, _ := utf8.DecodeRuneInString(u.Text[w.End:])
		if ms := kanji.Reading(r, kanji.Is(before) || kanji.Is(after)); len(ms) > 0 {
			w.Kind, w.Source, w.Spelled = speech.Voiced, speech.FromKanji, u.Store(ms)
			u.Morae = mora.AppendSpoken(u.Morae, ms)
			w.Spoken = speech.Span{Start: w.Spelled.End, End: int32(len(u.Morae))}
		}
	case !ReadKana(u, w):
		w.Kind, w.POS = symbol.Classify(r)
	}
}

// ReadKana reads w as it is written, if it is all kana.
func ReadKana(u *speech.Utterance, w *speech.Word) bool {
	start := len(u.Morae)
	var ok bool
	if u.Morae, ok = mora.Append(u.Morae, u.Surface(w)); ok {
		w.Kind, w.Source = speech.Voiced, speech.FromKana
		w.Spoken = speech.Span{Start: int32(start), End: int32(len(u.Morae))}
		w.Spelled = w.Spoken
	}
	return ok
}
