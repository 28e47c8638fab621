package markup

import (
	"strings"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// markdown is the parser of CommonMark and GFM, as people and language models write
// them. This file finds the blocks, which goldmark would tell only once they have ended.
type markdown struct {
	lineByLine
	inlines

	front   string // the line that opened the front matter, until that ends
	keyed   bool   // the front matter has had a key
	fence   fence
	display display
	inTable bool
	last    leaf // of the line before
	row     bool // the current line is a table's
}

// leaf is the kind of block that a line of text is in.
type leaf uint8

const (
	noLeaf leaf = iota // or one that ends with its line
	paragraph
	item
)

// fence is the line that opened a block of code.
type fence struct {
	char           byte // 0 outside code
	length, column int
	quoted         bool
}

func (m *markdown) parse(b *builder) *Error {
	line := strings.TrimRight(b.line, blanks)
	if b.continued {
		m.row = m.row || strings.Contains(line, " | ")
		m.read(b, line, 0, m.row)
		return nil
	}
	if !m.continues(line) {
		b.endBlock()
	}
	if m.inFrontMatter(line, b.number) || m.inCode(line) {
		return nil
	}
	if line == "" {
		m.inTable, m.display = false, display{}
		m.endParagraph(b)
		return nil
	}
	if m.display.closer != "" { // where a leading - is no item's mark
		m.display.read(b, line, run(line, func(c byte) bool { return isBlank(c) || c == '>' }))
		return nil
	}
	start, heading := 0, false
	if !m.tags.inside() {
		start = containers(line)
		rest := line[start:]
		switch {
		case m.opensFence(line, start), isRule(rest), m.links.define(rest), m.display.read(b, line, start):
			return nil
		case isDelimiterRow(rest):
			m.inTable = true
			return nil
		case strings.HasPrefix(rest, ":::"):
			start += boxMark(rest)
			rest = line[start:]
		}
		if n := repeats(rest, '#'); 1 <= n && n <= 6 && (n == len(rest) || isBlank(rest[n]) || strings.HasPrefix(rest[n:], "　")) {
			start, heading = len(line)-len(strings.TrimLeft(rest[n:], blanks+"　")), true
		}
	}
	if i := strings.LastIndex(line, " {#"); heading && i >= start && isAnchor(line[i+len(" {#"):]) {
		line = line[:i]
	}
	if bare := strings.TrimRight(line, "#"); heading && isBlank(byteAt(bare, len(bare)-1)) {
		line = line[:max(start, len(bare))]
	}
	rest := line[start:]
	m.row = m.inTable || strings.Contains(rest, " | ") || byteAt(rest, 0) == '|' && byteAt(rest, 1) != '|' && (b.unfinished || strings.Count(rest, "|") > 1)
	if m.read(b, line, start, m.row); heading || m.row || strings.HasSuffix(b.line, "  ") || strings.HasSuffix(line, `\`) {
		m.last = noLeaf
	}
	return nil
}

// continues reports whether line goes on with the text of the line before, and notes what it is.
func (m *markdown) continues(line string) bool {
	last, start := m.last, containers(line)
	switch rest := line[start:]; {
	case rest == "" || strings.IndexByte("#|", rest[0]) >= 0 || isRule(rest) || strings.HasPrefix(rest, "```"):
		m.last = noLeaf
	case strings.Trim(line[:start], blanks+">") != "":
		m.last = item
	case last == paragraph || last == item && start > 0:
		return true
	default:
		m.last = paragraph
	}
	return false
}

// inFrontMatter reports whether line is YAML or TOML at the start of the document. As
// --- is also a rule, the first line that is neither is read.
func (m *markdown) inFrontMatter(line string, number int) bool {
	switch {
	case number == 1 && (line == "---" || line == "+++"):
		m.front = strings.Clone(line)
		return true
	case m.front == "":
		return false
	case line == m.front || line == "...":
		m.front = ""
		return true
	}
	separator := ": "
	if m.front == "+++" {
		separator = " = "
	}
	key, _, found := strings.Cut(line+" ", separator)
	if found && !strings.ContainsAny(key, "*#、。") || m.keyed && (line == "" || strings.IndexByte(" \t-#[]", line[0]) >= 0) {
		m.keyed = true
		return true
	}
	m.front = ""
	return false
}

// inCode reports whether line is in fenced code, or closes it.
func (m *markdown) inCode(line string) bool {
	f := &m.fence
	if f.char == 0 {
		return false
	}
	rest := strings.TrimLeft(line, blanks)
	if f.quoted {
		if !strings.HasPrefix(rest, ">") {
			f.char = 0
			return false
		}
		rest = strings.TrimLeft(rest, blanks+">")
	}
	if n := repeats(rest, f.char); n >= f.length && n == len(rest) && len(line)-n < f.column+4 {
		f.char = 0
	}
	return true
}

func (m *markdown) opensFence(line string, start int) bool {
	c := byteAt(line, start)
	n := repeats(line[start:], c)
	if c != '`' && c != '~' || n < 3 || strings.IndexByte(line[start+n:], c) >= 0 {
		return false
	}
	m.fence = fence{c, n, start, strings.Contains(line[:start], ">")}
	return true
}

// containers returns the length of the marks of quotes, items, tasks and footnotes that line starts with.
func containers(line string) (at int) {
	for inItem := false; ; {
		at += run(line[at:], isBlank)
		rest := line[at:]
		spaced := func(n int) bool { return n == len(rest) || isBlank(byteAt(rest, n)) }
		digits := run(rest, cjk.IsDigit)
		switch c := byteAt(rest, 0); {
		case c == '>':
			at++
		case (c == '-' || c == '*' || c == '+') && spaced(1):
			at, inItem = at+1, true
		case 0 < digits && digits < 10 && (byteAt(rest, digits) == '.' || byteAt(rest, digits) == ')') && isBlank(byteAt(rest, digits+1)):
			at, inItem = at+digits+1, true
		case inItem && c == '[' && byteAt(rest, 2) == ']' && strings.IndexByte(" xX", rest[1]) >= 0 && spaced(3):
			return at + 3 + run(rest[3:], isBlank)
		case strings.HasPrefix(rest, "-# "): // small print, in chat
			at += len("-#")
		case c == '[' && byteAt(rest, 1) == '^' && byteAt(rest, noteLength(rest)) == ':':
			at += noteLength(rest) + 1
		default:
			return at
		}
	}
}

// boxMark measures the ::: that s starts with, and the words that give the kind of box.
// A title may follow: ":::details 題".
func boxMark(s string) int {
	n := repeats(s, ':')
	n += run(s[n:], isBlank)
	n += run(s[n:], cjk.IsAlnum)
	n += run(s[n:], isBlank)
	if rest := s[n:]; run(rest, func(c byte) bool { return 'a' <= c && c <= 'z' }) == len(rest) { // :::note warn
		return len(s)
	}
	return n
}

// isAnchor reports whether s is the rest of a heading's {#name}.
func isAnchor(s string) bool {
	return len(s) > 1 && s[run(s, func(c byte) bool { return cjk.IsAlnum(c) || c == '-' || c == '_' }):] == "}"
}

// isRule reports whether s is a thematic break or underlines a heading.
func isRule(s string) bool {
	return s != "" && strings.IndexByte("-=*_", s[0]) >= 0 && strings.Trim(s, s[:1]+blanks) == ""
}

// isDelimiterRow reports whether s is the row under the head of a table.
func isDelimiterRow(s string) bool {
	return strings.TrimLeft(s, "|:- \t") == "" && strings.Contains(s, "|") && strings.Contains(s, "-")
}
