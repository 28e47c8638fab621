package number

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// romanValue returns the value of a Roman numeral below 40, or zero.
func romanValue(s string) int {
	tens := 0
	for tens < 3 && s != "" && s[0]|0x20 == 'x' {
		tens, s = tens+1, s[1:]
	}
	for units, form := range [...]string{"", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"} {
		if strings.EqualFold(s, form) {
			return tens*10 + units
		}
	}
	return 0
}

// roman reads a Roman numeral that was typed as one (Ⅳ), or that cannot well be
// anything else. After a title in katakana or Latin letters it is English.
func (r *reader) roman() bool {
	const longest = len("XXXVIII")
	end := r.pos
	for end-r.pos <= longest && cjk.IsLetter(r.byteAt(end)) {
		end++
	}
	text := r.text[r.pos:end]
	value := romanValue(text)
	if value == 0 || cjk.IsLetter(r.runeBefore(r.pos)) && r.original(r.pos) < 'Ⅰ' {
		return false
	}
	original := r.original(r.pos)
	typed := 'Ⅰ' <= original && original <= 'ⅻ'
	cued := r.fits(r.romanCues, r.pos, end)
	if !typed {
		sure := len(text) > 1 && strings.Contains(text, "I") && !cjk.IsDigit(r.byteAt(end)) || r.fits("第_ _世", r.pos, end) && r.splitWord(end+len("世")) == nil
		if !sure || text[0] >= 'a' || int(r.in[0].End) > end && !cued {
			return false
		}
	}
	before := r.runeBefore(r.pos)
	if before == ' ' {
		before = r.runeBefore(r.pos - 1)
	}
	if e, ok := r.english[value]; ok && !cued && (cjk.IsKatakana(before) || cjk.IsLetter(before)) {
		r.say(text, e.cardinal, speech.Noun, end)
		return true
	}
	a := r.sayValue(value, end)
	if c, end := r.counterAfter(a); c != nil && cued {
		r.count(a, c, end)
	}
	return true
}

// englishOrdinal reads 1st, 22nd and 100th.
func (r *reader) englishOrdinal() bool {
	f := r.fieldAt(r.pos)
	end := f.end + 2
	if !f.within(1, 100) || !r.fits("_st _nd _rd _th", f.start, f.end) || end > len(r.text) || cjk.IsLetter(r.byteAt(end)) {
		return false
	}
	e, ok := r.english[f.value]
	if !ok {
		tens := r.english[f.value/10*10].cardinal
		r.say(tens, tens, speech.Noun, end)
		e = r.english[f.value%10]
	}
	r.say(e.ordinal, e.ordinal, speech.Noun, end)
	return true
}
