package filter

import (
	"cmp"
	"errors"
	"io"
	"unsafe"

	"github.com/jpserve/jpserve/internal/serve/table"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// By default a batch is closed once it has this many bytes, or this many lines. It takes a few
// milliseconds, so that jobs end together and the scheduler need not interrupt one.
const (
	batchSize  = 16 << 10
	batchLines = 4096
)

// batch is some lines and, once converted, their answers.
type batch struct {
	text     []byte // the lines, each with a line feed
	lines    []line
	parsed   []phoneme.Line   // the same, if there is a document
	rows     []table.Row      // or if they are the cells of a table
	unended  bool             // the last line had no line end, and its answer gets none
	encoding textenc.Encoding // of the input, as far as its lines have shown
	out      []byte
	bad      []*LineError
}

type line struct {
	start, end int   // in batch.text
	number     int   // in the input, from 1
	err        error // why it could not be read
}

func (b *batch) reset() {
	b.text, b.lines, b.parsed, b.rows = b.text[:0], b.lines[:0], b.parsed[:0], b.rows[:0]
}

func (b *batch) add(text []byte, number int, err error) {
	start := len(b.text)
	b.text = append(append(b.text, text...), '\n')
	b.lines = append(b.lines, line{start, len(b.text), number, err})
}

// view returns a part of b.text, which is valid until b is filled again.
func (b *batch) view(start, end int) string {
	return unsafe.String(unsafe.SliceData(b.text[start:]), end-start)
}

// line returns line i, without its line feed.
func (b *batch) line(i int) string { return b.view(b.lines[i].start, b.lines[i].end-1) }

// batcher cuts a stream into batches.
type batcher interface {
	// next fills b with the next lines, if there are any. It waits for the first alone.
	next(b *batch) bool
	// failure returns the error that ended the input, unless that was its end.
	failure() error
}

// input is what all batchers have.
type input struct {
	size     int // at which a batch is closed
	maxLine  int
	document *phoneme.Document
	count    int   // of the lines read
	err      error // what ended the input
}

func (in *input) full(b *batch) bool { return len(b.text) >= in.size || len(b.lines) >= batchLines }

// lineFault returns the cause of a reader's error if that concerns one line. Any other ends the input.
func (in *input) lineFault(err error) error {
	bad, ok := errors.AsType[*textenc.LineError](err)
	switch {
	case !ok:
		in.err = err
		return nil
	case errors.Is(bad.Err, textenc.ErrTooLong):
		return &TooLongError{in.maxLine}
	}
	return bad.Err
}

func (in *input) failure() error {
	if errors.Is(in.err, io.EOF) {
		return nil
	}
	return in.err
}

// lineBatcher takes the lines as they are.
type lineBatcher struct {
	input
	lines    *textenc.LineReader
	keepEnds bool
}

func (in *lineBatcher) next(b *batch) bool {
	b.reset()
	for in.err == nil && !in.full(b) && (len(b.lines) == 0 || in.lines.Ready()) {
		text, err := in.lines.Next()
		if err != nil {
			if err = in.lineFault(err); err == nil {
				break
			}
		}
		if len(b.text) > in.size/16 && cap(b.text) < in.size {
			// Growing by steps would touch several times the memory.
			b.text, b.out = append(make([]byte, 0, in.size*9/8), b.text...), make([]byte, 0, 2*in.size)
		}
		if in.keepEnds && err == nil {
			text, b.unended = in.lines.Framed(text), !in.lines.Ended()
		}
		in.count++
		b.add(text, in.count, err)
	}
	b.encoding = in.lines.Encoding()
	// The document has to be given the lines in order, so that is done here, and not by the jobs.
	for i := 0; in.document != nil && i < len(b.lines); i++ {
		parsed, err := in.document.Next(b.line(i))
		b.parsed, b.lines[i].err = append(b.parsed, parsed), cmp.Or(b.lines[i].err, err)
	}
	return len(b.lines) > 0
}
