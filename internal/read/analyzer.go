package read

import (
	"context"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/read/doubt"
	"github.com/jpserve/jpserve/internal/read/homograph"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// Options are the settings of one analysis.
type Options struct {
	Layers    []*Layer // users' dictionaries; a later one wins
	Hints     hint.Mode
	NameEmoji bool
	Doubt     bool // Utterance.Doubts is wanted
	// Accent is the stage that follows, which Layers need for the accents of words that have none.
	Accent   func(*speech.Utterance)
	AnyValue bool // a dictionary's value counts even if it cannot be parsed to morae
}

// A group of lines has at most so many, and ends once it has so many bytes.
const groupLines, groupSize = 32, 2048

// maxKeptWords is the most words that scratch space is kept for.
const maxKeptWords = 1 << 14

// Analyzer holds the scratch space of one goroutine.
type Analyzer struct {
	Chooser homograph.Chooser

	lex       *lexicon.Lexicon
	segmenter *segment.Segmenter
	opts      Options

	drafts   []*draft
	used     int // drafts, since Release
	texts    [groupLines]segment.Text
	analysed [groupLines]*speech.Utterance

	spare   []speech.Word
	fixes   []fix
	keys    *keyFinder // made on first use
	senses  []sense.Sense
	agreed  int32           // the end of a key that gives way to the lexicon, and that the lexicon reads alike
	own     []speech.Word   // see ownWords
	inner   *Analyzer       // for say; made on first use
	scanner *prefix.Scanner // made on first use
	indexes []*prefix.Index // see findIndexes
	judge   *doubt.Judge    // made on first use
}

// draft is a text on its way through the stages.
type draft struct {
	*Analyzer
	u        speech.Utterance
	words    []speech.Word // the segmenter's
	near     int           // see wordAt
	hints    []hint.Hint
	marks    []segment.Mark
	evidence []doubt.Evidence

	marked *markup.Text // what the text came from, or nil
	ruby   []int32      // where the hints of its ruby start
}

// New returns an analyzer over lex.
func New(lex *lexicon.Lexicon) *Analyzer {
	return &Analyzer{
		Chooser: homograph.Chooser{Lexicon: lex, Weights: weights.Sketch(data.HomographWeights)},
		lex:     lex, segmenter: segment.New(lex),
	}
}

// Judge returns what weighs the doubts.
func (a *Analyzer) Judge() *doubt.Judge {
	if a.judge == nil {
		a.judge = doubt.New(&a.Chooser)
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
		a.drafts = append(a.drafts, &draft{Analyzer: a})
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
		clear(d.evidence)
		words, morae = words+cap(d.u.Words), morae+cap(d.u.Morae)
	}
	clear(a.fixes)
	clear(a.senses[:cap(a.senses)])
	clear(a.indexes[:cap(a.indexes)])
	if a.keys != nil {
		a.keys.release()
	}
	a.used = 0
	return words <= maxKeptWords && morae <= 8*maxKeptWords
}

// bytesPerWord is the length of an average word of prose.
const bytesPerWord = 5

// withRoom returns words with room for n more, and for those that a stage may add. A
// long text's words would leave four times their size behind if they grew by steps.
func withRoom(words []speech.Word, n int) []speech.Word { return slices.Grow(words, n+n/8) }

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
		texts[i] = segment.Text{Utterance: &d.u, Span: speech.Span{End: int32(len(d.u.Text))}, Marks: d.marks, Words: withRoom(d.words[:0], len(d.u.Text)/bytesPerWord)}
	}
	for more := true; more && ctx.Err() == nil; {
		more = a.segmenter.Advance(texts)
	}
	for i, d := range drafts {
		d.words, texts[i].Words = texts[i].Words, nil
	}
}
