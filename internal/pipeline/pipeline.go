// Package pipeline turns text into an analysed utterance.
package pipeline

import (
	"context"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/hint"
	"github.com/jpserve/jpserve/internal/homograph"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/normalize"
	"github.com/jpserve/jpserve/internal/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/weights"
)

// Options are the settings of one analysis.
type Options struct {
	Layers    []*Layer // users' dictionaries; a later one wins
	Hints     hint.Mode
	NameEmoji bool
	AnyValue  bool // a dictionary's value counts even if it cannot be parsed to morae
}

// Analyzer holds the scratch space of one goroutine.
type Analyzer struct {
	Chooser homograph.Chooser

	lex       *lexicon.Lexicon
	segmenter *segment.Segmenter
	opts      Options
	u         speech.Utterance

	words, spare []speech.Word
	hints        []hint.Hint
	fixes        []fix
	marks        []segment.Mark
}

// New returns an analyzer over lex.
func New(lex *lexicon.Lexicon) *Analyzer {
	return &Analyzer{
		Chooser: homograph.Chooser{Lexicon: lex, Weights: weights.Sketch(data.HomographWeights)},
		lex:     lex, segmenter: segment.New(lex),
	}
}

// Analyze finds the words of text, which is valid UTF-8, and their readings.
// Accent phrases are left to package accent, as some formats do without them.
// The result is valid until the next call. The only error is that of ctx.
func (a *Analyzer) Analyze(ctx context.Context, text string, opts Options) (*speech.Utterance, error) {
	a.begin(text, opts)
	u := &a.u
	normalize.Apply(u)
	a.findHints()
	if err := a.segment(ctx); err != nil {
		return nil, err
	}
	if err := a.correct(ctx); err != nil {
		return nil, err
	}
	a.Chooser.Apply(u, a.words)
	a.readStretches()
	a.speak()
	return u, nil
}

func (a *Analyzer) begin(text string, opts Options) {
	a.u.Reset()
	a.u.Original, a.opts = text, opts
}

// Release drops what the analyzer holds of the last text, and reports whether its
// scratch space is small enough to keep.
func (a *Analyzer) Release() bool {
	const maxWords = 1 << 14
	clear(a.hints)
	clear(a.fixes)
	a.begin("", Options{})
	return cap(a.u.Words) <= maxWords && cap(a.u.Morae) <= 8*maxWords
}

// segment sets a.words to the segmenter's words, with a.marks.
func (a *Analyzer) segment(ctx context.Context) error {
	a.words = a.words[:0]
	for rest, marks := (speech.Span{End: int32(len(a.u.Text))}), a.marks; rest.Len() > 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		a.words, marks, _ = a.segmenter.Sentence(a.words, &a.u, rest, marks)
		rest.Start = a.words[len(a.words)-1].End
	}
	return nil
}
