package filter

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/jpserve/jpserve/internal/serve/table"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// Column returns a filter that gives each row of a table back, with the phonemes of one
// of its columns. Each cell is a text of its own. A bad row gets no phonemes.
func (c Conversion) Column(column string) Filter {
	f := c.filter(func(w io.Writer, r phoneme.Lazy) error {
		_, err := io.WriteString(w, r.Result().Phonemes)
		return err
	})
	f.Document, f.column = nil, column
	return f
}

// rowBatcher cuts a table into batches. The line of a row is its cell.
type rowBatcher struct {
	input
	rows *table.Reader
}

func (in *rowBatcher) next(b *batch) bool {
	b.reset()
	for size := 0; in.err == nil && size < in.size && !in.full(b) && (len(b.lines) == 0 || in.rows.Ready()); {
		var row table.Row
		if row, in.err = in.rows.Next(); in.err == nil {
			if errors.Is(row.Err, textenc.ErrTooLong) {
				row.Err = &TooLongError{in.maxLine}
			}
			b.add([]byte(row.Cell), row.Line, nil)
			b.rows, size = append(b.rows, row), size+row.Size()
		}
	}
	return len(b.lines) > 0
}

// writeRow writes row i of b, whether or not its cell can be converted.
func (f *Filter) writeRow(ctx context.Context, w io.Writer, b *batch, i int) error {
	row := &b.rows[i]
	var phonemes bytes.Buffer
	fault := row.Err
	if fault == nil {
		fault = f.Write(ctx, &phonemes, row.Cell, nil)
	}
	if fault != nil {
		if markup, ok := errors.AsType[*phoneme.MarkupError](fault); ok {
			fault = errors.New("in the cell, at " + markup.Error())
		}
		b.bad = append(b.bad, &LineError{row.Line, fault})
	}
	_, err := w.Write(row.Append(nil, phonemes.String()))
	return cmp.Or(ctx.Err(), err)
}
