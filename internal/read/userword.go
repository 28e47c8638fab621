package read

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/number"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// findWords adds to d.fixes the users' words in a span of the text: from left to
// right, the longest key that can be a word where it stands.
func (d *draft) findWords(ctx context.Context, span speech.Span) {
	if len(d.opts.Layers) == 0 {
		return
	}
	if d.keys == nil {
		d.keys = new(keyFinder)
	}
	text := d.u.Text[span.Start:span.End]
	d.keys.begin(d.opts.Layers, text)
	d.agreed = 0
	const stepsPerCheck = 64
	for at, n := 0, 1; at < len(text) && (n%stepsPerCheck != 0 || ctx.Err() == nil); n++ {
		if hits := d.keys.at(at); len(hits) > 0 {
			var f fix
			if d.findWord(&f, hits, speech.Span{Start: span.Start + int32(at), End: span.End}) {
				d.fixes, at = append(d.fixes, f), at+f.whole.Len()
				continue
			}
		}
		_, size := utf8.DecodeRuneInString(text[at:])
		at += size
	}
}

// findWord sets best to the best of hits, which are at the start of span, that is a word there, if one is.
func (d *draft) findWord(best *fix, hits []hit, span speech.Span) bool {
	found := d.findListed(best, hits, span.Start)
	for i := range hits {
		// A key that goes past the stem to the end of a word stands, unless it is this verb, which is better off with its grammar.
		stands := func() bool { return found && best.whole.End > span.Start+hits[i].size && !best.forced }
		mayBeLemma := func() bool { return found && best.inflection == nil && IsKana(best.sense.Reading) }
		if hits[i].way != byStem || stands() && !mayBeLemma() {
			continue
		}
		h := hits[i]
		for h.key = range strings.SplitSeq(hits[i].key, keySeparator) {
			isLemma := mayBeLemma() && d.u.Text[span.Start:best.whole.End] == normalize.String(h.key)
			if stands() && !isLemma {
				continue
			}
			f, ok := d.findInflection(&h, span.Start)
			if !ok || f.whole.End > span.End {
				continue
			}
			if f.whole.End > best.whole.End || isLemma && f.whole == best.whole && f.sense == best.sense && f.inflection != nil && f.inflection.same == 0 {
				*best, found = f, true
			}
		}
	}
	return found
}

// findListed sets f to the first of hits that is a word at that place as it is listed, or else to zero.
func (d *draft) findListed(f *fix, hits []hit, at int32) bool {
	for i := range hits {
		h := &hits[i]
		if h.way == byStem {
			continue
		}
		key := speech.Span{Start: at, End: at + h.size}
		d.senses = h.senses(d.senses)
		*f = fix{whole: key, base: key, sense: d.senses[0], source: h.layer.Source}
		if len(d.senses) > 1 || f.sense.Yields() {
			p := d.placeOf(key)
			var agreed bool
			if f.sense, agreed = d.choose(&p, d.senses); f.sense.Yields() && agreed {
				d.agreed = max(d.agreed, key.End)
			}
			if f.sense.Yields() && (at < d.agreed || !p.prevails(f.sense)) {
				continue
			}
		}
		if d.admits(f) {
			return true
		}
	}
	*f = fix{}
	return false
}

// admits reports whether a key is a word of the text, and not a piece of one. It sets f.forced and f.morae.
func (d *draft) admits(f *fix) bool {
	i, j := d.wordAt(f.whole.Start), d.wordAt(f.whole.End-1)
	key := d.u.Text[f.whole.Start:f.whole.End]
	if hasSpaceAtEdge(key) {
		return false
	}
	f.forced = d.words[i].Start != f.whole.Start || d.words[j].End != f.whole.End
	if pos := d.words[i].POS; f.forced || pos.IsParticle() || pos == speech.Auxiliary {
		if _, size := mora.Next(key); size == len(key) { // one kana
			return false
		}
	}
	// A full name that starts with a name of the lexicon's may take its end from the next word: 木下実|に.
	fullName := f.sense.POS == speech.ProperPerson && d.words[i].Start == f.whole.Start && i < j && isPerson(d.words[i].POS) &&
		cjk.AllHiragana(d.u.Text[f.whole.End:d.words[j].End])
	if f.forced && !fullName && !d.mayCut(f.whole, i, j) {
		return false
	}
	if f.sense.POS != speech.SuffixCounter && d.mayBeInNumber(i) && !hasLatin(key) && d.inNumber(i) {
		return false
	}
	var buf [32]mora.Mora
	v, err := ParseValue(buf[:0], f.sense.Reading)
	if err != nil && !d.opts.AnyValue && !f.sense.Alias || d.breaksNumber(i, j) || i == j && d.flattensAffix(i, v) {
		return false
	}
	if v.IPA {
		f.morae = d.u.Store(v.Morae)
	}
	return true
}

func hasSpaceAtEdge(key string) bool {
	if n := len(key) - cjk.Size; n >= 0 && cjk.Starts(key[0]) && cjk.Starts(key[n]) && min(cjk.At(key, 0), cjk.At(key, n)) >= 'ぁ' {
		return false // kana and kanji, on which TrimSpace is slow
	}
	return strings.TrimSpace(key) != key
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

// mayBeInNumber reports whether word i is near enough to a numeral for inNumber to be asked.
func (d *draft) mayBeInNumber(i int) bool {
	for n := max(i-3, 0); n < i; n++ {
		if d.words[n].POS == speech.Numeral {
			return d.words[i].Kind == speech.Voiced
		}
	}
	return false
}

// inNumber reports whether word i is read as part of a number that starts before it:
// it is a counter, or a piece of a date.
func (d *draft) inNumber(i int) bool {
	const reach = 10 // words
	u, from := &d.u, max(i-reach, 0)
	if d.words[i].POS == speech.SuffixCounter && d.words[i-1].POS == speech.Numeral {
		return true
	}
	// The reader adds its words to the utterance, which has none yet.
	defer func(morae int) { u.Words, u.Morae = u.Words[:0], u.Morae[:morae] }(len(u.Morae))
	d.spare = append(d.spare[:0], d.words[from:min(i+reach, len(d.words))]...)
	var end int32
	for k := range i - from {
		if r, _ := utf8.DecodeRuneInString(u.Surface(&d.spare[k])); d.spare[k].Start >= end && number.Starts(r) {
			end = number.Read(u, d.spare[k:])
		}
		if d.spare[k].Start >= end {
			u.Words = append(u.Words, d.spare[k])
		}
	}
	return end > d.words[i].Start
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
	if cjk.AllHiragana(u.Text[key.Start:key.End]) {
		length -= 2 // hiragana meet by chance more often
	}
	return !scrap && forced-(length-2)*lengthBonus < plain
}
