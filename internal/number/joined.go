package number

import (
	"strings"
	"unicode"

	"github.com/jpserve/jpserve/internal/speech"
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
		if s != sep || !isDigit(r.byteAt(p)) {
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

// date reads 2025/03/10, 2025-03-10, 2025.3.10, 2025/3 and 3/10.
func (r *reader) date(fs []field, sep rune) bool {
	end := fs[len(fs)-1].end
	year := fs[0].len() == 4 && fs[0].within(1000, 2999)
	monthDay := func(m, d field) bool { return m.len() <= 2 && d.len() <= 2 && m.within(1, 12) && d.within(1, 31) }
	switch {
	case len(fs) == 3 && monthDay(fs[1], fs[2]):
		short := fs[0].len() <= 2 && (r.fits(r.eraCues, r.pos, end) || sep == '/' && fs[0].len() == 2)
		if !short && (!year || r.cued(r.versionCues, end) || sep == '-' && fs[0].value < 1868 && !r.padded(fs[1])) {
			return false
		}
		r.sayField(fs[0], "年", fs[1].start)
		fs = fs[1:]
	case len(fs) != 2:
		return false
	case year && fs[1].len() <= 2 && fs[1].within(1, 12) && (sep == '/' || sep == '-' && r.padded(fs[1])):
		r.sayField(fs[0], "年", fs[1].start)
		r.sayField(fs[1], "月", end)
		return true
	case !monthDay(fs[0], fs[1]) || !r.weekdayAt(end) && (sep != '/' || !r.likelyDate(fs[0], fs[1])):
		return false
	}
	r.sayField(fs[0], "月", fs[1].start)
	day := r.counterNamed("日")
	if fs[1].value == 1 {
		day = r.counters.find("日", nil).value // the first row is ツイタチ
	}
	if r.has(end, "日") && r.splitWord(end+len("日")) == nil {
		end += len("日")
	}
	r.count(r.sayValue(fs[1].value, fs[1].end), day, end)
	r.weekday()
	return true
}

// likelyDate decides between a month and day, and a fraction.
func (r *reader) likelyDate(m, d field) bool {
	switch {
	case r.padded(m) || r.padded(d):
		return true
	case !unicode.IsDigit(r.original(m.start)) /* ¾ */ || r.cued(r.fractionCues, d.end) || r.measured(d) || r.inEquation(d.end):
		return false
	}
	// People write fractions that are proper, small and in their lowest terms.
	return r.cued(r.dateCues, d.end) || m.value >= d.value || m.value > 1 && (d.value > 10 || d.value%m.value == 0)
}

// sayField says f with the counter that the mark after it stands for, up to end.
func (r *reader) sayField(f field, counter string, end int) {
	r.count(r.sayValue(f.value, f.end), r.counterNamed(counter), end)
	r.border = speech.BorderStart
}

// clock reads 18:30 and 1:02:03, as a time of day or, after a cue, as a duration.
func (r *reader) clock(fs []field) bool {
	const lateHour = 29 // broadcasters count on past midnight
	end := fs[len(fs)-1].end
	if len(fs) > 3 || fs[0].len() > 2 || r.cued(r.ratioCues, end) {
		return false
	}
	for _, f := range fs[1:] {
		if f.len() != 2 || f.value > 59 {
			return false
		}
	}
	counters := []string{"時", "分", "秒"}
	decimals := r.pointAt(end) > end
	if r.cued(r.durationCues, end) || decimals && len(fs) == 2 {
		counters = []string{"時間", "分", "秒"}[3-len(fs):]
	} else if fs[0].value > lateHour {
		return false
	}
	for i, f := range fs {
		next := end
		if i+1 < len(fs) {
			next = fs[i+1].start
		} else if r.has(end, counters[i]) && r.splitWord(end+len(counters[i])) == nil {
			next += len(counters[i]) // 10:30分
		}
		if f.value == 0 && (i > 0 || counters[0] != "時") && !decimals {
			r.skip(next)
		} else {
			r.sayField(f, counters[i], next)
		}
	}
	if decimals && r.pos == end {
		r.skip(end + 1)
		r.sayDecimals(r.asciiEnd(end + 1))
	}
	r.border = speech.BorderAuto
	r.sayTails()
	return true
}

// weekdayAt reports whether a day of the week stands in brackets at p: (木), (月・祝).
func (r *reader) weekdayAt(p int) bool {
	if p = r.skipSpace(p); r.byteAt(p) != '(' {
		return false
	}
	row := r.weekdays.find(r.text[p+1:], nil)
	if row == nil {
		return false
	}
	rest := r.text[p+1+len(row.text):]
	return strings.HasPrefix(rest, ")") || strings.HasPrefix(rest, "・祝)") || strings.HasPrefix(rest, "祝)")
}

// weekday reads the day of the week after a date.
func (r *reader) weekday() {
	if r.counter.name != "日" || !r.weekdayAt(r.pos) {
		return
	}
	for p := r.skipSpace(r.pos) + 1; ; {
		if r.has(p, "・") {
			p += len("・")
		}
		row := r.weekdays.find(r.text[p:], nil)
		if row == nil {
			r.skip(p + 1)
			return
		}
		r.skip(p)
		p += len(row.text)
		r.sayPhrase(row.value.kana, row.value.kana, p)
	}
}

// eraYear reads R5年 and H30.4.1.
func (r *reader) eraYear() bool {
	row := r.eras.find(r.text[r.pos:], nil)
	if row == nil || isLetter(r.runeBefore(r.pos)) || isDigit(r.runeBefore(r.pos)) {
		return false
	}
	year := r.fieldAt(r.pos + 1)
	if year.len() > 2 || !year.within(1, 64) {
		return false
	}
	start := r.mark()
	r.sayPhrase(row.value.kana, row.value.kana, year.start)
	if r.has(year.end, "年") {
		return r.quantity()
	}
	if r.joined() && r.counter != nil && r.counter.name == "日" && r.pos >= year.end+len(".1.1") {
		return true
	}
	return r.reset(start)
}
