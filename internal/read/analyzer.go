package read

import (
	"context"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/base/interrupt"
	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/doubt"
	"github.com/jpserve/jpserve/internal/read/longest"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/read/userdict"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// Options are the settings of one analysis.
type Options struct {
	Layers    []*userdict.Layer // users' dictionaries; a later one wins
	Hints     hint.Mode
	Names     *Names // of the document that marked texts come from, or nil
	NameEmoji bool
	Doubt     bool // Utterance.Doubts is wanted
	// Accent is the stage that follows, which Layers need for the accents of words that have none, and Hints for numbers.
	Accent   func(*speech.Utterance)
	AnyValue bool // a dictionary's value counts even if it cannot be parsed to morae
	// Explain, if it is set, is told what becomes of each entry of Layers that matches the text.
	Explain func(userdict.Outcome)
}

// A group of lines has at most so many, and ends once it has so many bytes.
const groupLines, groupSize = 32, 2048

// maxKeptWords is the most words that scratch space is kept for.
const maxKeptWords = 1 << 14

// Analyzer holds the scratch space of one goroutine.
type Analyzer struct {
	// Interrupt stops the stages, and those that follow, partway through a long text: see [interrupt.Checker.Run].
	Interrupt interrupt.Checker

	lex       *lexicon.Lexicon
	segmenter *segment.Segmenter
	opts      Options

	drafts   []*draft
	used     int // drafts, since Release
	texts    [groupLines]segment.Text
	analysed [groupLines]*speech.Utterance

	spare   []speech.Word
	fixes   []userdict.Match
	users   *userdict.Matcher // made on first use
	longest *longest.Matcher  // made on first use
	inner   *Analyzer         // made on first use
	judge   *doubt.Judge      // made on first use
}

// draft is a text on its way through the stages.
type draft struct {
	*Analyzer
	u        speech.Utterance
	words    []speech.Word // the segmenter's
	near     int           // see wordAt
	hints    []hint.Hint
	names    []name // those that the hints give
	marks    []segment.Mark
	evidence []doubt.Evidence

	marked *markup.Text // what the text came from, or nil
	ruby   []int32      // where the hints of its ruby start
}

// New returns an analyzer over lex.
func New(lex *lexicon.Lexicon) *Analyzer {
	return &Analyzer{
		lex: lex, segmenter: segment.New(lex),
	}
}

// SetContextWeights replaces the embedded weights, for a model that has just been trained.
func (a *Analyzer) SetContextWeights(w weights.Sketch) { a.segmenter.Scorer.Weights = w }

// Judge returns what weighs the doubts.
func (a *Analyzer) Judge() *doubt.Judge {
	if a.judge == nil {
		a.judge = doubt.New(&a.segmenter.Scorer)
	}
	return a.judge
}

// Analyze finds the words of text, which is valid UTF-8, and their readings.
// Accent phrases are left to package accent, as some formats do without them.
// The result is valid until the next call. The only error is that of ctx.
func (a *Analyzer) Analyze(ctx context.Context, text string, opts Options) (*speech.Utterance, error) {
	d := a.begin(0, text, opts)
	return &d.u, a.analyze(ctx, a.drafts[:1])
}

// AnalyzeLines is like Analyze on each of the first few lines of text, but faster.
// It also returns the rest of the text.
func (a *Analyzer) AnalyzeLines(ctx context.Context, text string, opts Options) ([]*speech.Utterance, string, error) {
	n := 0
	for size := 0; text != "" && n < groupLines && size < groupSize; n++ {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		a.analysed[n], size = &a.begin(n, line, opts).u, size+len(line)
	}
	return a.analysed[:n], text, a.analyze(ctx, a.drafts[:n])
}

// begin returns draft i, set to text.
func (a *Analyzer) begin(i int, text string, opts Options) *draft {
	if i == len(a.drafts) {
		a.drafts = append(a.drafts, &draft{Analyzer: a, u: speech.Utterance{Interrupt: &a.Interrupt}})
	}
	d := a.drafts[i]
	a.used, a.opts = max(a.used, i+1), opts
	d.u.Reset()
	d.u.Original, d.marked = text, nil
	return d
}

// Release drops what the analyzer holds of the last texts, and reports whether its
// scratch space is small enough to keep.
func (a *Analyzer) Release() bool {
	words, morae := 0, 0
	for i := range a.used {
		d := a.begin(i, "", Options{})
		clear(d.hints)
		clear(d.names[:cap(d.names)])
		clear(d.evidence)
		words, morae = words+cap(d.u.Words), morae+cap(d.u.Morae)
	}
	clear(a.fixes)
	if a.longest != nil {
		a.longest.Release()
	}
	a.used = 0
	return words <= maxKeptWords && morae <= 8*maxKeptWords
}

// bytesPerWord is the length of an average word of prose.
const bytesPerWord = 5

// growWords returns words with capacity for n more, and for those that a stage may add. A
// long text's words would leave four times their size behind if they grew by steps.
func growWords(words []speech.Word, n int) []speech.Word { return slices.Grow(words, n+n/8) }

// unlessLarge returns scratch space that has served, or nil if its memory is worth more than its reuse.
func unlessLarge[T any](scratch []T) []T {
	if cap(scratch) > maxKeptWords {
		return nil
	}
	return scratch[:0]
}

// segment sets the words of drafts to the segmenter's, with their marks. If ctx is done, it stops partway.
func (a *Analyzer) segment(ctx context.Context, drafts ...*draft) {
	texts := a.texts[:len(drafts)]
	for i, d := range drafts {
		d.u.Morae = slices.Grow(d.u.Morae, len(d.u.Text)*2/3)
		texts[i] = segment.Text{Utterance: &d.u, Span: speech.Span{End: int32(len(d.u.Text))}, Marks: d.marks, Words: growWords(d.words[:0], len(d.u.Text)/bytesPerWord)}
	}
	a.advance(ctx, texts)
	for i, d := range drafts {
		d.words, texts[i].Words = texts[i].Words, nil
	}
}

// advance divides all of texts, unless ctx is done first.
func (a *Analyzer) advance(ctx context.Context, texts []segment.Text) {
	for more := true; more && ctx.Err() == nil; {
		more = a.segmenter.Advance(texts)
	}
}
