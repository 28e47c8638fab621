package number

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// amount describes a number that has just been said.
type amount struct {
	mark      // the state before it
	value int // inexact for a decimal, a vague number and one of 万 or more
	kanji bool
	// spelledOut is set for kanji that stand one for each digit: 二〇〇八.
	spelledOut bool
}

const (
	inexact   = -1
	maxDigits = 4 * (maxScale + 1)
)

// kanjiNumerals are the characters that kanjiDigit and kanjiPower know.
const kanjiNumerals = "〇零一壱壹二弐貳三参四五伍六七八九何数幾十拾百佰千阡仟"

// kanjiDigit returns the column of numerals.tsv for a kanji digit, or -1.
func kanjiDigit(c rune) int {
	switch c {
	case '〇', '零':
		return 0
	case '一', '壱', '壹':
		return 1
	case '二', '弐', '貳':
		return 2
	case '三', '参':
		return 3
	case '四':
		return 4
	case '五', '伍':
		return 5
	case '六':
		return 6
	case '七':
		return 7
	case '八':
		return 8
	case '九':
		return 9
	case '何':
		return digitWhat
	case '数':
		return digitWhat + 1
	case '幾':
		return digitWhat + 2
	}
	return -1
}

// kanjiPower returns the power of ten of 十, 百 or 千, or zero.
func kanjiPower(c rune) int {
	switch c {
	case '十', '拾':
		return 1
	case '百', '佰':
		return 2
	case '千', '阡', '仟':
		return 3
	}
	return 0
}

// scaleAt returns the scale (1 for 万) that is written at p and its end, or zero.
// A scale is not the start of a longer word, as in 3京都 and 2兆候.
func (r *reader) scaleAt(p int) (scale, end int) {
	for s := 1; s <= maxScale; s++ {
		if name := r.scales[s].name; r.has(p, name) || s == 1 && r.has(p, "萬") {
			end = p + len(name)
			if w := r.splitWord(end); w != nil && int(w.Start) == p && w.POS != speech.Numeral {
				next, _ := r.runeAt(end)
				if !isNumeral(next) && (s > 3 || r.counters.find(r.text[end:], nil) == nil) {
					return 0, p
				}
			}
			return s, end
		}
	}
	return 0, p
}

// digitAt returns the value of the ASCII or kanji digit at p and its end, or -1.
// ○ is often typed for 〇.
func (r *reader) digitAt(p int) (digit, end int) {
	c, n := r.runeAt(p)
	switch d := kanjiDigit(c); {
	case cjk.IsDigit(c):
		return int(c - '0'), p + n
	case c == '○' || c == '◯':
		return 0, p + n
	case d >= 0 && d < digitWhat:
		return d, p + n
	}
	return -1, p
}

// digitsEnd returns the end of the run of digits of one script that starts at p.
func (r *reader) digitsEnd(p int) int {
	ascii := cjk.IsDigit(r.byteAt(p))
	for {
		d, end := r.digitAt(p)
		if d < 0 || cjk.IsDigit(r.byteAt(p)) != ascii {
			return p
		}
		p = end
	}
}

// asciiEnd is digitsEnd for ASCII digits alone.
func (r *reader) asciiEnd(p int) int {
	if !cjk.IsDigit(r.byteAt(p)) {
		return p
	}
	return r.digitsEnd(p)
}

// integerEnd is like digitsEnd, and takes in commas that mark thousands.
func (r *reader) integerEnd(p int) int {
	end := r.digitsEnd(p)
	if !cjk.IsDigit(r.byteAt(p)) || end-p > 3 || r.byteAt(p) == '0' {
		return end
	}
	for r.byteAt(end) == ',' && r.asciiEnd(end+1) == end+4 {
		end += 4
	}
	return end
}

// digits appends the values of the digits in text[start:end] to dst, as many as
// it has room for, and returns how many there are in all.
func (r *reader) digits(dst []uint8, start, end int) ([]uint8, int) {
	count := 0
	for p := start; p < end; {
		d, next := r.digitAt(p)
		if d < 0 {
			p++ // a comma
			continue
		}
		if len(dst) < cap(dst) {
			dst = append(dst, uint8(d))
		}
		p, count = next, count+1
	}
	return dst, count
}

// sayInteger says the digits in text[start:end] as one number, whose first word
// has the text up to textEnd. It returns the value. scaled says that 万 or the
// like follows.
func (r *reader) sayInteger(start, end, textEnd int, scaled bool) int {
	var buf [maxDigits]uint8
	ds, count := r.digits(buf[:0], start, end)
	if count > maxDigits {
		r.sayDigits(start, end, textEnd)
		return inexact
	}
	return r.sayPlaces(ds, textEnd, scaled)
}

// sayValue says a number below 10,000.
func (r *reader) sayValue(n, end int) amount {
	a := amount{mark: r.mark(), value: n}
	r.sayPlaces([]uint8{uint8(n / 1000), uint8(n / 100 % 10), uint8(n / 10 % 10), uint8(n % 10)}, end, false)
	return a
}

func (r *reader) sayPlaces(ds []uint8, end int, scaled bool) (value int) {
	inGroup := false
	for i, d := range ds {
		place := len(ds) - 1 - i
		power, scale := place%4, place/4
		if d != 0 {
			if place >= 4 {
				value = inexact
			}
			column := int(d)
			if d == 1 && power > 0 && (power < 3 || scale == 0 && !scaled || ds[i+1]|ds[i+2]|ds[i+3] != 0) {
				column = 0 // 千 and 千五百万, but 一千万
			}
			r.sayNumeral(&r.numerals[power][column], end)
			inGroup = true
		}
		if value != inexact {
			value = value*10 + int(d)
		}
		if power == 0 && scale > 0 && inGroup {
			r.sayScale(scale, end)
			inGroup = false
		}
	}
	if value == 0 {
		r.sayNumeral(&r.numerals[0][0], end)
	}
	return value
}

// amount says the number at the reader's place: groups below 10,000, each but the
// last with a smaller scale than the one before. It goes no further than limit.
func (r *reader) amount(limit int) (a amount, ok bool) {
	whole := r.text
	r.text = whole[:limit]
	a = amount{mark: r.mark(), kanji: !cjk.IsDigit(r.byteAt(r.pos))}
	for above := maxScale + 1; ; {
		before := r.mark()
		value, said := r.group(&a, ok)
		if !said {
			break
		}
		scale, end := r.scaleAt(r.pos)
		if ok && scale >= above { // 1万2万 is two numbers
			r.reset(before)
			break
		}
		if !ok {
			a.value, ok = value, true
		}
		if scale == 0 {
			break
		}
		r.sayScale(scale, end)
		a.value, a.spelledOut, above = inexact, false, scale
	}
	r.text = whole
	return a, ok
}

// group says a number that has no scale in it: 2,500, 2.5, 二千五百, 2千500, 十数.
// continued says that it follows a scale.
func (r *reader) group(a *amount, continued bool) (value int, said bool) {
	for above := scalePower; above > 0; said = true {
		c, n := r.runeAt(r.pos)
		digit, end := r.digitAt(r.pos)
		if vague := kanjiDigit(c); vague >= digitWhat {
			digit, end = vague, r.pos+n
		} else if digit >= 0 {
			if run := r.integerEnd(r.pos); run > end || r.pointAt(end) > end {
				if said && run-r.pos > above*n {
					return value, true
				}
				a.spelledOut = a.kanji && !said && !continued && run > end
				return sum(value, r.positional(run)), true
			}
		}
		next, size := r.runeAt(end)
		power := kanjiPower(next)
		if power >= above || digit == 0 && (said || continued) || digit < 0 && power == 0 {
			break
		}
		if digit == 0 || power == 0 {
			power, size = 0, 0
		}
		r.sayNumeral(&r.numerals[power][max(digit, 0)], end+size)
		switch {
		case digit >= digitWhat:
			value = inexact
		case digit != 0:
			value = sum(value, max(digit, 1)*[...]int{1, 10, 100, 1000}[power])
		}
		above = power
	}
	return value, said
}

func sum(a, b int) int {
	if a == inexact || b == inexact {
		return inexact
	}
	return a + b
}

// positional says the digits up to end, any decimals, and the 千 of 25千円.
func (r *reader) positional(end int) (value int) {
	scale, _ := r.scaleAt(end)
	value = r.sayInteger(r.pos, end, end, scale > 0)
	if point := r.pointAt(end); point > end {
		r.sayPoint(point)
		r.sayDecimals(r.digitsEnd(point))
		value = inexact
	}
	if c, n := r.runeAt(r.pos); kanjiPower(c) > 1 && (r.splitWord(r.pos+n) == nil || r.has(r.pos+n, "円") || r.has(r.pos+n, "万")) {
		r.sayNumeral(&r.numerals[kanjiPower(c)][0], r.pos+n)
		value = inexact
	}
	return value
}

// pointAt returns the end of the decimal point at p, or p. Between kanji it is
// written ・, which is taken for one only before a measure: 三・五メートル.
func (r *reader) pointAt(p int) int {
	ascii := cjk.IsDigit(r.byteAt(p - 1))
	if ascii && r.byteAt(p) == '.' && cjk.IsDigit(r.byteAt(p+1)) {
		return p + 1
	}
	if !ascii && (r.has(p, "・") || r.has(p, ".")) {
		_, n := r.runeAt(p)
		end := r.digitsEnd(p + n)
		if next, _ := r.runeAt(end); end > p+n && (cjk.IsKatakana(next) || cjk.IsLetter(next) || strings.ContainsRune("%°倍度秒万億兆", next)) {
			return p + n
		}
	}
	return p
}

// sayPoint says a decimal point, which sounds like the counter 点: レーテン, イッテン, ニーテン.
func (r *reader) sayPoint(end int) {
	if r.last.set == '2' || r.last.set == '5' {
		r.drawOut()
	}
	r.count(amount{value: inexact}, r.counterNamed("点"), end)
	r.border = speech.BorderStart
}

// sayDecimals says the digits up to end one by one, in phrases of two.
func (r *reader) sayDecimals(end int) {
	for p, i := r.pos, 0; p < end; i++ {
		d, next := r.digitAt(p)
		if i%2 == 1 {
			r.border = speech.BorderJoin
		}
		r.sayNumeral(&r.numerals[0][d], next)
		p = next
	}
}
