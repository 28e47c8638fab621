package markup

import (
	"bytes"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// This file deals with the numbers that HTML sets beside the text: exponents, and the marks of
// notes and of printed pages. Read as they stand, they would run into a number before them.

// noteMark follows the element that holds the mark of a note or a page, which is not read.
type noteMark struct {
	name  atom.Atom
	depth int  // of the elements of that name, from the mark's own
	inSup bool // a link there is the mark of a note
}

// apply acts on any tag, which has the role r.
func (m *noteMark) apply(b *builder, t tag, r role) {
	switch {
	case r == block:
		*m, b.raised = noteMark{}, false
	case t.open && t.close:
	case m.depth == 0 && t.open && (t.isMark || t.name == atom.A && m.inSup):
		m.name, m.depth = t.name, 1
	case m.depth > 0 && t.name == m.name && t.open:
		m.depth++
	case m.depth > 0 && t.name == m.name:
		m.depth--
	case t.name == atom.Sup:
		if m.inSup && t.close { // with any link that is left open in it
			m.depth = 0
		}
		m.inSup = t.open && m.depth == 0
		last := byteAt(b.text(), len(b.plain)-1)
		b.raised = m.inSup && b.gap == noGap && (cjk.IsAlnum(last) || last == ')')
	}
}

// isMark reads the attributes of an inline element, in which EPUB and ARIA say that it is such a mark.
func isMark(z *html.Tokenizer) bool {
	for more := true; more; {
		var key, value []byte
		if key, value, more = z.TagAttr(); string(key) != "epub:type" && string(key) != "role" {
			continue
		}
		if bytes.Contains(value, []byte("noteref")) || bytes.Contains(value, []byte("pagebreak")) {
			return true
		}
	}
	return false
}

var superscripts = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")

// exponent returns the content of a sup element as plain text writes a power, or "" if it is no whole number.
func exponent(text string) string {
	digits := strings.TrimLeft(text, "-−")
	switch {
	case run(digits, cjk.IsDigit) < len(digits):
		return ""
	case digits != text:
		return "^-" + digits
	}
	return strings.Map(func(r rune) rune { return superscripts[r-'0'] }, digits)
}
