package answer

import (
	"context"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/filter"
	"github.com/jpserve/jpserve/phoneme"
)

// TextLines returns a filter that answers each line with its phonemes, and a
// bad line with an empty one.
func TextLines(c *phoneme.Converter, o phoneme.Options) filter.Filter {
	return filter.Filter{
		Convert: func(ctx context.Context, dst []byte, line string) ([]byte, error) {
			return c.Append(ctx, dst, line, o)
		},
	}
}

// JSONLines returns a filter that answers each line with a wire.Result, and a
// bad line with a wire.FailedLine.
func JSONLines(c *phoneme.Converter, o phoneme.Options) filter.Filter {
	return filter.Filter{
		Convert: func(ctx context.Context, dst []byte, line string) ([]byte, error) {
			r, err := c.Convert(ctx, line, o)
			if err != nil {
				return dst, err
			}
			return AppendJSON(dst, Result(r, o.Detail)), nil
		},
		Substitute: func(dst []byte, bad *filter.LineError) []byte {
			return AppendJSON(dst, wire.FailedLine{Error: LineProblem(bad)})
		},
	}
}
