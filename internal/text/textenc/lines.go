package textenc

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"
)

const readSize = 64 << 10

// LineReader reads lines of text as UTF-8. It never waits for input beyond the
// line that it returns, so it suits a coprocess.
//
// With Auto, the first line that is not plain ASCII settles the encoding, helped by whatever
// has arrived after it and by the charset that a page declares. A damaged or ambiguous line settles nothing.
type LineReader struct {
	src     io.Reader
	err     error // of src
	maxLine int
	buf     []byte
	start   int // of the unread part of buf
	line    int
	// Whether the input had a byte-order mark, and the last line a CR and a line feed.
	marked, returned, ended bool

	begun    bool
	codec    *codec
	settled  bool
	guessed  bool   // codec is a legacy encoding that was detected
	attempts int    // at detection
	head     []byte // the start of the input, until the encoding is settled
}

// NewLineReader reads r in enc. A line of more than maxLine bytes, as they are
// sent and without its ending, is an error; 0 sets no limit.
func NewLineReader(r io.Reader, enc Encoding, maxLine int) *LineReader {
	l := &LineReader{src: r, maxLine: maxLine, codec: enc.codec(), settled: true}
	if l.codec == nil {
		l.codec, l.settled = UTF8.codec(), false
	}
	return l
}

// Encoding returns the encoding in use, which is UTF8 until another is detected.
func (l *LineReader) Encoding() Encoding { return l.codec.name }

// Ready reports whether Next can return without waiting for input. A filter
// should flush its output when it is false.
func (l *LineReader) Ready() bool {
	return l.err != nil || l.codec.indexNewline(l.buf[l.start:]) >= 0
}

// Next returns the next line without its LF or CRLF; it is valid UTF-8, and is
// overwritten by the next call. A [*LineError] stands for exactly one line, and
// reading may go on. Any other error is final: io.EOF, or that of the source.
func (l *LineReader) Next() ([]byte, error) {
	if !l.begun {
		l.begin()
	}
	raw, tooLong, err := l.cut()
	if err != nil {
		return nil, err
	}
	l.line++
	if tooLong {
		return nil, &LineError{l.line, fmt.Errorf("%w: the limit is %d bytes", ErrTooLong, l.maxLine)}
	}
	text, err := l.decode(raw)
	if err != nil {
		return nil, &LineError{l.line, err}
	}
	return text, nil
}

// Framed returns line, the last that Next returned, with the byte-order mark before it
// and the CR after it, if it had them.
func (l *LineReader) Framed(line []byte) []byte {
	if l.marked && l.line == 1 {
		line = append([]byte("\uFEFF"), line...)
	}
	if l.returned {
		line = append(slices.Clip(line), '\r')
	}
	return line
}

// Ended reports whether a line feed ended the last line.
func (l *LineReader) Ended() bool { return l.ended }

// begin looks for a byte-order mark, and for UTF-16 without one.
func (l *LineReader) begin() {
	l.begun = true
	for l.err == nil && mayStartMark(l.buf) {
		l.fill()
	}
	if c := byMark(l.buf); c != nil {
		l.codec, l.settled, l.start = c, true, len(c.bom)
		l.marked = true
	} else if !l.settled {
		if c := detectWide(l.buf); c != nil {
			l.codec, l.settled = c, true
		}
	}
}

// fill reads once.
func (l *LineReader) fill() {
	if l.start > 0 {
		l.buf, l.start = l.buf[:copy(l.buf, l.buf[l.start:])], 0
	}
	if cap(l.buf)-len(l.buf) < readSize/2 {
		// Unlike append, make leaves new memory untouched, and a short input never needs most of it.
		l.buf = append(make([]byte, 0, len(l.buf)+max(len(l.buf), readSize)), l.buf...)
	}
	var n int
	n, l.err = l.src.Read(l.buf[len(l.buf):cap(l.buf)])
	l.buf = l.buf[:len(l.buf)+n]
}

// cut takes the next line from the input. It keeps no more of a long line than the limit.
func (l *LineReader) cut() (raw []byte, tooLong bool, err error) {
	unit := len(l.codec.newline)
	for searched := 0; ; l.fill() {
		rest := l.buf[l.start:]
		if i := l.codec.indexNewline(rest[searched:]); i >= 0 {
			raw = rest[:searched+i]
			l.start += len(raw) + unit
			l.ended = true
			break
		}
		if l.err != nil {
			if !errors.Is(l.err, io.EOF) || len(rest) == 0 && !tooLong {
				return nil, false, l.err
			}
			raw, l.start, l.ended = rest, len(l.buf), false
			break
		}
		searched = len(rest) - len(rest)%unit
		if l.maxLine > 0 && searched-unit > l.maxLine {
			l.start, searched, tooLong = l.start+searched, 0, true
		}
	}
	size := len(raw)
	raw = l.trimReturn(raw)
	l.returned = len(raw) < size
	return raw, tooLong || l.maxLine > 0 && len(raw) > l.maxLine, nil
}

// trimReturn removes a final CR, which is encoded like LF but for one byte.
func (l *LineReader) trimReturn(raw []byte) []byte {
	newline := l.codec.newline
	last := len(raw) - len(newline)
	if last < 0 || len(raw)%len(newline) != 0 {
		return raw
	}
	for i, b := range raw[last:] {
		if b != newline[i]/'\n'*'\r' {
			return raw
		}
	}
	return raw[:last]
}

// decode converts a line that cut has just returned.
func (l *LineReader) decode(raw []byte) ([]byte, error) {
	if !l.settled {
		if err := l.settle(raw); err != nil {
			return nil, err
		}
	}
	if l.guessed && l.codec.isStrayUTF8(raw) {
		return raw, nil
	}
	text, bad := l.codec.decode(raw)
	if bad >= 0 {
		return nil, l.codec.invalid(text[:bad])
	}
	return text, nil
}

// settle detects the encoding, if the line shows it.
func (l *LineReader) settle(raw []byte) error {
	if free := headSize - len(l.head); free > 0 {
		l.head = append(append(l.head, raw[:min(len(raw), free)]...), '\n')
	}
	i := firstTelling(raw)
	if i < 0 {
		return nil
	}
	sample := raw[i:]
	if l.attempts == 0 && bytes.IndexByte(l.head, '<') >= 0 {
		if c := declared(slices.Concat(l.head, l.ahead()), l.withAhead(sample)); c != nil {
			l.codec, l.settled, l.guessed = c, true, true
			return nil
		}
	}
	if utf8.Valid(sample) && !isKanjiEscape(sample) && !l.inDoubt(sample) {
		l.settled = true
		return nil
	}
	// Looking ahead at every one of many bad lines would cost too much.
	if l.attempts++; l.attempts <= 4 {
		sample = l.withAhead(sample)
	}
	c, err := detectLegacy(sample)
	if c != nil {
		l.codec, l.settled, l.guessed = c, true, true
	}
	if utf8.Valid(raw) {
		return nil
	}
	return err
}

// ahead returns some of the whole lines that have arrived after the current one.
func (l *LineReader) ahead() []byte {
	ahead := l.buf[l.start:min(len(l.buf), l.start+sampleSize)]
	return ahead[:bytes.LastIndexByte(ahead, '\n')+1]
}

func (l *LineReader) withAhead(line []byte) []byte {
	return slices.Concat(line[:min(len(line), sampleSize)], []byte("\n"), l.ahead())
}

// inDoubt reports whether a valid line may be UTF-8 by chance: some EUC-JP kanji
// are valid two-byte sequences, and what has arrived after the line is not UTF-8.
func (l *LineReader) inDoubt(line []byte) bool {
	return !slices.ContainsFunc(line, func(b byte) bool { return b >= 0xE0 }) && !utf8.Valid(l.ahead())
}

// Decode returns a whole text in UTF-8, without its byte-order mark, and the
// encoding that it was in. Line endings are kept. Its error is a [*LineError].
func Decode(b []byte, enc Encoding) (string, Encoding, error) {
	c, guessed := byMark(b), false
	if c != nil {
		b = b[len(c.bom):]
	} else if c = enc.codec(); c == nil {
		c = detectWide(b)
	}
	if c == nil && firstTelling(b) >= 0 {
		c = declared(b, b[firstTelling(b):])
		guessed = c != nil
	}
	if c == nil {
		c = UTF8.codec()
		if i := firstTelling(b); i >= 0 && (isKanjiEscape(b[i:]) || !utf8.Valid(b)) {
			legacy, err := detectLegacy(b[i:])
			if err != nil {
				return "", Auto, &LineError{bytes.Count(b[:i], []byte("\n")) + 1, err}
			}
			if legacy != nil {
				c, guessed = legacy, true
			}
		}
	}
	text, bad := c.decodeAll(b, guessed)
	if bad >= 0 {
		before := text[:bad]
		lineStart := bytes.LastIndexByte(before, '\n') + 1
		return "", c.name, &LineError{bytes.Count(before, []byte("\n")) + 1, c.invalid(before[lineStart:])}
	}
	return string(text), c.name, nil
}

// decodeAll is like decode, but under a guessed encoding it lets UTF-8 lines through.
func (c *codec) decodeAll(b []byte, guessed bool) (text []byte, bad int) {
	if !guessed {
		return c.decode(b)
	}
	for line := range bytes.Lines(b) {
		if !c.isStrayUTF8(line) {
			if line, bad = c.decode(line); bad >= 0 {
				return append(text, line...), len(text) + bad
			}
		}
		text = append(text, line...)
	}
	return text, -1
}
