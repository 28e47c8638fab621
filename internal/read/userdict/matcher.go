// Package userdict lays users' dictionaries over the lexicon. A [Layer] is one dictionary with
// its indexes, and a [Matcher] decides which of the keys in a text are words where they stand.
package userdict

import (
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/sense"
)

// Match is a reading that the user gave: a word of a dictionary, or a hint.
type Match struct {
	Whole, Base speech.Span // they differ by a hint's brackets
	Sense       sense.Sense
	Morae       speech.Span // in Utterance.Morae: the reading, if it is IPA that has been parsed
	Entry       int32       // one of the lexicon that has the key and those morae, if that is known
	Inflection  *Inflection // set for a form of a verb or an adjective
	Source      speech.Source
	Reversed    bool // the lexicon has it under its reading, as for hint.Hint.Reversed
	Forced      bool // the segmenter must be made to take it as a word

	key  string // as its layer lists it; empty for a hint
	rank int32  // of that layer
}

// Reader reads text with the lexicon alone.
type Reader interface {
	// Words is as [segment.Segmenter.Words].
	Words(dst []speech.Word, u *speech.Utterance, span speech.Span, marks []segment.Mark) (words []speech.Word, cost int)
}

// Matcher holds the scratch space of one goroutine.
type Matcher struct {
	lex    *lexicon.Lexicon
	reader Reader

	u        *speech.Utterance
	words    []speech.Word // the segmenter's
	layers   []*Layer
	anyValue bool

	keys   keyFinder
	near   int   // see wordAt
	agreed int32 // the end of a key that gives way to the lexicon, and that the lexicon reads alike
	spare  []speech.Word
	senses []sense.Sense
}

// NewMatcher returns a matcher for the texts that reader reads with lex.
func NewMatcher(lex *lexicon.Lexicon, reader Reader) *Matcher {
	return &Matcher{lex: lex, reader: reader}
}

// Begin sets the texts, which are searched together, and the layers, of which a later one wins.
// With anyValue, a value counts even if it cannot be parsed to morae.
func (m *Matcher) Begin(texts []string, layers []*Layer, anyValue bool) {
	if m.layers, m.anyValue = layers, anyValue; len(layers) > 0 {
		m.keys.begin(layers, texts)
	}
}

// Next moves on to the next of the texts, which is that of u, and sets the segmenter's words for it.
func (m *Matcher) Next(u *speech.Utterance, words []speech.Word) {
	m.u, m.words, m.near = u, words, 0
	m.keys.enter(u.Text)
}

// End drops the texts and the layers.
func (m *Matcher) End() {
	m.u, m.words, m.layers = nil, nil, nil
	m.keys.release()
	clear(m.senses[:cap(m.senses)])
}

func (m *Matcher) wordAt(offset int32) int {
	if w := &m.words[m.near]; offset < w.Start || offset >= w.End {
		m.near = speech.WordAt(m.words, offset, m.near)
	}
	return m.near
}
