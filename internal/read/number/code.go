package number

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// sayDigits says the digits in text[start:end] one by one, in phrases of two with
// the fall on the second. The first has the text up to textEnd at least.
func (r *reader) sayDigits(start, end, textEnd int) {
	for p, i := start, 0; p < end; {
		r.u.Interrupt.Check()
		d, next := r.digitAt(p)
		if d < 0 {
			p++ // a comma
			continue
		}
		if i%2 == 1 {
			r.border = speech.BorderJoin
		}
		if w := r.sayCodeDigit(d, max(next, textEnd)); i%2 == 1 {
			w.Accent = 1
		}
		p, i = next, i+1
	}
}

// sayCodeDigit says a digit in two morae, which keeps the rhythm: ニー, ゴー.
func (r *reader) sayCodeDigit(d, end int) *speech.Word {
	w := r.sayNumeral(&r.numerals[0][d], end)
	r.drawOut()
	return w
}

// drawOut lengthens the word said last, if it has one mora.
func (r *reader) drawOut() {
	if w := r.lastWord(); w.Spoken.Len() == 1 {
		r.u.Morae = append(r.u.Morae, mora.Long) // the spoken morae are the last stored
		w.Spoken.End++
	}
}

// sayGroups says groups of digits with a pause between them.
func (r *reader) sayGroups(fs []field) bool {
	for i, f := range fs {
		r.skip(f.start)
		if i > 0 {
			r.border = speech.BorderPause
		}
		r.sayDigits(f.start, f.end, f.start)
	}
	return true
}

// telephone reads a number with an area or country code, however it is grouped:
// 03-1234-5678, 03(1234)5678, (03) 1234 5678, +81-3-1234-5678.
func (r *reader) telephone() bool {
	const shortest, longest = 9, 15
	p, lead := r.pos, r.byteAt(r.pos)
	if lead == '+' || lead == '(' {
		p++
	}
	if lead != '+' && r.byteAt(p) != '0' {
		return false
	}
	var buf [6]field
	fs, count, open := buf[:0], 0, lead == '('
	for cjk.IsDigit(r.byteAt(p)) && len(fs) < len(buf) {
		f := r.fieldAt(p)
		fs, count, p = append(fs, f), count+f.len(), f.end
		if count >= 10 && f.len() >= 3 && !open && lead != '+' {
			break
		}
		if c := r.byteAt(p); c == '(' && !open || c == ')' && open {
			open = !open
			p++
		}
		if sep, end := r.separatorAt(p); sep == '-' {
			p = end
		}
		if p = r.skipSpace(p); p == f.end {
			break
		}
	}
	if len(fs) < 2 || count < shortest || count > longest || fs[len(fs)-1].len() < 3 || lead == '(' && open {
		return false
	}
	if lead == '+' {
		r.sayPhrase("+", r.signs.find("+", nil).value.kana, r.pos+1)
	}
	return r.sayGroups(fs)
}

// code reads a run of digits that is a label and not an amount: one that starts
// with 0, follows a cue or a Latin letter, or is too long to be a quantity.
func (r *reader) code() bool {
	const longestAmount, longestModel = 16, 4
	f := r.fieldAt(r.pos)
	if f.len() == 1 || r.integerEnd(f.start) > f.end {
		return false
	}
	padded := r.padded(f)
	switch {
	case r.pointAt(f.end) > f.end:
		return false
	case padded:
		if f.len() == 2 && r.measured(f) { // 05分
			return false
		}
	case f.len() < 3:
		return false
	case f.len() > longestAmount:
		if f.len() <= maxDigits && (r.measured(f) || r.has(f.end-4, "0000")) {
			return false
		}
	case r.measured(f) && !r.has(f.end, "番"):
		return false
	case f.len() > longestModel && r.afterLetter():
	case !r.cued(r.codeCues, f.end) || r.has(f.end, "番") && f.len() < 4:
		return false
	}
	if mobile := f.len() == 11 && padded && r.text[f.start+2] == '0'; mobile {
		return r.sayGroups([]field{{start: f.start, end: f.start + 3}, {start: f.start + 3, end: f.start + 7}, {start: f.start + 7, end: f.end}})
	}
	r.sayDigits(f.start, f.end, f.start)
	for g := r.fieldAt(r.skipSpace(r.pos)); g.len() == f.len() && f.len() > 2 && !r.measured(g); g = r.fieldAt(r.skipSpace(r.pos)) {
		r.skip(g.start) // the groups of a card number
		r.border = speech.BorderPause
		r.sayDigits(g.start, g.end, g.start)
	}
	a := amount{mark: mark{pos: f.start}, value: inexact}
	if c, end := r.counterAfter(a); c != nil && !c.unit {
		r.count(a, c, end)
	}
	return true
}

func (r *reader) afterLetter() bool {
	p := r.pos
	if r.byteAt(p-1) == '-' {
		p--
	}
	return cjk.IsLetter(r.byteAt(p - 1))
}
