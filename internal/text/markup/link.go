package markup

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	goldmark "github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Bounds on the labels of link definitions that are remembered.
const maxLabels, maxLabel = 4096, 256

// links has goldmark's inline parsers say where links, autolinks and code spans end.
type links struct {
	defined map[string]bool // labels, normalised

	line    string
	reader  text.BlockReader // of line, made on first use
	bracket text.BlockReader // of a lone [
	context *linkContext
}

// linkContext takes every label for defined, as a stream's definitions are yet to come.
type linkContext struct {
	goldmark.Context
	full bool // the label is the second of [text][label]
}

func (c *linkContext) Reference(string) (goldmark.Reference, bool) {
	return goldmark.NewReference(nil, nil, nil), c.full
}

func (l *links) begin(line string) { l.line, l.reader = line, nil }

// readerOf returns a reader of line, which goldmark does not change.
func readerOf(line string) text.BlockReader {
	segments := text.NewSegments()
	segments.Append(text.NewSegment(0, len(line)))
	return text.NewBlockReader(util.StringToReadOnlyBytes(line), segments)
}

func (l *links) prepare() {
	if l.context == nil {
		l.context, l.bracket = &linkContext{Context: goldmark.NewContext()}, readerOf("[")
	}
	if l.reader == nil {
		l.reader = readerOf(l.line)
	}
}

// parse runs p at line[at], and returns its node and where it stopped.
func (l *links) parse(p goldmark.InlineParser, parent ast.Node, at int) (ast.Node, int) {
	l.prepare()
	l.reader.SetPosition(0, text.NewSegment(at, len(l.line)))
	node := p.Parse(parent, l.reader, l.context)
	_, position := l.reader.Position()
	return node, min(position.Start, len(l.line))
}

// codeEnd returns the end of the code span that starts at line[at], or else of its backticks.
func (l *links) codeEnd(at int) int {
	_, end := l.parse(goldmark.NewCodeSpanParser(), nil, at)
	return end
}

// autolinkEnd returns the end of the autolink that starts at line[at], or else at.
func (l *links) autolinkEnd(at int) int {
	if node, end := l.parse(goldmark.NewAutoLinkParser(), nil, at); node != nil {
		return end
	}
	return at
}

// targetEnd returns the end of the (destination) or [label] after the ] at line[at], or else at.
func (l *links) targetEnd(at int) int {
	if at == 0 {
		return at
	}
	l.prepare()
	l.context.full = l.line[at+1] == '[' && !cjk.IsDigit(l.line[at-1]) && byteAt(l.line, at+2) != '^' // not a[0][1]
	if l.context.full && byteAt(l.line, at+2) == ']' {
		return at + len("][]")
	}
	// [速報][重要] is text, unless the second is known for a label.
	if label, _, _ := strings.Cut(l.line[at+2:min(len(l.line), at+2+maxLabel)], "]"); l.context.full && strings.ContainsFunc(label, isWide) && !l.isDefined(label) {
		return at
	}
	// The parser wants to have seen the opening bracket, which may have been on an earlier line.
	var parent ast.Paragraph
	l.bracket.ResetPosition()
	parent.AppendChild(&parent, goldmark.NewLinkParser().Parse(&parent, l.bracket, l.context))
	if node, end := l.parse(goldmark.NewLinkParser(), &parent, at); node != nil && end > at+1 {
		return end
	}
	return at
}

// define reports whether line is a link's definition, and remembers its label.
func (l *links) define(line string) bool {
	if !strings.HasPrefix(line, "[") || strings.HasPrefix(line, "[^") {
		return false
	}
	label, rest, _ := strings.Cut(line[1:], "]")
	rest, ok := strings.CutPrefix(rest, ":")
	target, title, _ := strings.Cut(strings.Trim(rest, blanks+"\n"), " ")
	// [話者]: こんにちは is a line of dialogue.
	if !ok || target == "" || target[0] > '~' || !strings.ContainsAny(target, "/.#<") || title != "" && !strings.ContainsAny(title[len(title)-1:], `"')`) {
		return false
	}
	if l.defined == nil {
		l.defined = map[string]bool{}
	}
	if len(l.defined) < maxLabels && len(label) <= maxLabel {
		l.defined[util.ToLinkReference([]byte(label))] = true
	}
	return true
}

// defineAll remembers the labels of a whole text, which may come after their use.
func (l *links) defineAll(source string) {
	for line := range strings.FieldsFuncSeq(source, func(r rune) bool { return r == '\n' || r == '\r' }) {
		l.define(strings.TrimLeft(line, blanks))
	}
}

func (l *links) isDefined(label string) bool {
	return len(l.defined) > 0 && len(label) <= maxLabel && l.defined[util.ToLinkReference([]byte(label))]
}
