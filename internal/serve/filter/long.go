package filter

import (
	"cmp"
	"context"
	"io"

	"github.com/jpserve/jpserve/internal/base/thrift"
	"github.com/jpserve/jpserve/phoneme"
)

// thriftSize is the size of a batch above which its memory counts for more than the collector's time.
const thriftSize = 256 << 10

// endsLong reports whether the last line of b is left for deliverLong. No other can be
// so long, as it would have closed the batch.
func (f *Filter) endsLong(b *batch) bool {
	last := b.lines[len(b.lines)-1]
	return f.Write != nil && last.err == nil && last.end-last.start > f.batchSize()
}

// writeLine writes the answer to line i of b, and a line feed.
func (f *Filter) writeLine(ctx context.Context, w io.Writer, b *batch, i int) error {
	var parsed *phoneme.Line
	if f.Document != nil {
		parsed = &b.parsed[i]
	}
	if err := f.Write(ctx, w, b.view(b.lines[i].start, b.lines[i].end-1), parsed); err != nil {
		return err
	}
	_, err := w.Write([]byte{'\n'})
	return err
}

// deliverLong converts the last line of b as it writes the answer.
func (f *Filter) deliverLong(ctx context.Context, dst io.Writer, b *batch) error {
	if len(b.text) > thriftSize {
		defer thrift.Begin()()
	}
	last, out, finish := len(b.lines)-1, dst, func() error { return nil }
	if f.Relay != nil {
		relay := f.Relay(dst)
		out, finish = relay, relay.Close
	}
	begun := &watchedWriter{Writer: out}
	err := f.inTurn(ctx, b.lines[last].end-b.lines[last].start, func() error { return f.writeLine(ctx, begun, b, last) })
	if sendErr := finish(); err == nil || begun.used || ctx.Err() != nil {
		return cmp.Or(sendErr, err)
	}
	b.out, b.bad = b.out[:0], b.bad[:0]
	if f.fail(b, last, err); f.Report != nil {
		f.Report(b.bad[0])
	}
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
