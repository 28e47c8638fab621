package read

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/number"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// The most words of a stretch beside a hint, and those on either side that are read with it.
const maxBeside, besideReach = 12, 6

// readBesideHint reads the signs and numbers that start in, if they touch a hint on a number, as it would
// without that hint: the 3〜 of 3〜4日(よっか). The reader of numbers itself sees nothing beyond a
// hint. It returns where they end, or in[0].Start.
func (d *draft) readBesideHint(in []speech.Word) (end int32) {
	u, start := &d.u, in[0].Start
	n := d.besideHint(in)
	if n == 0 {
		return start
	}
	from := len(u.Words)
	for taken := 0; from > 0 && taken < besideReach; {
		if from--; u.Words[from].Len() > 0 { // the first word of a number has all its text
			taken++
		}
	}
	before := d.withoutBrackets(u.Words[from:])
	end = in[n-1].End
	text := before + u.Text[start:end] + d.withoutBrackets(in[n:min(n+besideReach, len(in))])
	inner := d.innerAnalyzer()
	defer inner.Release()
	plain, err := inner.Analyze(context.Background(), text, Options{Hints: hint.Off}) // too short to need cancelling
	if err != nil || plain.Text != text {
		return start
	}
	shift := start - int32(len(before))
	startingAt := func(offset int32) int {
		if offset-shift == int32(len(text)) {
			return len(plain.Words)
		}
		return slices.IndexFunc(plain.Words, func(w speech.Word) bool { return w.Start+shift == offset && w.Len() > 0 })
	}
	first, last := startingAt(start), startingAt(end)
	if first < 0 || last < 0 || !slices.ContainsFunc(plain.Words[first:last], func(w speech.Word) bool { return w.Source == speech.FromNumber }) {
		return start
	}
	for _, w := range plain.Words[first:last] {
		w.Start, w.End, w.Spoken, w.Spelled = w.Start+shift, w.End+shift, u.Store(plain.Spoken(&w)), u.Store(plain.Spelled(&w))
		u.Words = append(u.Words, w)
	}
	return end
}

// besideHint returns the number of words at the start of in that lie between a hint on a number and the rest of its
// expression: numbers and signs up to a sign before that hint, or else the signs after one.
func (d *draft) besideHint(in []speech.Word) (n int) {
	u := &d.u
	isSign := func(w *speech.Word) bool {
		r, _ := utf8.DecodeRuneInString(u.Surface(w))
		return w.Kind != speech.Voiced && !w.Source.Correction() && w.POS != speech.Numeral && !cjk.IsLetter(r) && r != '。'
	}
	isNumber := func(w *speech.Word) bool {
		r, _ := utf8.DecodeRuneInString(u.Surface(w))
		return w.Source == speech.FromHint && number.Starts(r)
	}
	in = in[:min(len(in), maxBeside+2)]
	for n < len(in)-1 && (isSign(&in[n]) || in[n].POS == speech.Numeral && !in[n].Source.Correction()) {
		n++
	}
	if next := in[n:]; n > 0 && isSign(&in[n-1]) && (isNumber(&next[0]) || isBracket(&next[0]) && len(next) > 1 && isNumber(&next[1])) {
		return n
	}
	last := len(u.Words) - 1
	if last > 0 && isBracket(&u.Words[last]) {
		last--
	}
	for n = 0; last >= 0 && isNumber(&u.Words[last]) && n < len(in) && isSign(&in[n]); {
		n++
	}
	return n
}

func isBracket(w *speech.Word) bool { return w.Source == speech.FromHint && w.Kind == speech.Silent }

func (d *draft) withoutBrackets(words []speech.Word) string {
	var text strings.Builder
	for i := range words {
		if !isBracket(&words[i]) {
			text.WriteString(d.u.Surface(&words[i]))
		}
	}
	return text.String()
}
