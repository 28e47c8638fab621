package filter

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/jpserve/jpserve/internal/base/gc"
	"github.com/jpserve/jpserve/phoneme"
)

// largeBatch is the size of a batch above which its memory counts for more than the collector's time.
const largeBatch = 256 << 10

// endsLong reports whether the last line of b is left for deliverLong. No other can be
// so long, as it would have closed the batch.
func (f *Filter) endsLong(b *batch) bool {
	last := b.lines[len(b.lines)-1]
	return f.Write != nil && !f.KeepEnds && last.err == nil && last.end-last.start > f.batchSize()
}

// writeLine writes the answer to line i of b.
func (f *Filter) writeLine(ctx context.Context, w io.Writer, b *batch, i int) error {
	if f.column != "" {
		return f.writeRow(ctx, w, b, i)
	}
	var parsed *phoneme.Line
	if f.Document != nil {
		parsed = &b.parsed[i]
	}
	err := f.Write(ctx, w, b.line(i), parsed)
	if _, ok := errors.AsType[*UnreadError](err); ok {
		b.bad = append(b.bad, &LineError{b.lines[i].number, err})
		return nil
	}
	return err
}

// deliverLong converts the last line of b as it writes the answer.
func (f *Filter) deliverLong(ctx context.Context, dst io.Writer, b *batch) error {
	if len(b.text) > largeBatch {
		defer gc.Tighten()()
	}
	last, out, finish := len(b.lines)-1, dst, func() error { return nil }
	if f.Relay != nil {
		relay := f.Relay(dst)
		out, finish = relay, relay.Close
	}
	begun := &watchedWriter{Writer: out}
	err := f.inTurn(ctx, b.lines[last].end-b.lines[last].start, func() error { return f.writeLine(ctx, begun, b, last) })
	defer f.report(b)
	if sendErr := finish(); err == nil || begun.used || ctx.Err() != nil {
		return cmp.Or(sendErr, err)
	}
	b.out = b.out[:0]
	f.fail(b, last, err)
	_, err = dst.Write(b.out)
	return err
}

type watchedWriter struct {
	io.Writer
	used bool
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	w.used = true
	return w.Writer.Write(p)
}
