// Package filter turns a stream of lines into a stream of lines, one for one
// and in order, in constant memory.
//
// The lines that can be had without waiting are answered by one write. A pipe
// full of text is thus handled in large batches, while a coprocess that sends a
// line and waits has its answer at once.
package filter

import (
	"context"
	"fmt"
	"io"
	"unsafe"

	"github.com/jpserve/jpserve/internal/text/textenc"
)

// Filter says what becomes of each line.
type Filter struct {
	// Convert appends a line for each of lines. All of them, in and out, end with a
	// line feed. If it fails, it is given the lines again one by one. Their memory is
	// reused, so neither it nor its error may keep it. With several Jobs it is called
	// concurrently.
	Convert func(ctx context.Context, dst []byte, lines string) ([]byte, error)
	// Substitute appends what stands for a bad line, without a line feed. Nil leaves the line empty.
	Substitute func(dst []byte, bad *LineError) []byte
	// Report is told of each bad line, in order, before its batch is written.
	Report func(bad *LineError)
	// MaxLine bounds a line, in bytes. A longer one is skipped unread and is a
	// bad line, with a *TooLongError.
	MaxLine int
	// Encoding is that of the input. The output is UTF-8.
	Encoding textenc.Encoding
	// Jobs is the number of batches converted at once.
	Jobs int
}

// LineError is the failure of one line.
type LineError struct {
	Line int // from 1
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *LineError) Unwrap() error { return e.Err }

// TooLongError is the cause of a LineError for a line over Filter.MaxLine.
type TooLongError struct{ Limit int }

func (e *TooLongError) Error() string {
	return fmt.Sprintf("longer than the limit of %d bytes (--max-line)", e.Limit)
}

// Run converts src to dst and returns the number of lines answered. Bad lines do
// not stop it; an error of src, dst or ctx does. After an error with several
// Jobs, a read of src may still be pending.
func (f *Filter) Run(ctx context.Context, dst io.Writer, src io.Reader) (int, error) {
	in := &batcher{lines: textenc.NewLineReader(src, f.Encoding, f.MaxLine), maxLine: f.MaxLine}
	if f.Jobs > 1 {
		return f.runParallel(ctx, dst, in)
	}
	var b batch
	lines := 0
	for in.next(&b) {
		f.convert(ctx, &b)
		n, err := f.deliver(ctx, dst, &b)
		if lines += n; err != nil {
			return lines, err
		}
	}
	return lines, in.failure()
}

// convert fills in b.out and b.bad. It gives up once ctx is done.
func (f *Filter) convert(ctx context.Context, b *batch) {
	b.out, b.bad = b.out[:0], b.bad[:0]
	from := 0
	for i, line := range b.lines {
		if line.err != nil {
			f.answer(ctx, b, from, i)
			f.fail(b, i, line.err)
			from = i + 1
		}
	}
	f.answer(ctx, b, from, len(b.lines))
}

// answer converts a range of the lines of b, all of which could be read.
func (f *Filter) answer(ctx context.Context, b *batch, from, to int) {
	if from == to || ctx.Err() != nil {
		return
	}
	text := b.text[b.lines[from].start:b.lines[to-1].end]
	switch out, err := f.Convert(ctx, b.out, unsafe.String(unsafe.SliceData(text), len(text))); {
	case err == nil:
		b.out = out
	case to-from == 1:
		f.fail(b, from, err)
	default:
		for i := from; i < to; i++ {
			f.answer(ctx, b, i, i+1)
		}
	}
}

func (f *Filter) fail(b *batch, i int, err error) {
	bad := &LineError{b.first + i, err}
	if b.bad = append(b.bad, bad); f.Substitute != nil {
		b.out = f.Substitute(b.out, bad)
	}
	b.out = append(b.out, '\n')
}

// deliver writes a converted batch and returns its number of lines.
func (f *Filter) deliver(ctx context.Context, dst io.Writer, b *batch) (int, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	if f.Report != nil {
		for _, bad := range b.bad {
			f.Report(bad)
		}
	}
	if _, err := dst.Write(b.out); err != nil {
		return 0, err
	}
	return len(b.lines), nil
}
