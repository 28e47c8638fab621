package markup

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// Limits of SSML.
const (
	maxDepth = 256  // elements within each other
	maxTag   = 8192 // bytes of a tag that spans lines
)

// place is where something starts. Its column is counted only if it outlasts its line.
type place struct{ line, column, offset int }

func (p *place) settle(b *builder) {
	if p.line == b.number && p.column == 0 {
		p.column = b.column + utf8.RuneCountInString(b.line[:p.offset]) + 1
	}
}

func (p place) fault(cause string) *Error { return &Error{p.line, p.column, cause} }

func faultAt(b *builder, offset int, cause string) *Error {
	p := place{line: b.number, offset: offset}
	p.settle(b)
	return p.fault(cause)
}

// opened is an element whose end tag is yet to come.
type opened struct {
	xml.StartElement
	place
}

// ssml is the parser of SSML. It takes a fragment too: speak is an element like any other.
type ssml struct {
	open []opened
	// carry is the token that the last line end interrupted, or just the start of a
	// comment or of CDATA; carried is where that began.
	carry   string
	carried place

	// whole is the depth of the sub, phoneme or say-as whose content is being
	// captured, or 0. The content starts at offset content of the source of that Text.
	whole, content, text int
	unspoken             int // the depth of the desc or metadata that is open, or 0
}

// direct tells b where text now goes.
func (s *ssml) direct(b *builder) {
	switch {
	case s.unspoken > 0:
		b.sink = muted
	case s.whole > 0:
		b.sink = captured
	default:
		b.sink = spoken
	}
}

const comment, cdata = "<!-- ", "<![CDATA["

func (s *ssml) parse(b *builder) *Error {
	depth := len(s.open)
	err := s.tokens(b)
	if err != nil { // what the line has opened is forgotten, so that the next starts clean
		s.open, s.carry, s.whole = s.open[:min(depth, len(s.open))], "", 0
		if b.capture = b.capture[:0]; s.unspoken > len(s.open) {
			s.unspoken = 0
		}
		s.direct(b)
	}
	for i := len(s.open) - 1; i >= 0 && s.open[i].line == b.number; i-- {
		s.open[i].settle(b)
	}
	return err
}

func (s *ssml) tokens(b *builder) *Error {
	carried := s.carry
	input := carried + b.line
	if s.carry = ""; carried != "" && carried != cdata && !strings.Contains(b.line, ">") {
		return s.interrupt(b, input, 0, true)
	}
	source := strings.NewReader(input)
	d := xml.NewDecoder(source)
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it has been decoded
	for from, to, skipped := 0, 0, 0; from < len(input); from = to {
		if n := simpleText(input[from:]); n > 0 { // the decoder would take as long over it as over all the tags
			to, skipped = from+n, skipped+n
			b.words(from-len(carried), to-len(carried))
			_, _ = source.Seek(int64(to), io.SeekStart)
			continue
		}
		token, err := d.RawToken()
		to = skipped + int(d.InputOffset())
		start, end := max(from-len(carried), 0), max(to-len(carried), 0)
		switch {
		case strings.HasPrefix(input[from:], "<!") && byteAt(input, from+2) != '-' && byteAt(input, from+2) != '[' && !isExternalDoctype(input[from:]):
			return faultAt(b, start, "a DTD of the document's own is not accepted")
		case err != nil && input[from] == '<' && strings.Contains(err.Error(), "unexpected EOF"):
			return s.interrupt(b, input[from:], start, from < len(carried))
		case err != nil:
			return syntaxFault(b, start, end, err)
		}
		fault := s.token(b, token, input[from:], start, end)
		if _, opens := token.(xml.StartElement); opens && fault == nil && strings.HasSuffix(input[:to], "/>") {
			token, _ = d.RawToken() // the end of an empty element
			fault = s.token(b, token, "", end, end)
		}
		if fault != nil {
			return fault
		}
	}
	return nil
}

// isExternalDoctype reports whether s starts with a DOCTYPE that, as far as it goes, declares nothing itself.
func isExternalDoctype(s string) bool {
	end := unquoted(s, func(c byte) bool { return c == '>' || c == '[' || c == '<' })
	return strings.HasPrefix(s, "<!DOCTYPE") && (end == '>' || end == 0)
}

// simpleText measures the text before the first tag of s, if it has no reference and no control character.
func simpleText(s string) int {
	n := run(s, func(c byte) bool { return c != '<' && c != '&' && c >= ' ' })
	if n < len(s) && s[n] != '<' {
		return 0
	}
	return n
}

// syntaxFault words an error of the decoder, which has read b.line[start:end] of a token.
func syntaxFault(b *builder, start, end int, err error) *Error {
	cause, at := strings.TrimPrefix(err.Error(), "xml: "), max(end-1, start)
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	if amp := strings.LastIndexByte(b.line[start:end], '&'); amp >= 0 && (strings.Contains(cause, "entity") || strings.Contains(cause, "EOF")) {
		cause, at = "& starts no entity that XML defines; write it as &amp;", start+amp
	}
	for at > 0 && !utf8.RuneStart(byteAt(b.line, at)) {
		at--
	}
	return faultAt(b, at, cause)
}

// interrupt carries a token, which is at b.line[start:] or began earlier, to the next line.
func (s *ssml) interrupt(b *builder, token string, start int, earlier bool) *Error {
	if !earlier {
		s.carried = place{line: b.number, offset: start}
		s.carried.settle(b)
	}
	switch {
	case strings.HasPrefix(token, "<!--"):
		s.carry = comment
	case strings.HasPrefix(token, cdata):
		s.carry = cdata
		b.words(len(b.line)-len(token)+len(cdata), len(b.line))
	case len(token) > maxTag:
		return s.carried.fault(fmt.Sprintf("a tag is not closed within %d bytes", maxTag))
	default:
		s.carry = token + " "
	}
	return nil
}

// token acts on a token that starts raw, and of which b.line[start:end] is in this line.
func (s *ssml) token(b *builder, token xml.Token, raw string, start, end int) *Error {
	switch t := token.(type) {
	case xml.CharData:
		if strings.HasPrefix(raw, cdata) {
			b.words(len(b.line)-len(raw)+len(cdata), end-len("]]>"))
		} else {
			b.flow(start, end)
		}
	case xml.StartElement:
		if len(s.open) == maxDepth {
			return faultAt(b, start, fmt.Sprintf("elements are nested more than %d deep", maxDepth))
		}
		s.open = append(s.open, opened{t, place{line: b.number, offset: start}})
		switch name := t.Name.Local; {
		case s.unspoken > 0:
		case name == "desc" || name == "metadata":
			s.unspoken = len(s.open)
		case s.whole == 0 && (name == "sub" || name == "phoneme" || name == "say-as"):
			s.whole, s.content, s.text = len(s.open), b.offset+end, b.taken
		}
		s.direct(b)
		pause(b, &t, start, end)
	case xml.EndElement:
		return s.close(b, t, start, end)
	}
	return nil
}

func (s *ssml) close(b *builder, t xml.EndElement, start, end int) *Error {
	if len(s.open) == 0 {
		return faultAt(b, start, fmt.Sprintf("</%s> closes nothing", clip(t.Name.Local)))
	}
	e := &s.open[len(s.open)-1]
	if e.Name != t.Name {
		return faultAt(b, start, fmt.Sprintf("<%s> is closed by </%s>", clip(e.Name.Local), clip(t.Name.Local)))
	}
	if s.unspoken == len(s.open) {
		s.unspoken = 0
		s.direct(b)
	}
	if s.whole == len(s.open) {
		content, from := string(b.capture), 0
		if s.text == b.taken {
			from = s.content - b.offset
		}
		s.whole, b.sink, b.capture = 0, spoken, b.capture[:0]
		if cause := replace(b, &e.StartElement, content, from, start); cause != "" {
			e.settle(b)
			return e.fault(cause)
		}
	}
	pause(b, &e.StartElement, start, end)
	s.open = s.open[:len(s.open)-1]
	return nil
}

func (s *ssml) join(b *builder, size int) {
	if s.carry == "" || s.carry == cdata {
		b.wrap(size)
	}
}

func (s *ssml) end() *Error {
	if s.carry != "" {
		return s.carried.fault("the text ends inside a tag or a comment")
	}
	if n := len(s.open); n > 0 {
		return s.open[n-1].fault(fmt.Sprintf("<%s> is not closed", clip(s.open[n-1].Name.Local)))
	}
	return nil
}

// pause makes the pause, if any, of a tag of e.
func pause(b *builder, e *xml.StartElement, start, end int) {
	switch e.Name.Local {
	case "break":
		if time := attribute(e, "time"); time != "" && strings.Trim(time, "0.ms") == "" || time == "" && attribute(e, "strength") == "none" {
			return
		}
		fallthrough
	case "speak", "p", "s":
		b.part(pauseGap, start, end)
	}
}

// replace says a sub, phoneme or say-as, whose content is at start:end of the line or
// starts before it. It returns the cause of a fault.
func replace(b *builder, e *xml.StartElement, content string, start, end int) (cause string) {
	if len(content) > maxCapture {
		return fmt.Sprintf("<%s> holds more than %d bytes", e.Name.Local, maxCapture)
	}
	content = strings.TrimSpace(content)
	from := len(b.plain)
	say := func(text, reading string) {
		from := len(b.plain)
		if start >= 0 && b.line[start:end] == text {
			b.copy(start, end)
		} else {
			b.put(start, end, text)
		}
		b.hint(from, len(b.plain), Hint{Reading: reading})
		start = end
	}
	switch e.Name.Local {
	case "sub":
		if !slices.ContainsFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == "alias" }) {
			return "<sub> has no alias"
		}
		if alias := attribute(e, "alias"); isReadingOf(content, kana(alias)) {
			say(content, "")
			b.spell(len(b.plain)-len(content), len(b.plain), kana(alias), false)
		} else {
			say(strings.Join(strings.Fields(alias), " "), "")
		}
	case "phoneme":
		ph := attribute(e, "ph")
		given, ok := ipa.ParsePhoneme(cmp.Or(kana(ph), ph), attribute(e, "alphabet"))
		if !ok {
			given, ok = ipa.ParsePhoneme(normalize.String(ph), "")
		}
		if !ok {
			return fmt.Sprintf("the ph of <phoneme>, %q, is neither kana nor Japanese IPA", clip(ph))
		}
		say(cmp.Or(content, given.Reading), "")
		b.hint(from, len(b.plain), Hint{Reading: given.Reading, Flat: given.Flat})
	default:
		sayAs(attribute(e, "interpret-as"), attribute(e, "format"), content, say)
	}
	return ""
}

// isReadingOf reports whether the kana of an alias are taken as the reading of its content, which keeps
// the word whole. They are text of their own if they have a particle that the content does not show.
func isReadingOf(content, alias string) bool {
	if alias == "" || !strings.ContainsFunc(content, kanji.Is) || strings.Contains(alias, "を") && !strings.Contains(content, "を") {
		return false
	}
	last, _ := utf8.DecodeLastRuneInString(content)
	end, _ := utf8.DecodeLastRuneInString(alias)
	if end != 'は' && end != 'へ' || last == end || len(alias) == len("は") {
		return true
	}
	for at := range alias { // 母 is はは
		if kanji.Match(last, kanji.Any, alias[at:], false)>>(len(alias[at:])/kanji.KanaSize)&1 != 0 {
			return true
		}
	}
	return false
}

func attribute(e *xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// clip shortens what an error quotes.
func clip(s string) string { return fmt.Sprintf("%.40s", s) }
