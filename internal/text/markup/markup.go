// Package markup takes the text that is to be spoken out of a document. Each markup is
// a parser in a file of its own, which tells a builder of text, readings and pauses.
//
// Every parser takes a line at a time and keeps a bounded state, as a stream has to be
// answered before its next line arrives. A whole text is its lines, put together.
package markup

import (
	"fmt"
	"strings"
)

// parser reads the lines of one document. What it keeps of a line, it copies.
type parser interface {
	// parse reads b.line.
	parse(b *builder) *Error
	// join accounts for the line end that follows, of size bytes, within a whole text.
	join(b *builder, size int)
	// end reports what the document has left open.
	end() *Error
}

// markups lists the parsers, the default first.
var markups = [...]struct {
	name   string
	parser func() parser
}{
	{"plain", func() parser { return plain{} }},
	{"markdown", func() parser { return new(markdown) }},
	{"html", func() parser { return new(page) }},
	{"ssml", func() parser { return new(ssml) }},
	{"aozora", func() parser { return new(aozora) }},
	{"subtitles", func() parser { return new(subtitles) }},
}

// Names returns the name of each markup, the default first.
func Names() (names []string) {
	for _, m := range markups {
		names = append(names, m.name)
	}
	return names
}

// Options are the settings of a [Reader].
type Options struct {
	URLs   URLs
	NoRuby bool // ruby gives no reading; its base is read like any text
	// Commas writes a pause within a line as 、, and one before the line feed that ends a block, for the
	// notation in which only punctuation makes one.
	Commas bool
	// IsFormula reports whether LaTeX will be read as a formula once it is between dollar
	// signs. Any other gets none, as they would be read as money. Nil takes none for one.
	IsFormula func(latex string) bool
}

// Error is a fault in a markup that tolerates none.
type Error struct {
	Line, Column int // from 1; a column counts code points
	Cause        string
}

func (e *Error) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Cause)
}

// Reader reads one document, which is valid UTF-8: whole, or a line at a time.
type Reader struct {
	parser parser
	b      builder
}

// NewReader returns a reader of the markup of that name, or else of the default.
func NewReader(name string, o Options) *Reader {
	r := &Reader{parser: plain{}, b: builder{Options: o}}
	for _, m := range markups {
		if m.name == name {
			r.parser = m.parser()
		}
	}
	return r
}

// Line reads the next line, which has no line feed. Reading may go on after an error.
// The result refers to line, and outlasts later calls.
func (r *Reader) Line(line string) (Text, *Error) {
	r.b.stream = true
	err := r.parse(trimReturns(line), 0)
	return r.b.take(line), err
}

// End reports what is wrong with ending the document after the lines so far.
func (r *Reader) End() *Error { return r.parser.end() }

// Whole reads all of a document.
func (r *Reader) Whole(source string) (Text, *Error) {
	if m, ok := r.parser.(*markdown); ok {
		m.links.defineAll(source)
	}
	at := 0
	for line := range strings.Lines(source) {
		content := trimReturns(strings.TrimSuffix(line, "\n"))
		if err := r.parse(content, at); err != nil {
			return Text{}, err
		}
		r.join(line, len(content), at)
		at += len(line)
	}
	return r.b.take(source), r.End()
}

// trimReturns removes the CR of a CRLF, which a file that was converted twice has twice.
func trimReturns(line string) string { return strings.TrimRight(line, "\r") }

// parse reads what lies between two line feeds, at an offset of the source. In every markup a CR alone ends a line too.
func (r *Reader) parse(text string, at int) *Error {
	if r.b.number == 0 && strings.HasPrefix(text, "\uFEFF") {
		text, at = text[len("\uFEFF"):], at+len("\uFEFF")
	}
	for {
		line, rest, more := strings.Cut(text, "\r")
		if !r.b.continued {
			r.b.number++
		}
		r.b.line, r.b.offset = line, at
		if err := r.parser.parse(&r.b); err != nil || !more {
			return err
		}
		r.join(text[:len(line)+1], len(line), at)
		text, at, r.b.continued, r.b.column = rest, at+len(line)+1, false, 0
	}
}

// join accounts for what follows the content of a line, if anything does.
func (r *Reader) join(line string, content, at int) {
	if content < len(line) {
		r.b.line, r.b.offset = line, at
		r.parser.join(&r.b, len(line)-content)
	}
}

// lenient is part of the parsers for which no document is wrong.
type lenient struct{}

func (lenient) end() *Error { return nil }

// lineByLine is part of the parsers whose line ends are those of the plain text.
type lineByLine struct{ lenient }

func (lineByLine) join(b *builder, size int) { b.newline(size) }

// plain has no markup. It is used for its addresses' sake.
type plain struct{ lenient }

func (plain) parse(b *builder) *Error   { b.copy(0, len(b.line)); return nil }
func (plain) join(b *builder, size int) { b.copy(len(b.line)-size, len(b.line)) }
