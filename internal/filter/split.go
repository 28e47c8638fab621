package filter

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// readSize is the most that is asked of the input at a time: what a pipe holds.
const readSize = 64 << 10

// splitter cuts a stream into batches of whole lines.
type splitter struct {
	src     io.Reader
	maxLine int
	buf     []byte // read but not yet handed out
	store   []byte // the array under buf
	scanned int    // leading bytes of buf known to hold no line feed
	line    int    // number of the next line
	err     error  // what ended the input
}

func newSplitter(src io.Reader, maxLine int) *splitter {
	return &splitter{src: src, maxLine: maxLine, line: 1}
}

// next fills b with the next lines. It reads only when it holds no whole line.
func (s *splitter) next(b *batch) bool {
	b.text, b.tooLong, b.first = "", false, s.line
	for {
		end := bytes.IndexByte(s.buf[s.scanned:], '\n')
		switch {
		case end >= 0:
			s.take(b, s.scanned+end+1)
			return true
		case errors.Is(s.err, io.EOF) && (len(s.buf) > 0 || b.tooLong):
			s.take(b, len(s.buf))
			return true
		case s.err != nil:
			return false // a line that an error cut short is not a line
		case b.tooLong || len(s.buf)-len("\r") > s.maxLine:
			b.tooLong, s.buf = true, s.buf[:0]
		}
		s.scanned = len(s.buf)
		s.fill()
	}
}

// take hands out the first line, n bytes long, and with it the whole lines that
// follow, as far as they are sure to be within the limit.
func (s *splitter) take(b *batch, n int) {
	line := bytes.TrimSuffix(bytes.TrimSuffix(s.buf[:n], []byte{'\n'}), []byte{'\r'})
	s.line++
	if b.tooLong = b.tooLong || len(line) > s.maxLine; !b.tooLong {
		rest := s.buf[n:]
		rest = rest[:min(len(rest), s.maxLine)]
		rest = rest[:bytes.LastIndexByte(rest, '\n')+1]
		s.line += bytes.Count(rest, []byte{'\n'})
		n += len(rest)
		b.text = string(s.buf[:n])
	}
	s.buf, s.scanned = s.buf[n:], 0
}

// fill reads once, after moving what is left to the front of the store.
func (s *splitter) fill() {
	if cap(s.buf) != cap(s.store) {
		s.buf = append(s.store[:0], s.buf...)
	}
	held := len(s.buf)
	s.store = slices.Grow(s.buf, readSize)
	var n int
	n, s.err = s.src.Read(s.store[held : held+readSize])
	s.buf = s.store[:held+n]
}

// failure returns the error that ended the input, unless that was its end.
func (s *splitter) failure() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}
