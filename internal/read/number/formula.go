package number

import (
	"strings"

	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// maxFormula bounds a formula, in bytes.
const maxFormula = 200

const superscripts = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"

// StartsFormula reports whether a formula may start with r.
func StartsFormula(r rune) bool {
	return cjk.IsLetter(r) || cjk.IsDigit(r) || r == '$' || r == '(' || r == '-' || r == '|' || r == '−' || r == '√' || 'α' <= r && r <= 'ω'
}

// ReadFormula is like [Read] for algebra, such as 3x-2=7, and for LaTeX between dollar
// signs. Arithmetic without letters is left to Read.
func ReadFormula(u *speech.Utterance, in []speech.Word) (end int32) {
	r := reader{tables: load(), u: u, in: in, text: u.Text[:in[len(in)-1].End], pos: int(in[0].Start), last: &noNumeral}
	start := r.mark()
	from, to, after := r.latex()
	if from == to {
		from, to = r.pos, r.algebraEnd()
		after = to
	}
	if from == to {
		return in[0].Start
	}
	r.skip(from)
	if said := len(u.Words); !r.sayFormula(from, to) || len(u.Words) == said {
		r.reset(start)
		return in[0].Start
	}
	if a := (amount{mark: start, value: inexact}); r.pos == after && r.followsNumeral() { // n+1個
		if c, end := r.counterAfter(a); c != nil {
			r.count(a, c, end)
		}
	}
	r.skip(after)
	return int32(r.pos)
}

// IsLaTeX reports whether [ReadFormula] reads all of latex, if it is between dollar signs.
func IsLaTeX(latex string) bool {
	if len(latex) >= maxFormula || strings.Contains(latex, "$") {
		return false
	}
	u := speech.Utterance{Text: "$" + latex + "$"}
	whole := speech.Span{End: int32(len(u.Text))}
	return ReadFormula(&u, []speech.Word{{Span: whole}}) == whole.End
}

// latex returns the span between the dollar signs at the reader's place, and their end.
func (r *reader) latex() (from, to, end int) {
	if r.byteAt(r.pos) != '$' {
		return 0, 0, 0
	}
	sign := "$"
	if r.has(r.pos, "$$") {
		sign = "$$"
	}
	from = r.pos + len(sign)
	inside, _, closed := strings.Cut(r.text[from:min(from+maxFormula, len(r.text))], sign)
	to = from + len(inside)
	// Prices ($5-$10) and a shell's variables ($HOME/$USER) are no formula.
	if next := r.byteAt(to + len(sign)); !closed || cjk.IsDigit(next) || cjk.IsLetter(next) {
		return 0, 0, 0
	}
	return from, to, to + len(sign)
}

// algebraEnd returns the end of the formula at the reader's place, or that place.
// A formula has a variable, and a power, a relation or a sum with a coefficient.
func (r *reader) algebraEnd() int {
	if before := r.runeBefore(r.pos); cjk.IsLetter(before) || cjk.IsDigit(before) || strings.ContainsRune("<&?/_.\\", before) {
		return r.pos
	}
	var variable, power, relation, sum, coefficient, words, goodVariable, goodSign bool
	end, depth := r.pos, 0
scan:
	for p := r.pos; p < len(r.text); {
		c, n := r.runeAt(p)
		operand := true
		switch {
		case p-r.pos > maxFormula:
			return r.pos
		case cjk.IsDigit(c), c == '.' && cjk.IsDigit(r.byteAt(p-1)) && cjk.IsDigit(r.byteAt(p+1)):
		case cjk.IsLetter(c):
			n = r.simpleEnd(p, min(p+maxFormula, len(r.text))) - p
			name := r.text[p : p+n]
			if cjk.IsDigit(r.byteAt(p-1)) && r.isUnit(name) || r.byteAt(p-1) == ' ' && end == p-1 || r.asciiEnd(p+n) > p+n+1 ||
				n > 1 && r.maths.find(name, nil) == nil && (n > 3 || !cjk.IsLower(name[1])) {
				break scan
			}
			words = words || n > 1 && r.maths.find(name, nil) == nil && !r.has(p+n, "^") && !r.has(p+n, "²")
			coefficient = coefficient || n == 1 && cjk.IsLower(name[0]) && (cjk.IsDigit(r.byteAt(p-1)) && !cjk.IsDigit(r.byteAt(p+1)) || strings.Contains("xyn", name))
			variable = true
		case 'α' <= c && c <= 'ω':
			variable = true
		case strings.ContainsRune(superscripts, c):
			power = true
		case c == ')' && depth > 0:
			depth--
		case c == '|' || c == '!' && strings.ContainsRune("=/", r.byteAt(p+1)):
			operand = c == '|'
		case c == '(':
			depth, operand = depth+1, false
		case strings.ContainsRune("^=<>≦≧≤≥≠≒≈+-−×÷*/±√_ ", c), c == ',' && depth > 0:
			power, relation = power || c == '^', relation || strings.ContainsRune("=≦≧≤≥≠≒≈", c)
			sum, operand = sum || p > r.pos && (c == '+' || c == '−' || c == '-' && (!cjk.IsLetter(r.byteAt(p+1)) || p > r.pos+1)), false
		default:
			break scan
		}
		if p += n; operand && depth == 0 {
			end, goodVariable = p, variable
			goodSign = power || relation && (!words || coefficient || sum) || sum && coefficient && !words
		}
	}
	if next := r.byteAt(end); !goodVariable || !goodSign || cjk.IsLetter(next) {
		return r.pos
	}
	return end
}

// isUnit reports whether the letters after a number are a unit rather than variables: 5km, 3m^2.
func (r *reader) isUnit(name string) bool {
	row := r.counters.find(name, nil)
	return row != nil && row.text == name && (len(name) > 1 || name == "m" || name == "g")
}

// sayFormula says text[p:end], and reports whether it knew all of it.
func (r *reader) sayFormula(p, end int) bool {
	for p < end {
		// a/b is read from the back, if both are simple.
		if top := r.simpleEnd(p, end); top > p && top < end && r.byteAt(top) == '/' && r.simpleEnd(top+1, end) > top+1 {
			if bottom := r.simpleEnd(top+1, end); !r.raised(bottom, end) {
				if !r.sayFraction(p, top, top+1, bottom) {
					return false
				}
				p = bottom
				continue
			}
		}
		if p = r.sayTerm(p, end); p < 0 {
			return false
		}
	}
	return true
}

func (r *reader) raised(p, end int) bool {
	c, _ := r.runeAt(p)
	return p < end && (c == '^' || c == '(' || strings.ContainsRune(superscripts, c))
}

// simpleEnd returns the end of the number or the variables at p.
func (r *reader) simpleEnd(p, end int) int {
	if digits := r.asciiEnd(p); digits > p {
		return min(digits, end)
	}
	if r.has(p, "π") {
		return p + len("π")
	}
	return end - len(strings.TrimLeftFunc(r.text[p:end], cjk.IsLetter))
}

func (r *reader) sayFraction(top, topEnd, bottom, bottomEnd int) bool {
	if !r.sayFormula(bottom, bottomEnd) {
		return false
	}
	r.border = speech.BorderJoin
	r.sayLink("分の", speech.SuffixCounter, bottomEnd).Chain = speech.ChainFlat
	r.border = speech.BorderStart
	return r.sayFormula(top, topEnd)
}

// argument returns the inside and the end of the group, number or letter at p. The end is -1 if there is none.
func (r *reader) argument(p, end int) (from, to, next int) {
	open := r.byteAt(p)
	if kind := strings.IndexRune("{(", open); kind >= 0 {
		closer := rune("})"[kind])
		for i, depth := p, 0; i < end; i++ {
			if c := r.byteAt(i); c == open {
				depth++
			} else if c == closer {
				if depth--; depth == 0 {
					return p + 1, i, i + 1
				}
			}
		}
		return 0, 0, -1
	}
	to = p
	if open == '-' {
		to++
	}
	switch row := r.maths.find(r.text[min(to, end):end], nil); {
	case to >= end:
		return 0, 0, -1
	case cjk.IsDigit(r.byteAt(to)):
		to = min(r.asciiEnd(to), end)
	case row != nil:
		to += len(row.text)
	default:
		to++
	}
	return p, to, to
}

// sayTerm says the number, letter, sign or command at p, and returns its end, or -1.
func (r *reader) sayTerm(p, end int) int {
	c, n := r.runeAt(p)
	row := r.maths.find(r.text[p:end], func(row *indexRow[entry]) bool {
		return row.text[0] != '\\' || !cjk.IsLetter(r.byteAt(p+len(row.text))) || !cjk.IsLetter(row.text[1])
	})
	switch {
	case row != nil:
		if row.value.kana != "-" {
			r.sayPhrase(row.text, row.value.kana, p+len(row.text))
		}
		return p + len(row.text)
	case r.has(p, `\frac`), r.has(p, `\dfrac`):
		top, topEnd, next := r.argument(p+strings.IndexByte(r.text[p:], 'c')+1, end)
		if next < 0 {
			return -1
		}
		bottom, bottomEnd, next := r.argument(next, end)
		if next < 0 || top == topEnd || bottom == bottomEnd || !r.sayFraction(top, topEnd, bottom, bottomEnd) {
			return -1
		}
		return next
	case cjk.IsDigit(c):
		return r.sayConstant(p, end)
	case cjk.IsLetter(c):
		morae, reading := loan.Spell(nil, r.text[p:p+1])
		r.sayPhrase(r.text[p:p+1], mora.AccentedKana(morae, reading.Accent), p+1)
	case c == '^', strings.ContainsRune(superscripts, c):
		return r.sayPower(p, end)
	case c == '(':
		return r.sayBrackets(p, end)
	case c == '!':
		r.sayLink("の", speech.ParticleNo, p+1)
		r.sayPhrase("!", r.link("!"), p+1)
	case c == '|':
		if strings.Count(r.text[p:end], "|")%2 == 0 {
			r.sayPhrase("|", r.link("|"), p+1)
		}
	case c == ',':
		r.border = speech.BorderPause
	case !strings.ContainsRune(" {}_", c):
		return -1
	}
	return p + n
}

func (r *reader) sayConstant(p, end int) int {
	whole := min(r.asciiEnd(p), end)
	r.border = max(r.border, speech.BorderStart)
	r.sayInteger(p, whole, whole, false)
	if r.byteAt(whole) != '.' || whole+1 >= end || !cjk.IsDigit(r.byteAt(whole+1)) {
		return whole
	}
	r.sayPoint(whole + 1)
	for p = whole + 1; p < end && cjk.IsDigit(r.byteAt(p)); p++ {
		r.sayNumeral(&r.numerals[0][r.text[p]-'0'], p+1)
	}
	return p
}

// sayPower says ^2, ^{n+1} or ².
func (r *reader) sayPower(p, end int) int {
	if r.byteAt(p) != '^' {
		e := r.exponentAt(p)
		if e.end == p || e.end > end {
			return -1
		}
		r.sayExponent(e)
		return e.end
	}
	r.sayLink("の", speech.ParticleNo, p)
	power := r.counterNamed("乗")
	from, to, next := r.argument(p+1, end)
	if next < 0 || from == to || !r.sayFormula(from, to) {
		return -1
	}
	r.border = speech.BorderJoin
	r.say(power.name, power.kana, speech.SuffixCounter, next).Chain = speech.ChainFlat
	return next
}

// sayBrackets says a bracketed sum with its brackets, and the argument of f(x) without.
func (r *reader) sayBrackets(p, end int) int {
	from, to, next := r.argument(p, end)
	if next < 0 {
		return -1
	}
	spoken := from < to && strings.ContainsAny(r.text[from+1:to], "+-−±")
	if spoken {
		r.sayPhrase("(", r.link("("), from)
	}
	if !r.sayFormula(from, to) {
		return -1
	}
	if spoken {
		r.sayPhrase(")", r.link(")"), next)
	}
	return next
}
