package filter

import (
	"context"
	"io"

	"github.com/jpserve/jpserve/phoneme"
)

// Phonemes returns a filter that answers each line with its phonemes, and a bad
// line with an empty one.
func Phonemes(c *phoneme.Converter, o phoneme.Options) Filter {
	f := Filter{
		Convert: func(ctx context.Context, dst []byte, lines string) ([]byte, error) {
			return c.AppendLines(ctx, dst, lines, o)
		},
		Document: document(o), ConvertParsed: c.AppendDocument,
		KeepEnds: o.Markup == phoneme.MarkupHTML && o.Format == phoneme.FormatRuby,
	}
	if o.Format == phoneme.FormatLabels { // whose answer is far longer than its line
		f.Write = Results(c, o, writePhonemes).Write
	}
	return f
}

func writePhonemes(w io.Writer, r phoneme.Lazy) error {
	for piece := range r.Phonemes {
		if _, err := io.WriteString(w, piece); err != nil {
			return err
		}
	}
	return nil
}

// document returns a document if the lines depend on each other. Wrong options are left for Convert to report.
func document(o phoneme.Options) *phoneme.Document {
	if o.Markup == "" || o.Markup == phoneme.MarkupPlain {
		return nil
	}
	d, _ := phoneme.NewDocument(o)
	return d
}

// Results returns a filter that answers each line with what encode writes for its result.
func Results(c *phoneme.Converter, o phoneme.Options, encode func(io.Writer, phoneme.Lazy) error) Filter {
	return Filter{
		Document: document(o),
		Write: func(ctx context.Context, w io.Writer, line string, parsed *phoneme.Line) error {
			visit := func(r phoneme.Lazy) error { return encode(w, r) }
			if parsed != nil {
				return c.VisitLine(ctx, *parsed, visit)
			}
			return c.Visit(ctx, line, o, visit)
		},
	}
}
