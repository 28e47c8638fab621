package markup

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html/atom"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// mark is a part of a line of Markdown that is not ordinary text.
type mark struct {
	start, end int
	kind       markKind
	tag        tag
	inside     speech.Span // of a formula
}

type markKind uint8

const (
	literal   markKind = iota // text in which nothing is special
	silent                    // syntax
	cell                      // the border of a table's cell
	element                   // an HTML tag
	formula                   // LaTeX, with the marks around it
	delimiter                 // a run of * or the like, which emphasis.go makes literal or silent
)

// maxFailures bounds the searches of a line that may run to its end and find nothing:
// for the end of a link, of code or of a tag. Those after it are not made.
const maxFailures = 32

// inlines reads the text of Markdown's blocks.
type inlines struct {
	tags     tagScanner
	elements elements
	links    links
	// longComment says that an open comment began a line, so that no blank line ends it.
	longComment bool
	wrapped     bool // an earlier line of the paragraph has left a [ open

	line     string
	marks    []mark
	brackets []int // the marks of the [ and ![ that are open
	failures int
}

// special marks the bytes that may start a mark.
var special = func() (set [256]bool) {
	for _, c := range []byte("\\`*_~=|[]!<:@$") {
		set[c] = true
	}
	return set
}()

// read adds line[start:], which is a table's row or not.
func (in *inlines) read(b *builder, line string, start int, row bool) {
	in.line, in.marks, in.brackets, in.failures = line, in.marks[:0], in.brackets[:0], 0
	in.links.begin(line)
	cited := strings.Contains(line, "†")
	for at := start; at < len(line); {
		switch {
		case in.tags.inside():
			at = in.tag(at, false)
		case special[line[at]]:
			at = in.markAt(at, start, row)
		case cited && citation(line[at:]) > 0:
			at = in.add(silent, at, at+citation(line[at:]))
		default:
			at++
		}
	}
	for _, i := range in.brackets { // a link may go on in the next line
		in.marks[i].kind, in.wrapped = silent, true
	}
	resolveEmphasis(line, in.marks)

	for _, m := range in.marks {
		b.flow(start, m.start)
		switch start = m.end; m.kind {
		case literal:
			b.words(m.start, m.end)
		case formula:
			b.formula(m.start, m.inside, m.end)
		case cell:
			b.part(pauseGap, m.start, m.end)
		case element:
			in.elements.apply(b, m.tag, m.start, m.end)
		}
	}
	b.flow(start, len(line))
	in.line = ""
}

// endParagraph closes what a blank line closes.
func (in *inlines) endParagraph(b *builder) {
	if in.wrapped = false; !in.longComment {
		in.tags.carry = ""
	}
	in.elements.endRuby(b)
}

func (in *inlines) add(kind markKind, start, end int) int {
	in.marks = append(in.marks, mark{start: start, end: end, kind: kind})
	return end
}

// markAt notes the mark at in.line[at], if there is one, and returns where to go on.
// The text of the line starts at first.
func (in *inlines) markAt(at, first int, row bool) int {
	rest := in.line[at:]
	switch c := rest[0]; c {
	case '$':
		return max(in.math(at), at+repeats(rest, c))
	case '\\':
		if end := in.math(at); end > at {
			return end
		} else if len(rest) == 1 {
			return in.add(silent, at, at+1)
		} else if next := rest[1]; '!' <= next && next <= '~' && !cjk.IsAlnum(next) {
			return in.add(literal, in.add(silent, at, at+1), at+2)
		}
	case '`':
		return in.code(at)
	case '[', '!':
		return in.openBracket(at)
	case ']':
		return in.closeBracket(at)
	case '<':
		return in.angle(at, at == first)
	case ':', '@':
		if strings.HasPrefix(rest, "://") { // the signs of an address are no emphasis
			return at + max(1, addressLength(rest))
		} else if n := chatWord(rest); n > 0 && !cjk.IsAlnum(byteAt(in.line, at-1)) {
			return in.add(silent, at, at+n)
		}
	default:
		if c == '|' && row {
			return in.add(cell, at, at+1)
		}
		n := repeats(rest, c)
		if n == 2 || c == '*' || c == '_' {
			in.add(delimiter, at, at+n)
		}
		return at + n
	}
	return at + 1
}

// code reads a code span. Backticks that close nothing are silent.
func (in *inlines) code(at int) int {
	n := repeats(in.line[at:], '`')
	in.add(silent, at, at+n)
	if in.failures >= maxFailures {
		return at + n
	}
	end := in.links.codeEnd(at)
	if end == at+n {
		in.failures++
		return end
	}
	return in.add(silent, in.add(literal, at+n, end-n), end)
}

func (in *inlines) openBracket(at int) int {
	rest := in.line[at:]
	switch n := noteLength(rest); {
	case n > 0:
		return in.add(silent, at, at+n)
	case rest[0] == '!' && (byteAt(rest, 1) != '[' || noteLength(rest[1:]) > 0):
		return at + 1
	}
	in.brackets = append(in.brackets, len(in.marks))
	return in.add(literal, at, at+strings.IndexByte(rest, '[')+1)
}

// closeBracket ends a link or an image. Other brackets stay, and may hold a hint.
func (in *inlines) closeBracket(at int) int {
	opener, label := -1, ""
	if n := len(in.brackets); n > 0 {
		opener, in.brackets = in.brackets[n-1], in.brackets[:n-1]
		label = in.line[in.marks[opener].end:at]
	} else if !in.wrapped {
		return at + 1
	}
	end := at
	if next := byteAt(in.line, at+1); (next == '(' || next == '[') && in.failures < maxFailures {
		if end = in.links.targetEnd(at); end == at {
			in.failures++
		}
	}
	switch {
	case opener < 0:
		in.wrapped = false
		return in.add(silent, at, max(end, at+1))
	case end == at && !in.links.isDefined(label):
		return at + 1
	}
	if start := in.marks[opener].start; in.line[start] == '!' {
		in.marks, end, at = in.marks[:opener], max(end, at+1), start
	} else {
		in.marks[opener].kind = silent
	}
	return in.add(silent, at, max(end, at+1))
}

// noteLength measures the footnote mark [^1] or the alert [!NOTE] that s starts with.
func noteLength(s string) int {
	const longest = 100
	if !strings.HasPrefix(s, "[^") && !strings.HasPrefix(s, "[!") {
		return 0
	}
	n := 2 + run(s[2:min(len(s), longest)], func(c byte) bool {
		return s[1] == '^' && c != ']' && c != '[' && !isBlank(c) || cjk.IsLetter(c)
	})
	if n == 2 || byteAt(s, n) != ']' {
		return 0
	}
	return n + 1
}

// citation measures the 【4:0†source】 that s starts with, which is a language model's footnote mark.
func citation(s string) int {
	const longest = 256
	rest, ok := strings.CutPrefix(s[:min(len(s), longest)], "【")
	if !ok {
		return 0
	}
	n := run(rest, func(c byte) bool { return cjk.IsDigit(c) || c == ':' })
	end := strings.Index(rest, "】")
	if n == 0 || !strings.HasPrefix(rest[n:], "†") || end < 0 {
		return 0
	}
	return len("【") + end + len("】")
}

// angle reads what starts with <: a chat's mention, an autolink or HTML.
func (in *inlines) angle(at int, first bool) int {
	rest := in.line[at:]
	if n := chatTag(rest); n > 0 {
		return in.add(silent, at, at+n)
	}
	if in.failures >= maxFailures {
		return at + 1
	}
	if end := in.links.autolinkEnd(at); end > at {
		text := at + 1 + strings.IndexByte(in.line[at+1:end], '|') + 1 // <address|text>, in chat
		return in.add(silent, in.add(literal, in.add(silent, at, text), end-1), end)
	}
	if !startsTag(rest) {
		return at + 1
	}
	if !looksLikeTag(rest, first) {
		in.failures++
		return at + 1
	}
	in.longComment = first && strings.HasPrefix(rest, "<!--")
	return in.tag(at, !first)
}

// tag reads HTML. An element that would hide all that follows it is taken for a mere
// mention if it is amid text and is not closed on its line.
func (in *inlines) tag(at int, amid bool) int {
	t, end := in.tags.scan(in.line, at)
	if r := roleOf(t.name); amid && !t.close && (r == rawText || r == hidden) {
		if in.failures >= maxFailures || end+endTag(in.line[end:], t.name) == len(in.line) {
			t, in.tags.raw = tag{}, 0
			in.failures++
		}
	}
	in.marks = append(in.marks, mark{start: at, end: end, kind: element, tag: t})
	return end
}

// looksLikeTag tells a tag from a comparison such as a<b かつ c>d. It may be left open
// at the end of the line if it is first in it or has an attribute.
func looksLikeTag(s string, first bool) bool {
	if strings.HasPrefix(s, "<!--") {
		return true
	}
	if c := unquoted(s, func(c byte) bool { return c == '>' || c == '<' || c >= utf8.RuneSelf }); c != 0 {
		return c == '>'
	}
	name := s[1 : 1+run(s[1:], cjk.IsAlnum)]
	return atom.Lookup([]byte(name)) != 0 && (first || strings.Contains(s, `="`))
}

// chatTag measures the mention, custom emoji or time stamp that s starts with: <@123>,
// <#123|name>, <!here>, <:name:123>, <a:name:123>, <t:123:R>.
func chatTag(s string) int {
	const longest = 128
	for _, prefix := range [...]string{"<@", "<#", "<:", "<a:", "<t:", "<!here", "<!channel", "<!everyone", "<!subteam^"} {
		if strings.HasPrefix(s, prefix) {
			n := 1 + run(s[1:min(len(s), longest)], func(c byte) bool { return cjk.IsAlnum(c) || strings.IndexByte("@#:!&_-|^.", c) >= 0 })
			if byteAt(s, n) == '>' && n > 2 {
				return n + 1
			}
		}
	}
	return 0
}

// chatWord measures the :custom_emoji:, @everyone or @here that s starts with.
func chatWord(s string) int {
	n := 1 + run(s[1:], func(c byte) bool { return cjk.IsAlnum(c) || c == '_' || s[0] == ':' && (c == '-' || c == '+') })
	switch name := s[1:n]; {
	case s[0] == '@' && (name == "everyone" || name == "here") && byteAt(s, n) != '.':
		return n
	case s[0] == ':' && byteAt(s, n) == ':' && len(name) > 1 && (cjk.IsLetter(name[0]) || name == "+1") && !cjk.IsAlnum(byteAt(s, n+1)):
		return n + 1
	}
	return 0
}
