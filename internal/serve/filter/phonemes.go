package filter

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/jpserve/jpserve/phoneme"
)

// Conversion says how lines are converted. Its methods make filters.
type Conversion struct {
	Converter *phoneme.Converter
	Options   phoneme.Options
	// ReportUnread reports each line that has unread text, with an [*UnreadError].
	ReportUnread bool
}

// UnreadError is the cause of a LineError for a line that was answered, but has text with no reading.
type UnreadError struct{ quoted string }

func (e *UnreadError) Error() string { return "not read: " + e.quoted }

// Phonemes returns a filter that answers each line with its phonemes, or with a line for each
// chunk, and a bad line with an empty one.
func (c Conversion) Phonemes() Filter {
	o := c.Options
	f := c.filter(c.writePhonemes)
	f.KeepEnds = o.Markup == phoneme.MarkupHTML && o.Format == phoneme.FormatRuby && !o.Chunked()
	if o.Chunked() || c.ReportUnread {
		return f
	}
	f.ConvertParsed = c.Converter.AppendDocument
	f.Convert = func(ctx context.Context, dst []byte, lines string) ([]byte, error) {
		return c.Converter.AppendLines(ctx, dst, lines, o)
	}
	if o.Format != phoneme.FormatLabels { // whose answer is far longer than its line
		f.Write = nil
	}
	return f
}

// Results returns a filter that answers each line with what encode writes for its result, and a line feed.
func (c Conversion) Results(encode func(io.Writer, phoneme.Lazy) error) Filter {
	return c.filter(func(w io.Writer, r phoneme.Lazy) error {
		if err := encode(w, r); err != nil {
			return err
		}
		return writeText(w, "", "\n")
	})
}

func (c Conversion) filter(write func(io.Writer, phoneme.Lazy) error) Filter {
	document := c.document()
	return Filter{
		Document: document, Sentences: document != nil && c.Options.Split == phoneme.SplitSentence,
		Write: func(ctx context.Context, w io.Writer, line string, parsed *phoneme.Line) error {
			visit := func(r phoneme.Lazy) error { return cmp.Or(write(w, r), c.unread(r.Unread)) }
			if parsed != nil {
				return c.Converter.VisitLine(ctx, *parsed, visit)
			}
			return c.Converter.Visit(ctx, line, c.Options, visit)
		},
	}
}

// document returns a document, unless the lines can be converted without one. Wrong options are left for the conversion to report.
func (c Conversion) document() *phoneme.Document {
	if o := c.Options; (o.Markup == "" || o.Markup == phoneme.MarkupPlain) && o.Split != phoneme.SplitSentence && !o.Sequential() {
		return nil
	}
	d, _ := phoneme.NewDocument(c.Options)
	return d
}

// unread returns the error, if any, that is due for the unread text of a line.
func (c Conversion) unread(list []phoneme.Unread) error {
	const mostNamed = 20
	if !c.ReportUnread || len(list) == 0 {
		return nil
	}
	var names []string
	for _, u := range list[:min(len(list), mostNamed)] {
		names = append(names, fmt.Sprintf("%.80q", u.Text))
	}
	if more := len(list) - mostNamed; more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return &UnreadError{strings.Join(names, ", ")}
}

func (c Conversion) writePhonemes(w io.Writer, r phoneme.Lazy) error {
	if r.Chunks == nil {
		for piece := range r.Phonemes {
			if err := writeText(w, piece, ""); err != nil {
				return err
			}
		}
		return writeText(w, "", "\n")
	}
	for chunk := range r.Chunks {
		if chunk.Phonemes == "" && c.Options.Split == phoneme.SplitSentence {
			continue
		}
		if err := writeText(w, chunk.Phonemes, "\n"); err != nil {
			return err
		}
	}
	return nil
}

// writeText writes a part of an answer, in which a line feed becomes a space, and then end.
func writeText(w io.Writer, text, end string) error {
	_, err := io.WriteString(w, strings.ReplaceAll(text, "\n", " ")+end)
	return err
}
