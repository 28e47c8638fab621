package answer

import (
	"context"
	"strings"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/serve/filter"
	"github.com/jpserve/jpserve/phoneme"
)

// TextLines returns a filter that answers each line with its phonemes, and a
// bad line with an empty one.
func TextLines(c *phoneme.Converter, o phoneme.Options) filter.Filter {
	return filter.Filter{
		Convert: func(ctx context.Context, dst []byte, lines string) ([]byte, error) {
			return c.AppendLines(ctx, dst, lines, o)
		},
	}
}

// JSONLines returns a filter that answers each line with a wire.Result, and a
// bad line with a wire.FailedLine.
func JSONLines(c *phoneme.Converter, o phoneme.Options) filter.Filter {
	return filter.Filter{
		Convert: func(ctx context.Context, dst []byte, lines string) ([]byte, error) {
			for line := range strings.Lines(lines) {
				r, err := c.Convert(ctx, strings.TrimSuffix(line, "\n"), o)
				if err != nil {
					return nil, err
				}
				dst = append(AppendJSON(dst, Result(r, o.Detail)), '\n')
			}
			return dst, nil
		},
		Substitute: func(dst []byte, bad *filter.LineError) []byte {
			return AppendJSON(dst, wire.FailedLine{Error: LineProblem(bad)})
		},
	}
}
