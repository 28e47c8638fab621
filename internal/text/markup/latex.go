package markup

import (
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// What data/text/latex.tsv has for a command that is not a character.
const noSign, fractionBar = "-", "/"

var latexSigns = sync.OnceValue(func() map[string]string {
	signs := map[string]string{}
	for _, f := range table.Rows(data.LaTeX) {
		for command := range strings.FieldsSeq(f[1]) {
			signs[command] = f[0]
		}
	}
	return signs
})

// latexAsText adds LaTeX that is not read as a formula, such as \frac{\text{距離}}{\text{時間}}, as
// one would type it: 距離÷時間. A command that the table lacks stays.
func (b *builder) latexAsText(start, end int) {
	var numerators uint64 // a bit for each open brace, the innermost lowest: whether a bar follows it
	fraction := false     // the next brace opens a numerator
	for at := start; at < end; {
		next, sign := at+1, noSign
		switch b.line[at] {
		case '\\':
			next = min(next+max(1, run(b.line[next:end], cjk.IsLetter)), end)
			if sign = latexSigns()[b.line[at:next]]; sign == fractionBar && byteAt(b.line, next) == '{' {
				fraction, sign = true, noSign
			} else if sign == fractionBar {
				sign = ""
			}
		case '{':
			if numerators <<= 1; fraction {
				numerators, fraction = numerators|1, false
			}
		case '}':
			if numerators&1 == 1 {
				sign = "÷"
			}
			numerators >>= 1
		case '&':
		default:
			sign = ""
		}
		if sign != "" {
			if b.words(start, at); sign != noSign {
				b.put(at, next, sign)
			} else if cjk.IsAlnum(byteAt(b.text(), len(b.plain)-1)) && cjk.IsAlnum(byteAt(b.line[:end], next)) { // \hat{x}, \binom{1}{2}
				b.part(spaceGap, at, next)
			}
			start = next
		}
		at = next
	}
	b.words(start, end)
}
