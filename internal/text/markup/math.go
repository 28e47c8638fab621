package markup

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Markdown has no formulas, but language models write LaTeX in it. Its signs must not be
// taken for emphasis, escapes or cells, and the plain text has it between dollar signs,
// where the reader of numbers looks for it.

// maxMath bounds the search for the end of a formula within a line, in bytes.
const maxMath = 1024

// mathMarks pairs the marks that open and close a formula. $$ is tried before $.
var mathMarks = [...]struct {
	open, close string
	display     bool // the marks may have lines of their own
}{{"$$", "$$", true}, {`\[`, `\]`, true}, {`\(`, `\)`, false}, {"$", "$", false}}

// math reads the formula that starts at in.line[at], and returns its end, or else at.
func (in *inlines) math(at int) int {
	if in.failures >= maxFailures {
		return at
	}
	rest := in.line[at:min(at+maxMath, len(in.line))]
	for _, m := range mathMarks {
		after, ok := strings.CutPrefix(rest, m.open)
		if !ok {
			continue
		}
		inside, _, closed := strings.Cut(after, m.close)
		from := at + len(m.open)
		end := from + len(inside) + len(m.close)
		switch {
		case !closed:
			in.failures++
		case m.open == "$" && (cjk.IsAlnum(byteAt(in.line, end)) || isBlank(byteAt(inside, 0)) != isBlank(byteAt(inside, len(inside)-1))): // $5-$10
		case !looksLikeMath(inside, m.open != `\[`):
		default:
			in.marks = append(in.marks, mark{start: at, end: end, kind: formula, inside: span(from, from+len(inside))})
			return end
		}
		break
	}
	return at
}

// formula adds the LaTeX at inside. Its marks, which reach to start and end, are silent.
func (b *builder) formula(start int, inside speech.Span, end int) {
	from, to := int(inside.Start), int(inside.End)
	// & aligns the rows of a formula.
	if b.IsFormula == nil || !b.IsFormula(strings.ReplaceAll(b.line[from:to], "&", "")) {
		b.latexAsText(from, to)
		return
	}
	if cjk.IsAlnum(byteAt(b.text(), len(b.plain)-1)) {
		b.part(spaceGap, start, start)
	}
	b.put(start, from, "$")
	for part := range strings.SplitSeq(b.line[from:to], "&") {
		b.words(from, from+len(part))
		from += len(part) + len("&")
	}
	if b.put(to, end, "$"); cjk.IsAlnum(byteAt(b.line, end)) {
		b.part(spaceGap, end, end)
	}
}

// looksLikeMath tells a formula from text between prices or escaped brackets: \[1\], \(Python\).
// If bare, variables and numbers need no sign between them.
func looksLikeMath(s string, bare bool) bool {
	sign, letters, word := false, 0, false
	for i, r := range s {
		switch {
		case r == '\\' && cjk.IsLetter(byteAt(s, i+1)):
			return true
		case r == '`' || r > '~' && isWide(r):
			return false
		case cjk.IsLetter(r):
			letters++
		default:
			sign, letters = sign || r == '=' || r == '^', 0
		}
		word = word || letters > 2
	}
	return sign || bare && !word && !strings.Contains(s, "**") && !strings.Contains(s, " | ") && strings.ContainsFunc(s, func(r rune) bool { return cjk.IsLetter(r) || cjk.IsDigit(r) })
}

// display is a formula that has lines of its own. Each is read as a formula.
type display struct {
	closer string // the mark that is awaited, or "" outside one
}

// read reports whether line[start:] belongs to such a formula, and then reads it.
func (d *display) read(b *builder, line string, start int) bool {
	if d.closer == "" {
		for _, m := range mathMarks {
			rest, ok := strings.CutPrefix(line[start:], m.open)
			if ok && m.display && (rest == "" || !strings.Contains(rest, m.close) && looksLikeMath(rest, false)) {
				d.closer, start = m.close, start+len(m.open)
				break
			}
		}
		if d.closer == "" {
			return false
		}
	}
	end, after := len(line), len(line)
	if i := strings.Index(line[start:], d.closer); i >= 0 {
		end, after, d.closer = start+i, start+i+len(d.closer), ""
	}
	start += run(line[start:end], isBlank)
	// \\ ends a row.
	if end = start + len(strings.TrimRight(line[start:end], blanks+`\`)); start < end && !isEnvironment(line[start:end]) {
		b.formula(start, span(start, end), end)
	}
	b.flow(after, len(line))
	return true
}

// isEnvironment reports whether s only begins or ends one, as \begin{aligned} does.
func isEnvironment(s string) bool {
	return (strings.HasPrefix(s, `\begin{`) || strings.HasPrefix(s, `\end{`)) && strings.IndexByte(s, '}') == len(s)-1
}
