package filter

import (
	"cmp"
	"errors"
	"io"
	"unsafe"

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
	unended  bool             // the last line had no line end, and its answer gets none
	first    int              // number of the first line
	encoding textenc.Encoding // of the input, as far as its lines have shown
	out      []byte
	bad      []*LineError
}

// view returns a part of b.text, which is valid until b is filled again.
func (b *batch) view(start, end int) string {
	return unsafe.String(unsafe.SliceData(b.text[start:]), end-start)
}

type line struct {
	start, end int   // in batch.text
	err        error // why it could not be read
}

// batcher cuts a stream into batches.
type batcher struct {
	lines    *textenc.LineReader
	size     int // at which a batch is closed
	maxLine  int
	document *phoneme.Document
	keepEnds bool
	count    int   // of the lines handed out
	err      error // what ended the input
}

// next fills b with the next lines. It waits for the first alone.
func (in *batcher) next(b *batch) bool {
	b.text, b.lines, b.first = b.text[:0], b.lines[:0], in.count+1
	for in.err == nil && len(b.text) < in.size && len(b.lines) < batchLines && (len(b.lines) == 0 || in.lines.Ready()) {
		text, err := in.lines.Next()
		if err != nil {
			bad, ok := errors.AsType[*textenc.LineError](err)
			if !ok {
				in.err = err
				break
			}
			if err = bad.Err; errors.Is(err, textenc.ErrTooLong) {
				err = &TooLongError{in.maxLine}
			}
		}
		start := len(b.text)
		if start > in.size/16 && cap(b.text) < in.size {
			// Growing by steps would touch several times the memory.
			b.text, b.out = append(make([]byte, 0, in.size*9/8), b.text...), make([]byte, 0, 2*in.size)
		}
		if in.keepEnds && err == nil {
			text, b.unended = in.lines.Framed(text), !in.lines.Ended()
		}
		b.text = append(append(b.text, text...), '\n')
		b.lines = append(b.lines, line{start, len(b.text), err})
	}
	in.count += len(b.lines)
	b.encoding = in.lines.Encoding()
	if in.document != nil {
		in.parse(b)
	}
	return len(b.lines) > 0
}

// parse passes the lines of b through the document. That has to go in order, so it is
// done here, and not by the jobs.
func (in *batcher) parse(b *batch) {
	b.parsed = b.parsed[:0]
	for i := range b.lines {
		line := &b.lines[i]
		parsed, err := in.document.Next(b.view(line.start, line.end-1))
		b.parsed, line.err = append(b.parsed, parsed), cmp.Or(line.err, err)
	}
}

// failure returns the error that ended the input, unless that was its end.
func (in *batcher) failure() error {
	if errors.Is(in.err, io.EOF) {
		return nil
	}
	return in.err
}
