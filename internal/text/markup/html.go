package markup

import (
	"strings"

	"golang.org/x/net/html/atom"
)

// page is the parser of HTML and XHTML.
type page struct {
	lenient
	tags     tagScanner
	elements elements
}

func (p *page) parse(b *builder) *Error {
	for at := 0; at < len(b.line); {
		start := at
		if !p.tags.inside() {
			start += nextTag(b.line[at:])
			if b.flow(at, start); start == len(b.line) {
				break
			}
		}
		var t tag
		t, at = p.tags.scan(b.line, start)
		p.elements.apply(b, t, start, at)
	}
	return nil
}

func (p *page) join(b *builder, size int) {
	if !p.tags.inside() {
		b.wrap(size)
	}
}

// nextTag returns the offset of the first tag of s, or len(s).
func nextTag(s string) int {
	for at := 0; ; at++ {
		i := strings.IndexByte(s[at:], '<')
		if i < 0 {
			return len(s)
		}
		if at += i; startsTag(s[at:]) {
			return at
		}
	}
}

// role is what an element does to the speech.
type role uint8

const (
	inline   role = iota // nothing
	block                // a pause on either side
	rawText              // it is not read, and holds no tags
	hidden               // it is not read
	metadata             // it may be part of the head
	foreign              // it is read, but a browser would show no ruby in it
)

func roleOf(name atom.Atom) role {
	switch name {
	case atom.Address, atom.Article, atom.Aside, atom.Blockquote, atom.Body, atom.Br, atom.Button, atom.Caption, atom.Center, atom.Dd,
		atom.Details, atom.Dialog, atom.Div, atom.Dl, atom.Dt, atom.Fieldset, atom.Figcaption, atom.Figure, atom.Footer,
		atom.Form, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Header, atom.Hgroup, atom.Hr, atom.Legend,
		atom.Li, atom.Main, atom.Menu, atom.Nav, atom.Ol, atom.Optgroup, atom.Option, atom.P, atom.Section, atom.Summary,
		atom.Table, atom.Td, atom.Th, atom.Tr, atom.Ul:
		return block
	case atom.Script, atom.Style, atom.Title, atom.Textarea, atom.Iframe, atom.Noembed, atom.Noframes, atom.Xmp:
		return rawText
	case atom.Pre, atom.Template, atom.Annotation, atom.AnnotationXml, atom.Audio, atom.Video:
		return hidden
	case atom.Head, atom.Base, atom.Link, atom.Meta, atom.Noscript:
		return metadata
	case atom.Svg, atom.Math, atom.Select, atom.Datalist:
		return foreign
	}
	return inline
}

// elements follows the open elements that matter, by counts and not by a stack.
type elements struct {
	head            bool
	hidden, foreign int

	ruby       bool
	annotation atom.Atom // rt or rp, while one is open
	// base is where the base of the ruby starts in the plain text, if that is still
	// the Text of this number.
	base, text int
}

// apply acts on a tag at b.line[start:end].
func (e *elements) apply(b *builder, t tag, start, end int) {
	if t.name == 0 {
		return
	}
	depth := func(n int) int {
		if t.open {
			n++
		}
		if t.close {
			n--
		}
		return max(n, 0)
	}
	r := roleOf(t.name)
	switch {
	case t.name == atom.Head:
		e.head = !t.close
	case r == hidden:
		e.hidden = depth(e.hidden)
	case r == foreign:
		e.foreign = depth(e.foreign)
	case r == block && t.name != atom.Br:
		e.endRuby(b)
	case t.name == atom.Ruby:
		e.endRuby(b)
		e.ruby, e.base, e.text = !t.close, len(b.plain), b.taken
	case e.ruby && (t.name == atom.Rt || t.name == atom.Rp || t.name == atom.Rb):
		if e.endAnnotation(b); !t.close && t.name != atom.Rb {
			e.annotation = t.name
		}
	}
	if t.open && (r == inline || r == block || t.name == atom.Pre) {
		e.head = false // its end tag is optional
	}
	if t.name == atom.Pre {
		b.part(pauseGap, start, end)
	}
	if e.direct(b); r == block {
		b.part(pauseGap, start, end)
	}
}

// direct tells b where text now goes.
func (e *elements) direct(b *builder) {
	switch b.sealed = e.ruby || e.foreign > 0; {
	case e.head || e.hidden > 0 || e.annotation == atom.Rp:
		b.sink = muted
	case e.annotation == atom.Rt:
		b.sink = captured
	default:
		b.sink = spoken
	}
}

func (e *elements) endAnnotation(b *builder) {
	if e.annotation == atom.Rt {
		if e.text == b.taken {
			b.hint(e.base, Hint{Reading: kana(string(b.capture)), Ruby: true})
		}
		e.base, e.text, b.capture = len(b.plain), b.taken, b.capture[:0]
	}
	e.annotation = 0
}

// endRuby closes the ruby element, if one is open.
func (e *elements) endRuby(b *builder) {
	e.endAnnotation(b)
	e.ruby = false
	e.direct(b)
}
