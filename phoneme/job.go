package phoneme

import (
	"cmp"
	"context"
	"strings"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/render/furigana"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// job is an analyzer with the options of one call. Its texts are valid UTF-8.
type job struct {
	*read.Analyzer
	settings        read.Options
	format          render.Format
	longest, detail bool
	annotate        bool // the answer is the HTML that was sent, with ruby
	chunking        render.Chunking
	selector        furigana.Selector
	lex             *lexicon.Lexicon
}

func (c *Converter) newJob(opts Options) job {
	a, ok := c.analyzers.Get().(*read.Analyzer)
	if !ok {
		a = read.New(c.dictionaries.Lexicon)
	}
	j := job{
		Analyzer: a, settings: c.settings(opts), format: opts.Format.notation(), chunking: opts.chunking(), lex: c.dictionaries.Lexicon,
		longest: opts.Mode == ModeLongest, detail: opts.Detail, annotate: opts.Markup == MarkupHTML && opts.Format == FormatRuby,
	}
	if opts.hasFurigana() {
		j.selector = opts.selector()
	}
	return j
}

// documentJob returns a job for lines of d, which may be nil.
func (c *Converter) documentJob(d *Document) job {
	if d == nil {
		return c.newJob(Options{})
	}
	j := c.newJob(d.opts)
	if j.settings.Names = d.names; j.selector.History != nil {
		j.selector.History = d.history
	}
	return j
}

func (c *Converter) release(j job) {
	if j.Release() && !j.Interrupt.Interrupted() {
		c.analyzers.Put(j.Analyzer)
	}
}

// run returns what work does, or dst and an error. If ctx is done, work stops partway through any stage.
func (j *job) run(ctx context.Context, dst []byte, work func() ([]byte, error)) (out []byte, err error) {
	stopped := j.Interrupt.Run(ctx, func() { out, err = work() })
	if err = cmp.Or(stopped, err); err != nil {
		return dst, err
	}
	return out, nil
}

// verbatim reports whether the answer is the values of the keys, with no rendering.
func (j *job) verbatim() bool { return j.longest && j.format == render.IPA }

// convertWhole is convert for a whole text in any markup.
func (j *job) convertWhole(ctx context.Context, dst []byte, text string, opts Options, result *Lazy) ([]byte, error) {
	if !opts.marked() {
		return j.convert(ctx, dst, text, result)
	}
	reader := opts.reader()
	reader.InterruptWith(&j.Interrupt)
	t, fault := reader.Whole(text)
	if fault != nil {
		return nil, markupError(fault)
	}
	return j.convertMarked(ctx, dst, &t, result)
}

// convert appends the phonemes to dst or, if result is not nil, fills in that.
func (j *job) convert(ctx context.Context, dst []byte, text string, result *Lazy) (out []byte, err error) {
	var u *speech.Utterance
	if out = dst; j.longest {
		out, u, err = j.Longest(ctx, dst, text, j.settings, result != nil || !j.verbatim())
	} else {
		u, err = j.Analyze(ctx, text, j.settings)
	}
	if err != nil {
		return nil, err
	}
	out = j.finish(out, len(dst), u, nil, result)
	if j.format.NeedsAccent() {
		render.OfferFeatures(ctx, u)
	}
	return out, nil
}

// finish writes the answer from out[start] on, unless it is there already. If result is not nil, it fills in that instead.
func (j *job) finish(out []byte, start int, u *speech.Utterance, t *markup.Text, result *Lazy) []byte {
	detail := result != nil && j.detail
	if detail || j.format.NeedsAccent() || result != nil && j.chunking.MaxLength > 0 {
		accent.Apply(u)
	}
	if result == nil {
		if j.verbatim() {
			return out
		}
		return j.render(out[:start], u, t)
	}
	switch result.Unread = unread(u); {
	case j.verbatim():
		result.Phonemes = onePiece(out[start:])
	case j.format == render.Labels:
		result.Phonemes = render.LabelPieces(u)
	default:
		result.Phonemes = onePiece(j.render(make([]byte, 0, 2*len(u.Original)), u, t))
	}
	if j.chunking != (render.Chunking{}) {
		result.Chunks = j.chunks(u, t)
	}
	if detail {
		format, lemmas := j.format, &lemmatizer{lex: j.lex}
		result.Words = func(yield func(Word) bool) { words(u, format, lemmas, yield) }
		result.AccentPhrases = accentPhrases(u)
	}
	return nil
}

// lines appends the answer to each line of text, and a line feed.
func (j *job) lines(ctx context.Context, dst []byte, text string) (out []byte, err error) {
	switch {
	case text == "":
		return dst, nil
	case j.verbatim() && j.ScansLines(ctx, j.settings, len(strings.TrimSuffix(text, "\n"))):
		out, err = j.LongestLines(ctx, dst, strings.TrimSuffix(text, "\n"), j.settings)
		return append(out, '\n'), err
	case !j.longest:
		return j.analyzeLines(ctx, dst, text)
	}
	for line := range strings.Lines(text) {
		if out, err = j.convert(ctx, dst, strings.TrimSuffix(line, "\n"), nil); err != nil {
			return nil, err
		}
		dst = render.EndLine(out, len(dst))
	}
	return dst, nil
}

// accent adds the accent phrases, if the format has any.
func (j *job) accent(group []*speech.Utterance) {
	if j.format.NeedsAccent() {
		for _, u := range group {
			accent.Apply(u)
		}
	}
}

// analyzeLines is lines for ModeContext.
func (j *job) analyzeLines(ctx context.Context, dst []byte, text string) ([]byte, error) {
	for text != "" {
		group, rest, err := j.AnalyzeLines(ctx, text, j.settings)
		if err != nil {
			return nil, err
		}
		j.accent(group)
		for _, u := range group {
			dst = render.EndLine(j.render(dst, u, nil), len(dst))
		}
		text = rest
	}
	return dst, nil
}
