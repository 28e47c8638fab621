package textenc

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// FragmentReader reads text as UTF-8 as soon as it arrives, without waiting for the ends
// of lines. Only a legacy encoding that has to be detected is read in whole lines.
type FragmentReader struct {
	lines   *LineReader
	decoder transform.Transformer // of a legacy encoding, which may have a state within a line
	out     []byte

	begun        bool // a part of the line has been returned
	bytes, runes int  // of that
	skipping     bool // the rest of a bad line
}

// NewFragmentReader reads r in enc. maxLine is as for [NewLineReader], but bounds only the lines that are read whole.
func NewFragmentReader(r io.Reader, enc Encoding, maxLine int) *FragmentReader {
	return &FragmentReader{lines: NewLineReader(r, enc, maxLine)}
}

// Skip drops the rest of the current line, which has not ended.
func (f *FragmentReader) Skip() { f.skipping = true }

// Next returns whole characters of the current line, which are overwritten by the next call, and whether
// they end it. A CR before the line feed may be among them. Unless wait is set, it returns nothing rather than
// wait for input. A [*LineError] stands for the rest of a line, after the text that comes with it; its Line is not set.
// Any other error is final.
func (f *FragmentReader) Next(wait bool) (text []byte, ended bool, err error) {
	l := f.lines
	if !l.begun {
		l.begin()
	}
	for {
		raw, unit := l.buf[l.start:], len(l.codec.newline)
		if i := l.codec.indexNewline(raw); i >= 0 {
			raw, ended = raw[:i], true
		} else if l.err != nil {
			if !errors.Is(l.err, io.EOF) && len(raw) == 0 || len(raw) == 0 && !f.begun {
				return nil, false, l.err
			}
			ended, unit = errors.Is(l.err, io.EOF), 0
		}
		used, bad := len(raw)-len(raw)%max(unit, 1), false
		if !f.skipping {
			size := f.decodable(raw)
			if size == 0 && len(raw) > 0 && (ended || l.guessed && wait || l.maxLine > 0 && len(raw) > l.maxLine) {
				if !wait && !ended {
					return nil, false, nil
				}
				f.begun, f.bytes, f.runes = false, 0, 0
				text, err = l.Next()
				return text, true, err
			}
			ended = ended && size == len(raw)
			text, used, bad = f.decode(raw[:size], ended)
		}
		f.begun, f.bytes, f.runes = f.begun || used > 0, f.bytes+len(text), f.runes+utf8.RuneCount(text)
		switch l.start += used; {
		case bad:
			f.skipping = true
			return text, true, &LineError{Err: l.codec.invalidAfter(f.bytes, f.runes)}
		case ended:
			l.start += unit
			skipped := f.skipping
			if *f = (FragmentReader{lines: l, out: f.out}); !skipped {
				return text, true, nil
			}
			ended = false
		case len(text) > 0 || !wait:
			return text, false, nil
		case l.err != nil:
			return nil, false, l.err
		default:
			l.fill()
		}
	}
}

// decodable returns how much of raw, the unread part of a line, is in a known encoding.
func (f *FragmentReader) decodable(raw []byte) int {
	l := f.lines
	if l.guessed {
		return 0
	}
	ascii := bytes.IndexFunc(raw, func(r rune) bool { return r >= utf8.RuneSelf || r == 0x1B })
	if l.settled || ascii < 0 {
		return len(raw)
	}
	// Legacy text hardly ever starts with valid UTF-8 of several characters, one of them long.
	count, long := 0, false
	for rest := raw[ascii:]; len(rest) > 0 && !l.settled; {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 || r == 0x1B {
			break
		}
		count, long, rest = count+1, long || size > 2, rest[size:]
		l.settled = count > 1 && long
	}
	if l.settled {
		return len(raw)
	}
	return ascii
}

// decode converts the whole characters that raw starts with, up to the first that is bad.
// If raw is complete, a character that is cut short is bad too.
func (f *FragmentReader) decode(raw []byte, complete bool) (text []byte, used int, bad bool) {
	c := f.lines.codec
	if c.legacy != nil {
		if f.decoder == nil {
			f.decoder = c.legacy.NewDecoder()
		}
		f.out = slices.Grow(f.out[:0], 3*len(raw)+utf8.UTFMax)
		n, used, _ := f.decoder.Transform(f.out[:cap(f.out)], raw, complete) // it fails only on a character that is cut short
		if i := bytes.IndexAny(f.out[:n], "\uFFFD\u0080"); i >= 0 {
			return f.out[:i], used, true
		}
		return f.out[:n], used, false
	}
	if !complete {
		raw = raw[:c.wholeCharacters(raw)]
	}
	text, at := c.decode(raw)
	if at >= 0 {
		return text[:at], len(raw), true
	}
	return text, len(raw), false
}

// wholeCharacters returns the length of raw, in a form of Unicode, without a last character that is cut short.
func (c *codec) wholeCharacters(raw []byte) int {
	n, unit := len(raw), len(c.newline)
	if unit > 1 {
		if n -= n % unit; unit == 2 && n > 0 && c.order.Uint16(raw[n-unit:])>>10 == 0xD800>>10 {
			n -= unit
		}
		return n
	}
	for i := n - 1; i >= max(0, n-utf8.UTFMax+1); i-- {
		if utf8.RuneStart(raw[i]) && !utf8.FullRune(raw[i:]) {
			return i
		}
	}
	return n
}
