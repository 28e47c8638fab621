// Package jsonout writes indented JSON piece by piece, so that a large file can
// be dumped without holding it as a tree.
package jsonout

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode/utf8"
)

// margin is the widest indent. Deeper levels share it, or nesting alone would
// multiply the size of the output.
const margin = "\n                                "

// Writer writes one JSON value. Write errors are kept for Close.
type Writer struct {
	w        *bufio.Writer
	closers  []byte // of the open containers
	empty    bool   // the innermost container has no item yet
	afterKey bool
}

// New returns a Writer on w.
func New(w io.Writer) *Writer { return &Writer{w: bufio.NewWriterSize(w, 64<<10)} }

// Close ends the line, flushes, and returns the first write error.
func (j *Writer) Close() error {
	j.put("\n")
	return j.w.Flush()
}

func (j *Writer) put(s string) { _, _ = j.w.WriteString(s) } // bufio keeps the error

func (j *Writer) newline() { j.put(margin[:min(1+2*len(j.closers), len(margin))]) }

func (j *Writer) startItem() {
	if !j.afterKey && len(j.closers) > 0 {
		if !j.empty {
			j.put(",")
		}
		j.newline()
	}
	j.empty, j.afterKey = false, false
}

func (j *Writer) begin(opener string, closer byte) {
	j.Literal(opener)
	j.closers = append(j.closers, closer)
	j.empty = true
}

// Object opens an object.
func (j *Writer) Object() { j.begin("{", '}') }

// Array opens an array.
func (j *Writer) Array() { j.begin("[", ']') }

// InObject reports whether the innermost open container is an object.
func (j *Writer) InObject() bool { return bytes.HasSuffix(j.closers, []byte("}")) }

// End closes the innermost container.
func (j *Writer) End() {
	last := len(j.closers) - 1
	closer := j.closers[last]
	j.closers = j.closers[:last]
	if !j.empty {
		j.newline()
	}
	_ = j.w.WriteByte(closer)
	j.empty = false
}

// Key writes the name of the next member.
func (j *Writer) Key(name string) {
	j.String(name)
	j.put(": ")
	j.afterKey = true
}

// Literal writes text that is JSON already.
func (j *Writer) Literal(text string) {
	j.startItem()
	j.put(text)
}

// Null writes null.
func (j *Writer) Null() { j.Literal("null") }

// Bool writes true or false.
func (j *Writer) Bool(b bool) { j.Literal(strconv.FormatBool(b)) }

// Int writes n exactly.
func (j *Writer) Int(n int64) { j.Literal(strconv.FormatInt(n, 10)) }

// Uint writes n exactly.
func (j *Writer) Uint(n uint64) { j.Literal(strconv.FormatUint(n, 10)) }

// Float writes f with a point or an exponent. JSON has no NaN and no infinity:
// they become null.
func (j *Writer) Float(f float64) {
	switch abs := math.Abs(f); {
	case math.IsNaN(f) || math.IsInf(f, 0):
		j.Null()
	case abs != 0 && (abs < 1e-5 || abs >= 1e16):
		j.Literal(strconv.FormatFloat(f, 'e', -1, 64))
	case f == math.Trunc(f):
		j.Literal(strconv.FormatFloat(f, 'f', 1, 64))
	default:
		j.Literal(strconv.FormatFloat(f, 'f', -1, 64))
	}
}

// String writes s, with control characters escaped so that a terminal does not
// obey them. A byte XX that is not UTF-8 becomes \udcXX, which loses nothing.
func (j *Writer) String(s string) {
	j.Literal(`"`)
	done := 0
	for i := 0; i < len(s); {
		r, n := utf8.DecodeRuneInString(s[i:])
		var escape string
		switch {
		case r == '"' || r == '\\':
			escape = `\` + s[i:i+1]
		case r == '\n':
			escape = `\n`
		case r == '\t':
			escape = `\t`
		case r < 0x20 || 0x7F <= r && r < 0xA0:
			escape = fmt.Sprintf(`\u%04x`, r)
		case r == utf8.RuneError && n == 1:
			escape = fmt.Sprintf(`\udc%02x`, s[i])
		}
		if escape != "" {
			j.put(s[done:i])
			j.put(escape)
			done = i + n
		}
		i += n
	}
	j.put(s[done:])
	j.put(`"`)
}
