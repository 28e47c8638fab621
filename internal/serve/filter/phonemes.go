package filter

import (
	"context"
	"strings"

	"github.com/jpserve/jpserve/phoneme"
)

// Phonemes returns a filter that answers each line with its phonemes, and a bad
// line with an empty one.
func Phonemes(c *phoneme.Converter, o phoneme.Options) Filter {
	return Filter{
		Convert: func(ctx context.Context, dst []byte, lines string) ([]byte, error) {
			return c.AppendLines(ctx, dst, lines, o)
		},
		Document: document(o), ConvertParsed: c.AppendDocument,
		KeepEnds: o.Markup == phoneme.MarkupHTML && o.Format == phoneme.FormatRuby,
	}
}

// document returns a document if the lines depend on each other. Wrong options are left for Convert to report.
func document(o phoneme.Options) *phoneme.Document {
	if o.Markup == "" || o.Markup == phoneme.MarkupPlain {
		return nil
	}
	d, _ := phoneme.NewDocument(o)
	return d
}

// Results returns a filter that answers each line with what encode appends for its
// result, or for its [*LineError].
func Results(c *phoneme.Converter, o phoneme.Options, encode func([]byte, phoneme.Result, error) []byte) Filter {
	return Filter{
		Convert: func(ctx context.Context, dst []byte, lines string) ([]byte, error) {
			for line := range strings.Lines(lines) {
				r, err := c.Convert(ctx, strings.TrimSuffix(line, "\n"), o)
				if err != nil {
					return nil, err
				}
				dst = append(encode(dst, r, nil), '\n')
			}
			return dst, nil
		},
		Document: document(o),
		ConvertParsed: func(ctx context.Context, dst []byte, lines []phoneme.Line) ([]byte, error) {
			for _, line := range lines {
				r, err := c.ConvertLine(ctx, line)
				if err != nil {
					return nil, err
				}
				dst = append(encode(dst, r, nil), '\n')
			}
			return dst, nil
		},
		Substitute: func(dst []byte, bad *LineError) []byte { return encode(dst, phoneme.Result{}, bad) },
	}
}
