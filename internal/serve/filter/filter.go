// Package filter turns a stream of lines into a stream of lines, in order and in
// constant memory: one for one, unless sentences or chunks are asked for.
//
// The lines that can be had without waiting are answered by one write. A pipe
// full of text is thus handled in large batches, while a coprocess that sends a
// line and waits has its answer at once.
package filter

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/jpserve/jpserve/internal/base/gc"
	"github.com/jpserve/jpserve/internal/serve/table"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// Filter says what becomes of each line.
type Filter struct {
	// Convert appends a line for each of lines. All of them, in and out, end with a
	// line feed. If it fails, it is given the lines again one by one. Their memory is
	// reused, so neither it nor its error may keep it. With several Jobs it is called
	// concurrently.
	Convert func(ctx context.Context, dst []byte, lines string) ([]byte, error)
	// Document, if it is set, is given each line in order, and ConvertParsed then
	// stands in for Convert. A Filter that has one can be run once.
	Document      *phoneme.Document
	ConvertParsed func(ctx context.Context, dst []byte, lines []phoneme.Line) ([]byte, error)
	// Write, if it is set, stands in for both on a line that is longer than a batch, and on
	// every line if Convert is nil. It writes the whole lines that answer one line; parsed
	// is nil without a Document. If it returns an *UnreadError, that is reported and the answer stands.
	// The answer to a long line goes straight to the output, through Relay if that is set, and is never whole in memory.
	Write func(ctx context.Context, w io.Writer, line string, parsed *phoneme.Line) error
	Relay func(io.Writer) io.WriteCloser
	// Sentences takes each sentence of the Document for a line, as soon as it has arrived.
	// MaxLine then bounds a sentence, and a fault stands for the rest of its line.
	Sentences bool
	// InTurn, if it is set, runs each conversion, of size bytes, when its time has come.
	InTurn func(ctx context.Context, size int, convert func() error) error
	// KeepEnds gives each answer the line end that its line had, and the first its byte-order mark.
	KeepEnds bool
	// KeepEncoding writes the answers, which are HTML, in the input's encoding if that is
	// not Unicode, so that the charset which the document declares stays true.
	KeepEncoding bool
	// Substitute appends what stands for a bad line, without a line feed. Nil leaves the line empty.
	Substitute func(dst []byte, bad *LineError) []byte
	// Report is told of each bad line, in order, before its batch is written, and
	// at the end of what the Document has left open.
	Report func(bad *LineError)
	// MaxLine bounds a line, in bytes. A longer one is skipped unread and is a
	// bad line, with a *TooLongError.
	MaxLine int
	// Encoding is that of the input. The output is UTF-8, but for KeepEncoding.
	Encoding textenc.Encoding
	// BatchSize is the number of bytes at which a batch is closed, or zero for the default.
	BatchSize int
	// Jobs is the number of batches converted at once.
	Jobs int

	column string // see [Conversion.Column]
}

// LineError is the failure of one line.
type LineError struct {
	Line int // from 1
	Err  error
}

func (e *LineError) Error() string {
	if _, ok := errors.AsType[*phoneme.MarkupError](e.Err); ok {
		return e.Err.Error() // it names the place
	}
	return fmt.Sprintf("line %d: %v", e.Line, e.Err)
}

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
	run := f.runSerial
	if f.Jobs > 1 && (f.Document == nil || !f.Document.Options().Sequential()) {
		run = f.runParallel
	}
	lines, err := run(ctx, dst, f.batcher(src))
	if err == nil && f.Document != nil && f.Report != nil {
		if open, ok := errors.AsType[*phoneme.MarkupError](f.Document.End()); ok {
			f.Report(&LineError{open.Line, open})
		}
	}
	return lines, err
}

func (f *Filter) batcher(src io.Reader) batcher {
	in := input{size: f.batchSize(), maxLine: f.MaxLine, document: f.Document}
	if f.Sentences {
		return &sentenceBatcher{input: in, fragments: textenc.NewFragmentReader(src, f.Encoding, f.MaxLine)}
	}
	lines := textenc.NewLineReader(src, f.Encoding, f.MaxLine)
	if f.column != "" {
		return &rowBatcher{input: in, rows: table.NewReader(lines, f.column, f.MaxLine)}
	}
	return &lineBatcher{input: in, lines: lines, keepEnds: f.KeepEnds}
}

func (f *Filter) batchSize() int { return cmp.Or(f.BatchSize, batchSize) }

func (f *Filter) runSerial(ctx context.Context, dst io.Writer, in batcher) (int, error) {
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
	if len(b.text) > largeBatch {
		defer gc.Tighten()()
	}
	from, lines := 0, b.lines
	if f.endsLong(b) {
		lines = lines[:len(lines)-1]
	}
	for i, line := range lines {
		if line.err != nil {
			f.answer(ctx, b, from, i)
			f.fail(b, i, line.err)
			from = i + 1
		}
	}
	f.answer(ctx, b, from, len(lines))
	if b.unended {
		b.out = bytes.TrimSuffix(b.out, []byte("\n"))
	}
}

// answer converts a range of the lines of b, all of which could be read.
func (f *Filter) answer(ctx context.Context, b *batch, from, to int) {
	if from == to || ctx.Err() != nil {
		return
	}
	text := b.view(b.lines[from].start, b.lines[to-1].end)
	var out []byte
	reported := len(b.bad)
	convert := func() (err error) {
		switch {
		case f.Convert == nil:
			buf := bytes.NewBuffer(b.out)
			for i := from; i < to && err == nil; i++ {
				err = f.writeLine(ctx, buf, b, i)
			}
			out = buf.Bytes()
		case f.Document != nil:
			out, err = f.ConvertParsed(ctx, b.out, b.parsed[from:to])
		default:
			out, err = f.Convert(ctx, b.out, text)
		}
		return err
	}
	err := f.inTurn(ctx, len(text), convert)
	if err == nil {
		b.out = out
		return
	}
	if b.bad = b.bad[:reported]; to-from == 1 {
		f.fail(b, from, err)
		return
	}
	for i := from; i < to; i++ {
		f.answer(ctx, b, i, i+1)
	}
}

func (f *Filter) inTurn(ctx context.Context, size int, convert func() error) error {
	if f.InTurn == nil {
		return convert()
	}
	return f.InTurn(ctx, size, convert)
}

func (f *Filter) fail(b *batch, i int, err error) {
	bad := &LineError{b.lines[i].number, err}
	if b.bad = append(b.bad, bad); f.Substitute != nil {
		b.out = f.Substitute(b.out, bad)
	}
	b.out = append(b.out, '\n')
}

func (f *Filter) send(dst io.Writer, b *batch) (err error) {
	out := b.out
	if f.KeepEncoding {
		if out, err = b.encoding.EncodeHTML(out); err != nil {
			return err
		}
	}
	_, err = dst.Write(out)
	return err
}

// report hands over the failures of b.
func (f *Filter) report(b *batch) {
	for i := 0; f.Report != nil && i < len(b.bad); i++ {
		f.Report(b.bad[i])
	}
	b.bad = b.bad[:0]
}

// deliver writes a converted batch and returns its number of lines.
func (f *Filter) deliver(ctx context.Context, dst io.Writer, b *batch) (int, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	f.report(b)
	if err := f.send(dst, b); err != nil {
		return 0, err
	}
	if len(b.text) > largeBatch {
		b.out = nil
	}
	if f.endsLong(b) {
		if err := f.deliverLong(ctx, dst, b); err != nil {
			return len(b.lines) - 1, err
		}
	}
	return len(b.lines), nil
}
