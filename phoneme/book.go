package phoneme

import (
	"context"
	"iter"

	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/render/furigana"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// NewBook is like NewDocument, but a name keeps the reading that a hint gave it even if the text is plain.
func NewBook(opts Options) (*Document, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	return newDocument(opts, true), nil
}

// NextFile starts the markup afresh, for the next chapter of a book. The names so far, and
// the words that have had their furigana, are remembered.
func (d *Document) NextFile() { d.reader, d.stream = d.opts.reader(), nil }

// Passages cuts a line into parts of a few kilobytes at most, which can be converted in
// bounded memory. They have the readings that the markup gives, but not the markup itself:
// offsets and surfaces are those of their own plain text.
func (l Line) Passages() iter.Seq[Line] {
	return func(yield func(Line) bool) {
		for passage := range l.text.Passages() {
			if !yield(Line{document: l.document, text: *passage}) {
				return
			}
		}
	}
}

// Annotation is the furigana that belongs on a part of a file.
type Annotation struct {
	Start, End int    // in bytes
	Reading    string // hiragana; empty for kanji that have no reading
	Continues  bool   // it directly follows the annotation before it, in the same word
}

// Annotate takes all of the next file of d, and calls visit, in order, with the furigana
// that the options choose. There is none for what the file gives a reading itself, for
// code, or for kanji that share a reading across markup. It needs [ModeContext], and fails as
// Convert does, or with the error of visit.
func (c *Converter) Annotate(ctx context.Context, d *Document, file string, visit func(Annotation) error) error {
	if err := c.check(file, d.opts); err != nil {
		return err
	}
	if d.opts.Mode == ModeLongest {
		return &OptionError{"mode", string(ModeLongest), []string{string(ModeContext)}}
	}
	whole, fault := d.opts.reader().Whole(file)
	if fault != nil {
		return markupError(fault)
	}
	if d.admit(&whole); d.adder == nil {
		d.adder = new(furigana.Adder)
	}
	j := c.documentJob(d)
	defer c.release(j)
	j.settings.Doubt = false
	if j.selector = d.opts.selector(); j.selector.History != nil {
		j.selector.History = d.history
	}
	_, err := j.run(ctx, nil, func() ([]byte, error) { return nil, j.annotateFile(ctx, d.adder, &whole, visit) })
	return err
}

func (j *job) annotateFile(ctx context.Context, adder *furigana.Adder, whole *markup.Text, visit func(Annotation) error) error {
	var waiting []*markup.Text
	drain := func(leave int) error {
		for len(waiting) > leave {
			group, err := j.AnalyzeMarked(ctx, waiting, j.settings)
			for i := 0; i < len(group) && err == nil; i++ {
				j.selector.Apply(group[i], waiting[i])
				err = annotate(adder, group[i], waiting[i], whole, visit)
			}
			if waiting = waiting[len(group):]; err != nil {
				return err
			}
		}
		return nil
	}
	const ahead = 32 // passages, so that they can be analysed in groups
	for passage := range whole.Passages() {
		waiting = append(waiting, passage)
		if err := drain(ahead); err != nil {
			return err
		}
	}
	return drain(0)
}

// annotate visits the furigana of u, which is the analysis of a passage of whole.
func annotate(adder *furigana.Adder, u *speech.Utterance, passage, whole *markup.Text, visit func(Annotation) error) error {
	shift, end := int32(passage.Position-whole.Position), int32(-1)
	for a := range adder.Additions(u, passage, render.GroupEnd) {
		base, ok := whole.Wrappable(speech.Span{Start: a.Start + shift, End: a.End + shift})
		if !ok {
			continue
		}
		if err := visit(Annotation{int(base.Start), int(base.End), a.Reading, !a.StartsWord && base.Start == end}); err != nil {
			return err
		}
		end = base.End
	}
	return nil
}
