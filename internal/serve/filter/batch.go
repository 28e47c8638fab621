package filter

import (
	"errors"
	"io"

	"github.com/jpserve/jpserve/internal/text/textenc"
)

// A batch is closed once it has this many bytes, or this many lines. It takes a few
// milliseconds, so that jobs end together and the scheduler need not interrupt one.
const (
	batchSize  = 16 << 10
	batchLines = 4096
)

// batch is some lines and, once converted, their answers.
type batch struct {
	text  []byte // the lines, each with a line feed
	lines []line
	first int // number of the first line
	out   []byte
	bad   []*LineError
}

type line struct {
	start, end int   // in batch.text
	err        error // why it could not be read
}

// batcher cuts a stream into batches.
type batcher struct {
	lines   *textenc.LineReader
	maxLine int
	count   int   // of the lines handed out
	err     error // what ended the input
}

// next fills b with the next lines. It waits for the first alone.
func (in *batcher) next(b *batch) bool {
	b.text, b.lines, b.first = b.text[:0], b.lines[:0], in.count+1
	for in.err == nil && len(b.text) < batchSize && len(b.lines) < batchLines && (len(b.lines) == 0 || in.lines.Ready()) {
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
		if start > batchSize/16 && cap(b.text) < batchSize {
			// Growing by steps would touch several times the memory.
			b.text, b.out = append(make([]byte, 0, batchSize*9/8), b.text...), make([]byte, 0, 2*batchSize)
		}
		b.text = append(append(b.text, text...), '\n')
		b.lines = append(b.lines, line{start, len(b.text), err})
	}
	in.count += len(b.lines)
	return len(b.lines) > 0
}

// failure returns the error that ended the input, unless that was its end.
func (in *batcher) failure() error {
	if errors.Is(in.err, io.EOF) {
		return nil
	}
	return in.err
}
