package userdict

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/number"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// breaksNumber reports whether f, which starts in word i and ends in word j, is a piece of a
// number or a date: some of its numerals, all of them without their counter, or the counter alone.
func (m *Matcher) breaksNumber(f *Match, i, j int) bool {
	numeral := func(n int) bool { return n >= 0 && n < len(m.words) && m.words[n].POS == speech.Numeral }
	goesOn := func(n, step int) bool {
		return numeral(n+step) || numeral(n+2*step) && strings.Contains(".,:/-", m.u.Surface(&m.words[n+step]))
	}
	key := m.u.Text[f.Whole.Start:f.Whole.End]
	switch {
	case numeral(i) && goesOn(i, -1), numeral(j) && goesOn(j, +1):
		return true
	case isNumerals(key):
		return m.isCounted(f.Whole, i, j)
	case i == j && numeral(j) && j+1 < len(m.words) && m.words[j+1].POS.IsSuffix(): // 何人
		return true
	case f.Sense.POS == speech.SuffixCounter, m.words[i].Kind != speech.Voiced, !numeral(i-1) && !numeral(i-2) && !numeral(i-3), hasLatin(key):
		return false
	}
	return m.words[i].POS == speech.SuffixCounter && numeral(i-1) || m.numberAt(i).Start < m.words[i].Start
}

func isNumerals(key string) bool {
	return !strings.ContainsFunc(key, func(r rune) bool {
		return !cjk.IsDigit(r) && !strings.ContainsRune("〇一二三四五六七八九十百千万億兆", r)
	})
}

// isCounted reports whether a key of numerals, in words i to j, is used as a number rather than as
// a name: 十三人 and 第十三, but not 十三さん or 十三駅.
func (m *Matcher) isCounted(key speech.Span, i, j int) bool {
	whole := m.numberAt(i)
	if whole.Start < key.Start || i > 0 && m.words[i-1].POS == speech.PrefixNumeral {
		return true
	}
	if j+1 == len(m.words) {
		return false
	}
	next := &m.words[j+1]
	if next.POS == speech.SuffixPerson || next.POS == speech.SuffixPlace {
		return false
	}
	for entry, end := m.lex.Find(m.u.Surface(next)); entry < end && next.End >= whole.End; entry++ {
		if m.grammarOf(entry).POS == speech.SuffixPlace {
			return false
		}
	}
	return whole.End > key.End || next.POS == speech.SuffixCounter
}

// numberAt returns what the reader of numbers would take together with word i, or else that word's span.
func (m *Matcher) numberAt(i int) speech.Span {
	const reach = 10 // words
	u, from := m.u, max(i-reach, 0)
	// The reader adds its words to the utterance, which has none yet.
	defer func(morae int) { u.Words, u.Morae = u.Words[:0], u.Morae[:morae] }(len(u.Morae))
	m.spare = append(m.spare[:0], m.words[from:min(i+reach, len(m.words))]...)
	var last speech.Span
	for k := range i - from + 1 {
		w := m.spare[k]
		if r, _ := utf8.DecodeRuneInString(u.Surface(&w)); w.Start >= last.End && number.Starts(r) {
			last = speech.Span{Start: w.Start, End: number.Read(u, m.spare[k:])}
		}
		if w.Start >= last.End {
			u.Words = append(u.Words, w)
		}
	}
	if last.End > m.words[i].Start {
		return last
	}
	return m.words[i].Span
}
