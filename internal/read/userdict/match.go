package userdict

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/reading"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// Find adds to dst the users' words in a span of the text: from left to right, the
// longest key that can be a word where it stands. If ctx is done, it stops partway.
func (m *Matcher) Find(ctx context.Context, dst []Match, span speech.Span) []Match {
	if len(m.layers) == 0 {
		return dst
	}
	m.agreed = 0
	const stepsPerCheck = 64
	for n := 1; span.Len() > 0 && (n%stepsPerCheck != 0 || ctx.Err() == nil); n++ {
		if hits := m.keys.at(int(span.Start), span.Len()); len(hits) > 0 {
			var f Match
			if m.findWord(&f, hits, span) {
				dst, span.Start = append(dst, f), f.Whole.End
				continue
			}
		}
		_, size := cjk.Decode(m.u.Text, int(span.Start))
		span.Start += int32(size)
	}
	return dst
}

// findWord sets best to the best of hits, which are at the start of span, that is a word there, if one is.
func (m *Matcher) findWord(best *Match, hits []hit, span speech.Span) bool {
	found := m.findListed(best, hits, span.Start)
	for i := range hits {
		// A key that goes past the stem to the end of a word stands, unless it is this verb, which is better off with its grammar.
		stands := func() bool { return found && best.Whole.End > span.Start+hits[i].size && !best.Forced }
		mayBeLemma := func() bool { return found && best.Inflection == nil && reading.IsKana(best.Sense.Reading) }
		if hits[i].way != byStem || stands() && !mayBeLemma() {
			continue
		}
		h := hits[i]
		for h.key = range strings.SplitSeq(hits[i].key, keySeparator) {
			isLemma := mayBeLemma() && m.u.Text[span.Start:best.Whole.End] == normalize.String(h.key)
			if stands() && !isLemma {
				continue
			}
			f, ok := m.findInflection(&h, span.Start)
			if !ok || f.Whole.End > span.End {
				continue
			}
			if f.Whole.End > best.Whole.End || isLemma && f.Whole == best.Whole && f.Sense == best.Sense && f.Inflection != nil && f.Inflection.same == 0 {
				*best, found = f, true
			}
		}
	}
	return found
}

// findListed sets f to the first of hits that is a word at that place as it is listed, or else to zero.
func (m *Matcher) findListed(f *Match, hits []hit, at int32) bool {
	for i := range hits {
		if h := &hits[i]; h.way != byStem && m.tryListed(f, h, at) == Applied {
			return true
		}
	}
	*f = Match{}
	return false
}

// tryListed sets f to the sense of h that suits that place, and tells whether it is a word there.
func (m *Matcher) tryListed(f *Match, h *hit, at int32) Verdict {
	key := speech.Span{Start: at, End: at + h.size}
	m.senses = h.senses(m.senses)
	*f = h.match(key, m.senses[0])
	if w := &m.words[m.wordAt(at)]; h.way == asListed && w.Span == key && len(m.senses) == 1 && h.repeats.has(w) {
		f.Entry = w.Entry
	}
	if len(m.senses) > 1 || f.Sense.Yields() {
		p := m.placeOf(key)
		var agreed bool
		if f.Sense, agreed = m.choose(&p, m.senses); f.Sense.Yields() && agreed {
			m.agreed = max(m.agreed, key.End)
		}
		if f.Sense.Yields() && (at < m.agreed || !p.prevails(f.Sense)) {
			return Yields
		}
	}
	return m.judge(f)
}

// judge tells whether a key is a word of the text, and not a piece of one. It sets f.Forced and f.Morae.
func (m *Matcher) judge(f *Match) Verdict {
	i, j := m.wordAt(f.Whole.Start), m.wordAt(f.Whole.End-1)
	key := m.u.Text[f.Whole.Start:f.Whole.End]
	if hasSpaceAtEdge(key) {
		return SpaceAtEdge
	}
	f.Forced = m.words[i].Start != f.Whole.Start || m.words[j].End != f.Whole.End
	_, size := mora.Next(key)
	oneKana := size == len(key)
	if pos := m.words[i].POS; !f.Forced && (pos.IsParticle() || pos == speech.Auxiliary) && (oneKana || m.isEnding(i) && m.isNoun(f, key)) {
		return FunctionWord
	}
	// A full name that starts with a name of the lexicon's may take its end from the next word: 木下実|に.
	fullName := f.Sense.POS == speech.ProperPerson && m.words[i].Start == f.Whole.Start && i < j && isPerson(m.words[i].POS) &&
		cjk.AllHiragana(m.u.Text[f.Whole.End:m.words[j].End])
	if f.Forced && (oneKana || !fullName && !m.mayCut(f.Whole, i, j)) {
		return InsideWord
	}
	if m.breaksNumber(f, i, j) {
		return InsideNumber
	}
	var buf [32]mora.Mora
	var err error
	v := reading.Value{Morae: m.u.Spoken(&m.words[i]), IPA: true}
	if f.Entry == 0 {
		v, err = reading.Parse(buf[:0], f.Sense.Reading)
	}
	switch {
	case err != nil && !m.anyValue && !f.Sense.Alias:
		return BadValue
	case i == j && m.flattensAffix(f, i, v):
		return Affix
	case !f.Forced && m.isEnding(j+1) && !m.canBeStem(f, v.Morae, &m.words[j]):
		return Stem
	case f.Entry != 0:
		f.Morae = m.words[i].Spoken
	case v.IPA:
		f.Morae = m.u.Store(v.Morae)
	}
	return Applied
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
func (m *Matcher) flattensAffix(f *Match, i int, v reading.Value) bool {
	w := &m.words[i]
	bound := w.POS.IsSuffix() || w.POS.IsPrefix() || i > 0 && m.words[i-1].POS == speech.Numeral
	return bound && v.IPA && (f.Entry != 0 || m.lex.EntryWith(m.u.Surface(w), v.Morae, 0) != 0)
}

// lengthBonus is the cost that each character of a key beyond the second makes up
// for: the longer a key is, the less likely it is to occur by chance.
const lengthBonus = 3500

// mayCut reports whether a key that starts in word i and ends in word j, not both
// at their borders, is likelier than those words.
func (m *Matcher) mayCut(key speech.Span, i, j int) bool {
	u, first, last := m.u, &m.words[i], &m.words[j]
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
	span := speech.Span{Start: m.words[max(i-1, 0)].Start, End: m.words[min(j+2, len(m.words)-1)].End}
	stored := len(u.Morae)
	var plain, forced int
	m.spare, plain = m.reader.Words(m.spare[:0], u, span, nil)
	m.spare, forced = m.reader.Words(m.spare[:0], u, span, []segment.Mark{{Span: key}})
	u.Morae = u.Morae[:stored]
	scrap := slices.ContainsFunc(m.spare, func(w speech.Word) bool { return w.POS == speech.Filler })
	if cjk.AllHiragana(u.Text[key.Start:key.End]) {
		length -= 2 // hiragana meet by chance more often
	}
	return !scrap && forced-(length-2)*lengthBonus < plain
}
