package number

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// signed reads a number after a sign: -15, ±3, 〒100-0001.
func (r *reader) signed() bool {
	row := r.signs.find(r.text[r.pos:], nil)
	if row == nil {
		return false
	}
	start, p := r.mark(), r.pos+len(row.text)
	sign, _ := r.runeAt(r.pos)
	before := r.runeBefore(r.pos)
	if sign == '〒' {
		p = r.skipSpace(p)
	}
	if currency := r.counters.find(r.text[p:], nil); !cjk.IsDigit(r.byteAt(p)) && (currency == nil || !currency.value.prefix) {
		return false
	}
	switch {
	case sign == '+' && r.telephone():
		return true
	case sign == '#' && (cjk.IsLetter(before) || cjk.IsLetter(r.byteAt(r.asciiEnd(p)))), isDash(sign) && isDash(before):
		return false
	case isDash(sign) && (cjk.IsLetter(before) || cjk.IsDigit(before)), // AB-739
		sign == '〒' && r.cued("郵便番号_", p):
		r.skip(p)
	default:
		r.sayPhrase(row.text, row.value.kana, p)
	}
	var ok bool
	switch {
	case !cjk.IsDigit(r.byteAt(p)):
		ok = r.price()
	case sign == '#' && r.asciiEnd(p)-p == 4: // a short dial number
		r.reset(start)
		r.sayPhrase(row.text, r.link("#"), p)
		r.sayDigits(p, r.asciiEnd(p), p)
		ok = true
	default:
		ok = r.joined() || r.code() || r.quantity()
	}
	if !ok || (sign == '▲' || sign == '△') && (r.counter == nil || !r.counter.unit && r.counter.name != "円") {
		// Accounts mark a loss with a triangle. Elsewhere it is a bullet or a move in shogi.
		return r.reset(start)
	}
	return true
}

// since reads the dash after the first date of a span: 1925年(大正14年) - 現在.
func (r *reader) since() bool {
	const reach = 8 // bytes
	_, n := r.runeAt(r.pos)
	near := max(0, r.pos-reach)
	date := near + len(strings.TrimRight(r.text[near:r.pos], " )〉"))
	next, _ := r.runeAt(r.skipSpace(r.pos + n))
	if !r.fits(r.sinceCues, date, r.pos) || next != ')' && !isKanji(next) && !cjk.IsDigit(next) {
		return false
	}
	r.sayLink("から", speech.ParticleCase, r.pos+n)
	return true
}

// connective reads the sign that joins the number just read to the next one.
func (r *reader) connective() {
	p := r.skipSpace(r.pos)
	c, n := r.runeAt(p)
	if c == '〜' || c == '~' || isDash(c) && (r.counter != nil || p > r.pos && !r.inEquation(p+n)) {
		next := r.skipSpace(p + n)
		open := r.counter != nil && r.counter.open && !isDash(c) && !r.has(next, "から")
		if r.numberAt(next) {
			r.sayLink("から", speech.ParticleCase, next)
		} else if open {
			r.sayLink("から", speech.ParticleCase, p+n)
		}
		return
	}
	if next := r.skipSpace(p + n); (c == '→' || c == '⇒') && r.numberAt(next) {
		r.sayLink("から", speech.ParticleCase, next)
		return
	}
	if p > r.pos && r.counter == nil && r.mixedFraction(p) {
		return
	}
	row := r.operators.find(r.text[p:], nil)
	if row == nil {
		return
	}
	next := r.skipSpace(p + len(row.text))
	switch {
	case !r.numberAt(next) && (r.byteAt(next) != '(' || !r.numberAt(next+1)),
		c == 'x' && r.last.set == '0', // 0x1F
		c == ':' && (r.counter != nil || p == r.pos && next > p+1),
		isDash(c) && !r.inEquation(next):
		return
	}
	r.sayPhrase(row.text, row.value.kana, next)
}

// numberAt reports whether a number, with or without a sign, starts at p.
func (r *reader) numberAt(p int) bool {
	c, n := r.runeAt(p)
	if strings.ContainsRune("-−+¥$€£", c) {
		return cjk.IsDigit(r.byteAt(p + n))
	}
	if row := r.abbreviations.find(r.text[p:], nil); row != nil && isNumeral(r.runeBefore(p+len(row.text))) {
		return true // 高1〜高3
	}
	if w := r.wordAt(p); w != nil && w.POS == speech.PrefixNumeral {
		c, _ = r.runeAt(int(w.End))
	}
	return isNumeral(c) || r.has(p, "午前") || r.has(p, "午後")
}

// inEquation reports whether an operator other than a dash is near, with only
// digits and dashes on the way to it from the reader's place or from end.
func (r *reader) inEquation(end int) bool {
	const reach, operand, operators = 40, "0123456789.,-− ()", "=+×÷*"
	after := strings.TrimLeft(r.text[end:min(end+reach, len(r.text))], operand)
	before := strings.TrimRight(r.text[max(0, r.pos-reach):r.pos], operand)
	if answer, ok := strings.CutPrefix(after, "は"); ok && startsLike(answer, "#") {
		if rest := strings.TrimLeft(answer, operand); rest == "" || strings.IndexAny(rest, "。でだ") == 0 {
			return true // 5-3は2です
		}
	}
	for _, op := range operators {
		if strings.HasPrefix(after, string(op)) {
			return true
		}
		if rest, ok := strings.CutSuffix(before, string(op)); ok && endsLike(strings.TrimRight(rest, " )"), "#") {
			return true
		}
	}
	return false
}

// exponent is a whole number after a caret, or in superscripts. Its digits are from start to end.
type exponent struct {
	value, start, end int
	negative          bool
}

// exponentAt returns the one at p, or else one that ends there.
func (r *reader) exponentAt(p int) exponent {
	const digits, longest = "⁰¹²³⁴⁵⁶⁷⁸⁹", 4
	e, caret := exponent{start: p}, r.byteAt(p) == '^'
	if caret {
		e.start++
	}
	if minus, size := r.runeAt(e.start); minus == '⁻' || caret && isDash(minus) {
		e.negative, e.start = true, e.start+size
	}
	e.end = e.start
	if f := r.fieldAt(e.start); caret && f.value != inexact {
		e.value, e.end = f.value, f.end
	}
	for i := 0; !caret && i < longest; i++ {
		c, n := r.runeAt(e.end)
		at := strings.IndexRune(digits, c)
		if at < 0 {
			break
		}
		e.value, e.end = e.value*10+utf8.RuneCountInString(digits[:at]), e.end+n
	}
	if e.end == e.start {
		e.end = p
	}
	return e
}

func (r *reader) sayExponent(e exponent) {
	r.sayLink("の", speech.ParticleNo, e.start)
	if e.negative {
		r.sayPhrase("-", r.signs.find("-", nil).value.kana, e.start)
	}
	r.count(r.sayValue(e.value, e.end), r.counterNamed("乗"), e.end)
}

// power reads the exponent of 10^3, 10^-3 or 10³, and the counter after it.
func (r *reader) power() bool {
	e := r.exponentAt(r.pos)
	if e.end == r.pos {
		return false
	}
	r.sayExponent(e)
	r.last = &noNumeral
	a := amount{mark: r.mark(), value: inexact}
	if c, end := r.counterAfter(a); c != nil {
		r.count(a, c, end)
	}
	return true
}

// average reads a batting average, .312 or 0.312, in 割, 分 and 厘.
func (r *reader) average() bool {
	p := r.pos
	if r.byteAt(p) == '0' {
		p++
	}
	f := r.fieldAt(p + 1)
	if r.byteAt(p) != '.' || f.len() != 3 || f.value == 0 || !r.cued(r.averageCues, f.end) {
		return false
	}
	for i, name := range [...]string{"割", "分", "厘"} {
		digit := int(r.text[f.start+i] - '0')
		if digit == 0 {
			continue
		}
		c := r.counters.find(name, func(row *indexRow[*counter]) bool { return row.value.cues.fit("1割1分"[:i*len("1割")], "") })
		r.border = speech.BorderStart
		r.count(r.sayValue(digit, f.end), c.value, f.end)
	}
	return true
}

// bareDecimal reads a number that starts with its point: 誤差は.5秒.
func (r *reader) bareDecimal() bool {
	before := r.runeBefore(r.pos)
	if !cjk.IsDigit(r.byteAt(r.pos+1)) || r.pos > 0 && !strings.ContainsRune(" (「はがをでの、=約率", before) {
		return false
	}
	a := amount{mark: r.mark(), value: inexact}
	r.sayNumeral(&r.numerals[0][0], r.pos+1)
	r.sayPoint(r.pos)
	r.sayDecimals(r.asciiEnd(r.pos))
	if c, end := r.counterAfter(a); c != nil {
		r.count(a, c, end)
	}
	return true
}
