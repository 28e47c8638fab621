package read

import (
	"context"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// findWords adds to d.fixes the users' words in a span of the text: from left to
// right, the longest key that can be a word where it stands.
func (d *draft) findWords(ctx context.Context, span speech.Span) {
	const maxTries = 16 // at one place, so that nested keys cannot make the work cubic
	if len(d.opts.Layers) == 0 {
		return
	}
	text := d.u.Text[:span.End]
	for at := int(span.Start); at < len(text) && ctx.Err() == nil; {
		_, size := utf8.DecodeRuneInString(text[at:])
		m := match{size: math.MaxInt}
		for range maxTries {
			if m = longestBelow(d.opts.Layers, text[at:], m.size); m.size == 0 {
				break
			}
			s := speech.Span{Start: int32(at), End: int32(at + m.size)}
			f := fix{whole: s, base: s, value: string(m.value), source: m.source}
			if f.forced = !d.fits(f); d.admits(f) {
				d.fixes, size = append(d.fixes, f), m.size
				break
			}
		}
		at += size
	}
}

// admits reports whether a key is a word of the text, and not a piece of one.
func (d *draft) admits(f fix) bool {
	i, j := d.wordAt(f.whole.Start), d.wordAt(f.whole.End-1)
	key := d.u.Text[f.whole.Start:f.whole.End]
	if strings.TrimSpace(key) != key {
		return false
	}
	if _, size := mora.Next(key); size == len(key) { // one kana
		if pos := d.words[i].POS; f.forced || pos.IsParticle() || pos == speech.Auxiliary {
			return false
		}
	}
	if f.forced && !d.mayCut(f.whole, i, j) {
		return false
	}
	var buf [32]mora.Mora
	v, err := ParseValue(buf[:0], f.value)
	return (err == nil || d.opts.AnyValue) && !d.breaksNumber(i, j) && (i != j || !d.flattensAffix(i, v))
}

// flattensAffix reports whether v would only take the context out of a counter or
// an affix. A whole japanese.trie has one reading for each kanji, in IPA, and the
// lexicon knows it too; it is not meant for the 本 of 3本 or the 都 of 東京都.
func (d *draft) flattensAffix(i int, v Value) bool {
	w := &d.words[i]
	bound := w.POS.IsSuffix() || w.POS.IsPrefix() || i > 0 && d.words[i-1].POS == speech.Numeral
	return bound && v.IPA && d.entryWith(d.u.Surface(w), v.Morae, 0) != 0
}

// breaksNumber reports whether words i to j are part of a longer number, or are a
// number before its counter.
func (d *draft) breaksNumber(i, j int) bool {
	numeral := func(n int) bool { return n >= 0 && n < len(d.words) && d.words[n].POS == speech.Numeral }
	goesOn := func(n, step int) bool {
		return numeral(n+step) || numeral(n+2*step) && strings.Contains(".,:/-", d.u.Surface(&d.words[n+step]))
	}
	return numeral(i) && goesOn(i, -1) || numeral(j) && goesOn(j, +1) ||
		i == j && numeral(j) && j+1 < len(d.words) && d.words[j+1].POS.IsSuffix()
}

// lengthBonus is the cost that each character of a key beyond the second makes up
// for: the longer a key is, the less likely it is to occur by chance.
const lengthBonus = 3500

// mayCut reports whether a key that starts in word i and ends in word j, not both
// at their borders, is likelier than those words.
func (d *draft) mayCut(key speech.Span, i, j int) bool {
	u, first, last := &d.u, &d.words[i], &d.words[j]
	length := utf8.RuneCountInString(u.Text[key.Start:key.End])
	if length < 2 || first.Start < key.Start && first.Kind != speech.Voiced || last.End > key.End && last.Kind != speech.Voiced {
		return false // never inside a run of letters or digits
	}
	for _, at := range [2]int32{key.Start, key.End} {
		if r, _ := utf8.DecodeRuneInString(u.Text[at:]); r == 'ー' || cjk.IsKatakana(mora.Katakana(r)) && !kanji.StartsMora(u.Text[at:]) {
			return false
		}
	}
	if i == j { // inside one word: only of an unknown run, and leaving no scraps
		before, after := key.Start-first.Start, last.End-key.End
		return first.Source == speech.FromKana && length > 2 && (before == 0 || before > 3) && (after == 0 || after > 3)
	}
	if r, _ := utf8.DecodeRuneInString(u.Surface(first)); first.Start < key.Start && kanji.Is(r) && length < 4 {
		return false // 京都 in 東京|都
	}
	span := speech.Span{Start: d.words[max(i-1, 0)].Start, End: d.words[min(j+2, len(d.words)-1)].End}
	stored := len(u.Morae)
	var plain, forced int
	d.spare, plain = d.segmenter.Words(d.spare[:0], u, span, nil)
	d.spare, forced = d.segmenter.Words(d.spare[:0], u, span, []segment.Mark{{Span: key}})
	u.Morae = u.Morae[:stored]
	scrap := slices.ContainsFunc(d.spare, func(w speech.Word) bool { return w.POS == speech.Filler })
	if !strings.ContainsFunc(u.Text[key.Start:key.End], func(r rune) bool { return r > 'ゖ' || r < 'ぁ' }) {
		length -= 2 // hiragana meet by chance more often
	}
	return !scrap && forced-(length-2)*lengthBonus < plain
}
