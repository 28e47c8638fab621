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
	inCDATA  bool // XHTML has it, and its content is text
}

func (p *page) parse(b *builder) *Error {
	for at := 0; at < len(b.line); {
		if p.inCDATA {
			at = p.characterData(b, at)
			continue
		}
		start := at
		if !p.tags.inside() {
			start += nextTag(b.line[at:])
			if b.flow(at, start); start == len(b.line) {
				break
			}
			if strings.HasPrefix(b.line[start:], cdata) {
				p.inCDATA, at = true, start+len(cdata)
				continue
			}
		}
		var t tag
		t, at = p.tags.scan(b.line, start)
		p.elements.apply(b, t, start, at)
	}
	return nil
}

// characterData reads CDATA from b.line[at] to its end or the line's, and returns where it stopped.
func (p *page) characterData(b *builder, at int) int {
	text, rest, closed := strings.Cut(b.line[at:], "]]>")
	b.sealed = true
	b.words(at, at+len(text))
	p.elements.direct(b)
	p.inCDATA = !closed
	return len(b.line) - len(rest)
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
	inline  role = iota // nothing
	block               // a pause on either side
	rawText             // it is not read, and holds no tags
	hidden              // it is not read
	foreign             // it is read, but is code, or a browser would show no ruby in it
)

// roleOf has no role for head: what it may hold has its own, and any other text ends it.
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
	case atom.Pre, atom.Template, atom.Annotation, atom.AnnotationXml, atom.Audio, atom.Video, atom.Desc:
		return hidden
	case atom.Svg, atom.Math, atom.Select, atom.Datalist, atom.Code, atom.Kbd, atom.Samp:
		return foreign
	}
	return inline
}

// elements follows the open elements that matter, by counts and not by a stack.
type elements struct {
	hidden, foreign int
	blocks          int // those opened inside the hidden ones
	ruby            ruby
	mark            noteMark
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
	e.mark.apply(b, t, r)
	switch {
	case r == hidden:
		if t.name == atom.Pre {
			e.ruby.close(b, start)
		}
		if e.hidden = depth(e.hidden); e.hidden == 0 {
			e.blocks = 0
		}
	case r == foreign:
		e.foreign = depth(e.foreign)
	case t.name == atom.Br || t.name == atom.Hr:
	case r == block && e.hidden > 0:
		if !t.open && e.blocks == 0 { // it closes what was left open inside it
			e.hidden = 0
		}
		e.blocks = depth(e.blocks)
	case e.hidden > 0:
	case r == block:
		e.ruby.close(b, start)
	case t.name == atom.Ruby || isRubyPart(t.name):
		e.ruby.apply(b, t, start, end)
	case t.name == atom.Img:
		if e.ruby.image(b); t.glyph != missing || len(e.ruby.open) == 0 {
			b.put(start, end, t.glyph)
		}
	default:
		e.ruby.inline(b, t, start)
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
	if b.sealed, b.sink = len(e.ruby.open) > 0 || e.foreign > 0, e.ruby.sink(); e.hidden > 0 || e.mark.depth > 0 {
		b.sink = muted
	}
}

// endRuby closes the ruby elements, and any mark, that are open at the start of the line.
func (e *elements) endRuby(b *builder) {
	e.ruby.close(b, 0)
	e.mark, b.raised = noteMark{}, false
	e.direct(b)
}
