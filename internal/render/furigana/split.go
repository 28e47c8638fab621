package furigana

import (
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// anyNumber stands for a number in the table of whole readings.
const anyNumber = "#"

var wholeReadings = sync.OnceValue(func() map[[2]string]bool {
	m := map[[2]string]bool{}
	for _, f := range table.Rows(data.WholeReadings) {
		m[[2]string{f[0], f[1]}] = true
	}
	return m
})

func isWhole(run, kana string) bool { return wholeReadings()[[2]string{run, kana}] }

// isFused reports whether run is a number with a counter that is read as one with it.
func isFused(run, kana string) bool {
	counter := strings.TrimLeft(run, "0123456789一二三四五六七八九十")
	return counter != run && len(counter) <= utf8.UTFMax && isWhole(anyNumber+counter, kana[len(kana)-kanaSize:])
}

// split adds the run p to out, in as many pieces as are certain.
func (w word) split(out *pieceList, p piece) {
	run, kana := w.text[p.start:p.end], w.kana[p.from:p.to]
	if _, size := unit(run); size == len(run) || isWhole(run, kana) || isFused(run, kana) {
		p.ruby = w.hint || strings.ContainsFunc(run, kanji.IsLike) || startsKana(run)
		out.add(p)
		return
	}
	ways, lengths := divide(run, kana, kanji.Common)
	if ways == 0 && (w.pos == speech.ProperGivenName || w.pos == speech.ProperSurname) {
		ways, lengths = divide(run, kana, kanji.Any)
	}
	if ways != 1 {
		w.peel(out, p)
		return
	}
	for i := 0; p.start < p.end; i++ {
		r, size := unit(w.text[p.start:p.end])
		to := p.from + int(lengths[i])*kanaSize
		out.add(piece{p.start, p.start + size, p.from, to, w.hint || kanji.IsLike(r)})
		p.start, p.from = p.start+size, to
	}
}

// peel adds a run that cannot be divided throughout. A kanji at either end is
// still set apart if one long reading fits it: 今日+中, 大+晦日.
func (w word) peel(out *pieceList, p piece) {
	run, kana := w.text[p.start:p.end], w.kana[p.from:p.to]
	if utf8.RuneCountInString(run) < 3 || strings.ContainsFunc(run, func(r rune) bool { return !kanji.Is(r) }) {
		out.add(p)
		return
	}
	last, size := utf8.DecodeLastRuneInString(run)
	if n := onlyLength(last, kana, func(n int) string { return kana[len(kana)-n:] }); n > 0 {
		w.split(out, piece{p.start, p.end - size, p.from, p.to - n, true})
		out.add(piece{p.end - size, p.end, p.to - n, p.to, true})
		return
	}
	first, size := utf8.DecodeRuneInString(run)
	if n := onlyLength(first, kana, func(int) string { return kana }); n > 0 {
		out.add(piece{p.start, p.start + size, p.from, p.from + n, true})
		w.split(out, piece{p.start + size, p.end, p.from + n, p.to, true})
		return
	}
	out.add(p)
}

// onlyLength returns the length in bytes of the readings of r that start at(length)
// and leave two kana or more, if they have one length and it is two kana or more.
func onlyLength(r rune, kana string, at func(length int) string) (length int) {
	for reading, kind := range kanji.Readings(r) {
		if n := len(reading); kind != kanji.Name && n <= len(kana)-2*kanaSize && kanji.Fits(reading, at(n), true) {
			if n == kanaSize || length != 0 && length != n {
				return 0
			}
			length = n
		}
	}
	return length
}

// unit returns the first character of run and the size of what is read as one with
// it: a kanji, or all that comes before the next kanji.
func unit(run string) (r rune, size int) {
	if r, size = utf8.DecodeRuneInString(run); kanji.IsLike(r) {
		return r, size
	}
	return r, len(run) - len(strings.TrimLeftFunc(run, func(r rune) bool { return !kanji.IsLike(r) }))
}

// divide counts, up to two, the ways of giving each unit of run a part of kana:
// to a kanji one of its readings, to digits or letters anything. If there is one
// way, lengths holds the number of kana of each unit.
func divide(run, kana string, kinds kanji.Kind) (ways int, lengths [maxChars]uint8) {
	total := len(kana) / kanaSize
	// once and twice hold the numbers of kana that the units so far can use up in
	// at least one and at least two ways; last[i][n] is what unit i then takes.
	var once, twice kanji.Lengths = 1, 0
	var last [maxChars][maxKana + 1]uint8
	units, prev := 0, rune(0)
	for ; run != "" && once != 0; units++ {
		r, size := unit(run)
		if run = run[size:]; r == '々' && prev != 0 {
			r = prev
		}
		var nextOnce, nextTwice kanji.Lengths
		for used := range once.All() {
			takes := kanji.Lengths(1)<<(total-used+1) - 2
			if kanji.IsLike(r) {
				takes = kanji.Match(r, kinds, kana[used*kanaSize:], true)
			}
			for n := range takes.All() {
				last[units][used+n] = uint8(n)
			}
			nextTwice |= nextOnce & (takes << used)
			nextOnce |= takes << used
			if twice>>used&1 != 0 {
				nextTwice |= takes << used
			}
		}
		once, twice, prev = nextOnce, nextTwice, r
	}
	ways = int(once>>total&1 + twice>>total&1)
	for used := total; ways == 1 && units > 0; used -= int(lengths[units]) {
		units--
		lengths[units] = last[units][used]
	}
	return ways, lengths
}
