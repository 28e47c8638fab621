package number

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// field is a run of ASCII digits among others.
type field struct {
	start, end int
	value      int // inexact if it has more than four digits
}

func (f field) len() int               { return f.end - f.start }
func (f field) within(lo, hi int) bool { return lo <= f.value && f.value <= hi }

func (r *reader) fieldAt(p int) field {
	f := field{start: p, end: r.asciiEnd(p)}
	if f.len() == 0 || f.len() > 4 {
		f.value = inexact
		return f
	}
	for _, c := range r.text[p:f.end] {
		f.value = f.value*10 + int(c-'0')
	}
	return f
}

func (r *reader) padded(f field) bool { return f.len() > 1 && r.text[f.start] == '0' }

// separatorAt returns the mark at p that may join two runs of digits, with all
// dashes as '-', and its end.
func (r *reader) separatorAt(p int) (sep rune, end int) {
	c, n := r.runeAt(p)
	switch {
	case isDash(c) || c == 'ー':
		return '-', p + n
	case c == '/' || c == ':' || c == '.':
		return c, p + n
	}
	return 0, p
}

// joined reads runs of digits that one kind of mark joins: dates, times,
// fractions, versions, addresses, scores and codes.
func (r *reader) joined() bool {
	var buf [8]field
	fs := append(buf[:0], r.fieldAt(r.pos))
	sep, _ := r.separatorAt(fs[0].end)
	for sep != 0 {
		s, p := r.separatorAt(fs[len(fs)-1].end)
		if s != sep || !cjk.IsDigit(r.byteAt(p)) {
			break
		}
		fs = append(fs, r.fieldAt(p))
	}
	if len(fs) == 1 {
		return false
	}
	switch sep {
	case ':':
		return r.clock(fs) || r.series(fs, "対")
	case '/':
		if len(fs) == 2 && r.cued(r.pairCues, fs[1].end) {
			return r.series(fs, "の")
		}
		return r.date(fs, sep) || r.fraction(fs) || r.series(fs, "")
	case '.':
		return r.date(fs, sep) || r.version(fs)
	}
	return r.date(fs, sep) || r.dashed(fs)
}

// series says numbers with the same link between them; with none, a pause.
func (r *reader) series(fs []field, link string) bool {
	for i, f := range fs {
		if i > 0 {
			switch link {
			case "":
				r.skip(f.start)
				r.border = speech.BorderPause
			case "対":
				r.sayPhrase(link, r.link(link), f.start)
			case "の":
				r.sayLink(link, speech.ParticleNo, f.start)
			default:
				r.sayLink(link, speech.ParticleCase, f.start)
			}
		}
		switch {
		case r.padded(f):
			r.sayDigits(f.start, f.end, f.start)
		case i == len(fs)-1:
			r.quantity()
		default:
			r.sayInteger(f.start, f.end, f.end, false)
		}
	}
	return true
}

// dashed decides what numbers with dashes between them are.
func (r *reader) dashed(fs []field) bool {
	first, last := fs[0], fs[len(fs)-1]
	longest, shortest, padded := 0, first.len(), false
	for _, f := range fs {
		longest, shortest, padded = max(longest, f.len()), min(shortest, f.len()), padded || r.padded(f)
	}
	pair := len(fs) == 2
	counted := r.measured(last)
	years := pair && first.within(1000, 2100) && (last.within(first.value+1, 2100) || last.len() == 2 && last.value > first.value%100)
	switch {
	case !padded && len(fs) <= 8 && r.inEquation(last.end):
		return false
	case !pair && longest == 1 && r.fits(r.formationCues, r.pos, last.end):
		for _, f := range fs {
			r.skip(f.start)
			r.sayCodeDigit(f.value, f.end)
		}
		return true
	case r.cued(r.codeCues, last.end) && longest > 2:
		return r.sayGroups(fs)
	case pair && (counted || years) && !padded && (first.value < last.value || years || last.value == inexact) && !r.fits("_番 _号", first.start, last.end):
		return r.series(fs, "から")
	case pair && longest <= 3 && (r.cued(r.scoreCues, last.end) || first.value == 0 || last.value == 0):
		return r.series(fs, "対")
	case r.padded(first), longest > 4, shortest >= 3 && last.len() == 4:
		return r.sayGroups(fs)
	}
	return r.series(fs, "の")
}

// measured reports whether a counter or a scale follows f.
func (r *reader) measured(f field) bool {
	if scale, _ := r.scaleAt(f.end); scale > 0 {
		return true
	}
	pos := r.pos
	r.pos = f.end
	c, _ := r.counterAfter(amount{mark: mark{pos: f.start}, value: f.value})
	r.pos = pos
	return c != nil
}

// fraction reads 2/3 from the back.
func (r *reader) fraction(fs []field) bool {
	if len(fs) != 2 || r.padded(fs[0]) || r.padded(fs[1]) {
		return false
	}
	// One writes 1と1/2カップ, so 18/9℃ and 135/85 are two numbers.
	if fs[0].value > fs[1].value && (fs[1].value >= 20 || fs[0].value > 5 && r.measured(fs[1]) || fs[0].value > 20) && !r.inEquation(fs[1].end) {
		return false
	}
	end := r.integerEnd(fs[1].start)
	a := amount{mark: r.mark(), value: inexact}
	r.sayInteger(fs[1].start, end, end, false)
	r.border = speech.BorderJoin
	r.sayLink("分の", speech.SuffixCounter, end).Chain = speech.ChainFlat
	r.border = speech.BorderStart
	r.sayInteger(fs[0].start, fs[0].end, end, false)
	if c, end := r.counterAfter(a); c != nil {
		r.count(a, c, end)
	}
	return true
}

// mixedFraction reads the と of 1 1/2, where the fraction starts at p.
func (r *reader) mixedFraction(p int) bool {
	above := r.fieldAt(p)
	if above.len() != 1 || r.byteAt(above.end) != '/' || !r.fieldAt(above.end+1).within(above.value+1, 8) {
		return false
	}
	r.sayLink("と", speech.ParticleParallel, p)
	return true
}

// version reads 3.7.4 and 192.168.0.1, and after a cue 2.10, which is no decimal.
func (r *reader) version(fs []field) bool {
	if len(fs) == 2 && (fs[1].len() != 2 || !r.cued(r.versionCues, fs[1].end)) {
		return false
	}
	for i, f := range fs {
		if i > 1 && fs[i-1].value == 0 {
			point := r.counterNamed("点")
			r.saySuffix(point, point.kana, speech.SuffixCounter, f.start) // ゼロテン
		} else if i > 0 {
			r.sayPoint(f.start)
		}
		if r.padded(f) {
			r.sayDecimals(f.end)
		} else {
			r.sayInteger(f.start, f.end, f.end, false)
		}
	}
	return true
}
