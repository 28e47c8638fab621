package markup

import (
	"bytes"
	"cmp"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// tag is an HTML tag. The zero tag stands for what changes nothing, such as a comment.
type tag struct {
	name        atom.Atom
	open, close bool   // <br/> is both
	glyph       string // the character that an img shows, if it is of the class gaiji
	isMark      bool   // it opens the mark of a note or of a printed page
}

// tagScanner finds where HTML's tags and comments end, across lines.
type tagScanner struct {
	// carry is the short start of a token that leaves the tokenizer as the last line did.
	carry string
	raw   atom.Atom // the element, such as script, whose end tag is awaited

	tokenizer *html.Tokenizer
	input     tagInput
}

// tagInput feeds the tokenizer up to one > at a time. It thus stops at the end of a
// token with nothing in hand, and can be used for the next.
type tagInput struct {
	carry, text string
	ended       bool // the tokenizer has asked for more than there is
}

func (in *tagInput) Read(p []byte) (n int, err error) {
	switch {
	case in.carry != "":
		n = copy(p, in.carry)
		in.carry = in.carry[n:]
	case in.text == "":
		in.ended, err = true, io.EOF
	default:
		part := in.text[:min(len(in.text), len(p))]
		if i := strings.IndexByte(part, '>'); i >= 0 {
			part = part[:i+1]
		}
		n = copy(p, part)
		in.text = in.text[n:]
	}
	return n, err
}

// startsTag reports whether s, which starts with <, starts a tag, a comment or a declaration.
func startsTag(s string) bool {
	c := byteAt(s, 1)
	return cjk.IsLetter(c) || c == '!' || c == '?' || c == '/' && len(s) > 2
}

// inside reports whether the last line ended in a token or in raw text.
func (s *tagScanner) inside() bool { return s.carry != "" || s.raw != 0 }

// scan reads a token from line[at], where one starts or s is inside, and returns its end.
func (s *tagScanner) scan(line string, at int) (t tag, end int) {
	if s.raw != 0 {
		if at += endTag(line[at:], s.raw); at == len(line) {
			return tag{}, at
		}
		s.raw = 0
	}
	if s.carry == "" && strings.HasPrefix(line[at:], "<!>") { // the one token that the tokenizer looks past
		return tag{}, at + len("<!>")
	}
	if s.tokenizer == nil {
		s.tokenizer = html.NewTokenizer(&s.input)
	}
	z, carried := s.tokenizer, s.carry
	s.input, s.carry = tagInput{carry: carried, text: line[at:]}, ""
	kind := z.Next()
	end = max(at, at+len(z.Raw())-len(carried))
	if s.input.ended || len(z.Buffered()) > 0 {
		s.tokenizer = nil
	}
	if s.input.ended {
		s.carry = abridge(carried + line[at:])
		return tag{}, len(line)
	}
	if kind != html.StartTagToken && kind != html.EndTagToken && kind != html.SelfClosingTagToken {
		return tag{}, end
	}
	z.NextIsNotRawText()
	name, more := z.TagName()
	t = tag{name: atom.Lookup(name), open: kind != html.EndTagToken, close: kind != html.StartTagToken}
	if t.name == atom.Img && more {
		t.glyph = glyph(z)
	} else if more && !t.close && (t.name == atom.A || t.name == atom.Span || t.name == atom.Sup) {
		t.isMark = isMark(z)
	}
	if roleOf(t.name) == rawText && !t.close {
		s.raw = t.name
	}
	return t, end
}

// glyph reads the attributes of an img. Books set a character that fonts lack (gaiji) as a
// picture, whose alt is that character or describes it as Aozora Bunko does.
func glyph(z *html.Tokenizer) string {
	alt, isGaiji := "", false
	for more := true; more; {
		var key, value []byte
		switch key, value, more = z.TagAttr(); string(key) {
		case "alt":
			alt = string(value)
		case "class":
			isGaiji = bytes.Contains(value, []byte("gaiji"))
		}
	}
	switch {
	case !isGaiji:
		return ""
	case utf8.RuneCountInString(alt) == 1 && alt != "※":
		return alt
	}
	return cmp.Or(described(alt), missing)
}

// endTag returns the offset in s of an element's end tag, or len(s).
func endTag(s string, element atom.Atom) int {
	name := element.String()
	for at := 0; ; at += len("</") {
		i := strings.Index(s[at:], "</")
		if i < 0 {
			return len(s)
		}
		at += i
		if rest := s[at+len("</"):]; len(rest) >= len(name) && strings.EqualFold(rest[:len(name)], name) && !cjk.IsAlnum(byteAt(rest, len(name))) {
			return at
		}
	}
}

// unquoted returns the first byte of a tag, after its <, that is outside quotes and satisfies f; or else 0.
func unquoted(tag string, f func(byte) bool) byte {
	var quote byte
	for _, c := range []byte(tag[1:]) {
		switch {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case f(c):
			return c
		}
	}
	return 0
}

// abridge shortens a token that a line end interrupts to what decides how it goes on.
func abridge(token string) string {
	const longestName = 16 // no known element's is as long
	switch {
	case strings.HasPrefix(token, "<!--"):
		return "<!-- "
	case !cjk.IsLetter(byteAt(token, 1)) && (token[1] != '/' || !cjk.IsLetter(byteAt(token, 2))):
		return "<? "
	}
	n := 2 + run(token[2:], func(c byte) bool { return !isBlank(c) && c != '/' })
	var quote, last byte
	for _, c := range []byte(token[n:]) {
		switch {
		case quote != 0 && c != quote, isBlank(c):
			continue
		case quote != 0:
			quote = 0
		case last == '=' && (c == '"' || c == '\''):
			quote = c
		}
		last = c
	}
	name := token[:min(n, longestName)]
	switch {
	case quote != 0:
		return name + " a=" + string(quote)
	case last == '=':
		return name + " a= "
	}
	return name + " a "
}
