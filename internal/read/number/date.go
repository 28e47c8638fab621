package number

import (
	"strings"
	"unicode"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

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
	r.lastDay(fs[1].value)
	return true
}

// lastDay reads the end of 6/13〜15, a span of days that starts with first.
func (r *reader) lastDay(first int) {
	mark, n := r.runeAt(r.pos)
	last := r.fieldAt(r.pos + n)
	if (mark == '〜' || mark == '~' || isDash(mark)) && last.within(first+1, 31) && !r.goesOn(last.end) {
		r.sayLink("から", speech.ParticleCase, last.start)
		r.count(r.sayValue(last.value, last.end), r.counterNamed("日"), last.end)
		r.weekday()
	}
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
		// Zeros are left out, but for the hour of 0:30 and the end of a duration of 0:00.
		needed := counters[i] == "時" || i == len(fs)-1 && (decimals || r.last == &noNumeral)
		if f.value == 0 && !needed {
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
	if row == nil || cjk.IsLetter(r.runeBefore(r.pos)) || cjk.IsDigit(r.runeBefore(r.pos)) {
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
