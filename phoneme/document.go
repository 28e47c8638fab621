package phoneme

import (
	"context"
	"fmt"
	"strings"

	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/read/number"
	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/render/furigana"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// MarkupError reports SSML that is not well formed, or that passes a limit.
type MarkupError struct {
	Line, Column int // from 1; a column counts code points
	Cause        string
}

func (e *MarkupError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Cause)
}

func markupError(e *markup.Error) error {
	if e == nil {
		return nil
	}
	return (*MarkupError)(e)
}

// Document takes a text a line at a time, and carries its markup, and in any but plain text the readings
// of names, from each line to the next in bounded memory. It is for one goroutine, but its lines may be converted in
// any order and by many, unless its options are [Options.Sequential].
type Document struct {
	opts   Options
	reader *markup.Reader
	stream *markup.Stream // over reader, once Feed has been called

	position int64             // see markup.Text
	history  *furigana.History // a pointer keeps Document comparable, as it was released
	adder    *furigana.Adder   // made by Annotate
	names    *read.Names       // nil if the lines do not share them
}

// Line is a line of a [Document], ready to be converted with that document's options.
type Line struct {
	document *Document
	text     markup.Text
	column   int // of a sentence in its line, in code points from 0
}

// NewDocument starts a document. It fails with an [*OptionError].
func NewDocument(opts Options) (*Document, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	return newDocument(opts, false), nil
}

// newDocument is NewDocument for options that are valid. In a book, plain lines share names too, and so do sentences.
func newDocument(opts Options, book bool) *Document {
	d := &Document{opts: opts, reader: opts.reader(), history: new(furigana.History)}
	if (book || opts.Split == SplitSentence || opts.Markup != "" && opts.Markup != MarkupPlain) && opts.Mode != ModeLongest && opts.Hints != HintsOff {
		d.names = read.NewNames(opts.Hints.mode())
	}
	return d
}

// Options returns those that d was started with.
func (d *Document) Options() Options { return d.opts }

// Next takes the next line, without its line feed. It fails with a [*TextError] or a
// [*MarkupError], or if the line is over 64 MiB; the document can go on after that.
func (d *Document) Next(line string) (Line, error) {
	err := checkText(line)
	if err != nil {
		line = ""
	}
	text, fault := d.reader.Line(line)
	if err == nil {
		err = markupError(fault)
	}
	if err != nil {
		text = markup.Text{}
	}
	d.admit(&text)
	return Line{document: d, text: text}, err
}

// admit makes t the next text of d.
func (d *Document) admit(t *markup.Text) {
	t.Position = d.position
	if d.position += int64(len(t.Plain)); d.names != nil {
		d.names.Note(t)
	}
}

// End returns a [*MarkupError] if the document cannot end after the lines so far.
func (d *Document) End() error { return markupError(d.reader.End()) }

// ConvertLine is like Convert. Offsets count from the start of the line.
func (c *Converter) ConvertLine(ctx context.Context, line Line) (Result, error) {
	var result Result
	err := c.VisitLine(ctx, line, into(ctx, &result))
	return result, err
}

// AppendDocument is like AppendLines, on lines of one document.
func (c *Converter) AppendDocument(ctx context.Context, dst []byte, lines []Line) ([]byte, error) {
	if c.closed.Load() {
		return dst, errClosed
	}
	var document *Document
	texts := make([]*markup.Text, len(lines))
	for i := range lines {
		if texts[i] = &lines[i].text; lines[i].document != nil {
			document = lines[i].document
		}
	}
	j := c.documentJob(document)
	defer c.release(j)
	return j.run(ctx, dst, func() ([]byte, error) { return j.markedLines(ctx, dst, texts) })
}

// appendMarkedLines is AppendLines for a text that has markup.
func (c *Converter) appendMarkedLines(ctx context.Context, dst []byte, text string, opts Options) (out []byte, err error) {
	const batch = 256
	d, lines := newDocument(opts, false), make([]Line, 0, batch)
	for out = dst; text != "" && err == nil; {
		for lines = lines[:0]; text != "" && len(lines) < batch; {
			var first string
			first, text, _ = strings.Cut(text, "\n")
			line, err := d.Next(first)
			if err != nil {
				return dst, err
			}
			lines = append(lines, line)
		}
		out, err = c.AppendDocument(ctx, out, lines)
	}
	if err == nil {
		err = d.End()
	}
	if err != nil {
		return dst, err
	}
	return out, nil
}

// marked reports whether a text has to go through package markup.
func (o *Options) marked() bool {
	return o.Markup != "" && o.Markup != MarkupPlain || o.URLs != "" && o.URLs != URLsRead
}

func (o *Options) reader() *markup.Reader {
	settings := markup.Options{URLs: markup.HostOnly, NoRuby: o.Hints == HintsOff, Commas: o.Format.notation() == render.Kokoro, IsFormula: number.IsLaTeX}
	switch {
	case o.URLs == URLsSkip:
		settings.URLs = markup.SkipURLs
	case o.URLs == URLsRead, !o.marked():
		settings.URLs = markup.ReadURLs
	}
	return markup.NewReader(string(o.Markup), settings)
}
