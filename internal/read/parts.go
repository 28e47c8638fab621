package read

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// supplyAccents sees to the nouns for which no dictionary has an accent. A compound
// is replaced by its parts, which have theirs, and any other gets a guess.
func (d *draft) supplyAccents() {
	u := &d.u
	lacks := func(w *speech.Word) bool {
		return w.Accent == speech.AccentUnknown && w.Kind == speech.Voiced && w.Source <= speech.FromKanji && w.Source != speech.FromKana
	}
	first := 0
	for first < len(u.Words) && !lacks(&u.Words[first]) {
		first++
	}
	rest := append(d.words[:0], u.Words[first:]...) // the segmenter's have served
	d.words, u.Words = unlessLarge(rest), u.Words[:first]
	for n := range rest {
		w, start := &rest[n], len(u.Words)
		if !lacks(w) {
			u.Words = append(u.Words, *w)
			continue
		}
		if !d.appendParts(*w, d.lex.Cuts(&d.lex.Records[w.Entry])) {
			u.Words = append(u.Words[:start], *w)
		}
		for i := start; i < len(u.Words); i++ {
			if p := &u.Words[i]; lacks(p) && p.POS.IsNoun() && p.Spoken.Len() > 0 && takesGuess(u.Surface(p)) {
				p.Accent = d.segmenter.Guesser.Accent(guess.Accented{Surface: u.Surface(p), Spoken: u.Spoken(p), POS: p.POS})
			}
		}
	}
}

// takesGuess reports whether a noun is like those that the guesser learned from: it has a kanji, and is no loanword.
func takesGuess(surface string) bool {
	last, _ := utf8.DecodeLastRuneInString(surface)
	return !cjk.IsKatakana(last) && strings.ContainsFunc(surface, kanji.IsLike)
}

// appendParts adds the words that cuts divide w into, if the lexicon has them with its reading.
func (d *draft) appendParts(w speech.Word, cuts uint16) bool {
	if cuts == 0 {
		return false
	}
	var buf [8]speech.Span
	spans, start, n := buf[:0], w.Start, 0
	for at := range d.u.Surface(&w) {
		if n > 0 && cuts>>(n-1)&1 != 0 {
			spans, start = append(spans, speech.Span{Start: start, End: w.Start + int32(at)}), w.Start+int32(at)
		}
		n++
	}
	spans = append(spans, speech.Span{Start: start, End: w.End})
	entries, _ := d.bestParts(spans, d.u.Spelled(&w), 0)
	for i, entry := range entries {
		part := speech.Word{Span: spans[i], Source: w.Source, Key: speech.Hash(d.u.Text[spans[i].Start:spans[i].End])}
		d.lex.Fill(&d.u, &part, entry)
		part.Source = w.Source
		if i == 1 && len(entries) == 2 && d.u.Words[len(d.u.Words)-1].POS.IsPrefix() {
			part.Border = speech.BorderJoin // a listed word is one phrase with its prefix: 超音波
		}
		d.u.Words = append(d.u.Words, part)
	}
	return entries != nil
}

// affixBonus stands in for the weights of context, which favour an affix beside other kanji.
const affixBonus = 3000

// bestParts returns the cheapest entries for spans that spell reading, after a word of
// the class before.
func (d *draft) bestParts(spans []speech.Span, reading []mora.Mora, before int16) (best []int32, least int) {
	least = math.MaxInt32
	for entry, end := d.lex.Find(d.u.Text[spans[0].Start:spans[0].End]); entry < end; entry++ {
		r := &d.lex.Records[entry]
		spelled := d.lex.Spelled(r)
		if pos := d.lex.Grammar[r.Class].POS; len(spelled) == 0 || len(spelled) > len(reading) || !slices.Equal(spelled, reading[:len(spelled)]) ||
			!pos.IsNoun() && (len(spans) == 1 || !pos.IsPrefix() && !pos.IsParticle()) {
			continue
		}
		rest, cost := []int32{}, d.lex.Connection(r.Class, 0)
		if len(spans) > 1 {
			rest, cost = d.bestParts(spans[1:], reading[len(spelled):], r.Class)
		} else if len(spelled) < len(reading) {
			continue
		}
		if pos := d.lex.Grammar[r.Class].POS; before != 0 && pos.IsSuffix() || len(spans) > 1 && pos.IsPrefix() {
			cost -= affixBonus
		}
		if cost += d.lex.Connection(before, r.Class) + int(r.Cost); rest != nil && cost < least {
			best, least = append([]int32{entry}, rest...), cost
		}
	}
	return best, least
}
