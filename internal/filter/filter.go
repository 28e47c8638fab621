// Package filter turns a stream of lines into a stream of lines, one for one
// and in order, in constant memory.
//
// The lines that can be had without waiting are answered by one write. A pipe
// full of text is thus handled in large batches, while a coprocess that sends a
// line and waits has its answer at once.
package filter

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"unsafe"

	"github.com/jpserve/jpserve/internal/textenc"
)

// Filter says what becomes of each line.
type Filter struct {
	// Convert appends the answer for a line, which comes without its line end.
	// The line's memory is reused, so neither it nor its error may keep it.
	// With several Jobs it is called concurrently.
	Convert func(ctx context.Context, dst []byte, line string) ([]byte, error)
	// Substitute appends what stands for a bad line. Nil leaves the line empty.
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
	b.bad = b.bad[:0]
	out, text, start := b.out[:0], unsafe.String(unsafe.SliceData(b.text), len(b.text)), 0
	for i, line := range b.lines {
		if ctx.Err() != nil {
			break
		}
		longer, err := out, line.err
		if err == nil {
			longer, err = f.Convert(ctx, out, text[start:line.end])
		}
		start = line.end
		if err != nil {
			longer = f.fail(b, out, b.first+i, err)
		}
		flatten(longer[len(out):])
		out = append(longer, '\n')
	}
	b.out = out
}

func (f *Filter) fail(b *batch, dst []byte, number int, err error) []byte {
	bad := &LineError{number, err}
	b.bad = append(b.bad, bad)
	if f.Substitute == nil {
		return dst
	}
	return f.Substitute(dst, bad)
}

// flatten turns line feeds into spaces: a value in a user's dictionary may hold
// one, and it would shift every later line.
func flatten(answer []byte) {
	for i := bytes.IndexByte(answer, '\n'); i >= 0; i = bytes.IndexByte(answer, '\n') {
		answer[i] = ' '
		answer = answer[i:]
	}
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
