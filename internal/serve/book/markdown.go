package book

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

var (
	// label matches what square brackets hold, with the start of any target after them.
	label    = lazily(`\[([^\[\]]+)\](\(|\[[^\]])?`)
	wikiLink = lazily(`\[\[[^\[\]|\n]+`)
	autolink = lazily(`<[A-Za-z][A-Za-z0-9+.-]+:[^\s<>]*>`)
	formula  = lazily(`\$\$[^$]+\$\$|\$[^\s$][^$\n、。]*[\\^_=][^$\n、。]*\$`)
)

// markdownFences finds what is read, but would change its meaning with a tag in it: code,
// formulae, and the text of a link that is also its target.
func markdownFences(source string) (parts [][]int) {
	context := parser.NewContext()
	p := parser.NewParser(parser.WithBlockParsers(parser.DefaultBlockParsers()...), parser.WithInlineParsers(parser.DefaultInlineParsers()...),
		parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...))
	_ = ast.Walk(p.Parse(text.NewReader([]byte(source)), parser.WithContext(context)), func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if t, ok := n.(*ast.Text); ok && entering && n.Parent().Kind() == ast.KindCodeSpan {
			parts = append(parts, []int{t.Segment.Start, t.Segment.Stop})
		} else if entering && (n.Kind() == ast.KindCodeBlock || n.Kind() == ast.KindFencedCodeBlock) && n.Lines().Len() > 0 {
			parts = append(parts, []int{n.Lines().At(0).Start, n.Lines().At(n.Lines().Len() - 1).Stop})
		}
		return ast.WalkContinue, nil
	})
	for _, m := range label().FindAllStringSubmatchIndex(source, -1) {
		if _, defined := context.Reference(util.ToLinkReference([]byte(source[m[2]:m[3]]))); defined && m[4] < 0 {
			parts = append(parts, m[:2])
		}
	}
	for _, pattern := range []pattern{wikiLink, autolink, formula} {
		parts = append(parts, pattern().FindAllStringIndex(source, -1)...)
	}
	return parts
}

// emptyRuby shows nothing. It stands between a letter and a mark of emphasis whose other
// neighbour has become a tag, as CommonMark would no longer take の**<ruby> for emphasis.
const emptyRuby = "<ruby></ruby>"

// markdownInsertions returns those that put ruby on source[start:end], and leave the Markdown around it as it was.
func markdownInsertions(source string, start, end int, ruby []insertion) []insertion {
	const marks = "*~"
	head, tail := source[:start], source[end:]
	before, after := strings.TrimRight(head, marks+"_"), strings.TrimLeft(tail, marks+"_")
	left, _ := utf8.DecodeLastRuneInString(before)
	right, _ := utf8.DecodeRuneInString(after)
	// An underscore between letters is a mere sign, which beside a tag would be emphasis.
	if escapes := len(head) - len(strings.TrimRight(head, `\`)); escapes%2 == 1 ||
		isLetter(left) && strings.Contains(head[len(before):], "_") || isLetter(right) && strings.Contains(tail[:len(tail)-len(after)], "_") {
		return nil
	}
	if len(before) < len(head) && isLetter(left) {
		ruby = append([]insertion{{len(before), emptyRuby}}, ruby...)
	}
	if len(after) < len(tail) && isLetter(right) {
		ruby = append(ruby, insertion{len(source) - len(after), emptyRuby})
	}
	return ruby
}

// isLetter reports whether r is neither white space nor punctuation to CommonMark. utf8.RuneError is a symbol.
func isLetter(r rune) bool { return !unicode.IsSpace(r) && !unicode.IsPunct(r) && !unicode.IsSymbol(r) }
