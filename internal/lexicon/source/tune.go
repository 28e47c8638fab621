package source

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// The number of an entry's features, and how many of them name its word.
const (
	FeatureCount    = 10
	LexicalFeatures = 3
)

// Numerals holds the kanji that spell numbers.
const Numerals = "〇一二三四五六七八九十百千万億"

// Features returns the features whose weights are added to the cost of e. The
// first name the word, ever more broadly. The rest say what kind of entry it is,
// and so reach the words that training never saw.
func (s *Source) Features(e *Entry) [FeatureCount]weights.Feature {
	stem, reading := e.Stem()
	pos := s.Classes[e.Class].POS
	group := uint32(GroupOf(pos))
	word := weights.Feature(1).WithText(stem).WithText(reading)
	// The kind is the script and the length, so that what is learned of kanji
	// leaves kana alone, and one kanji is told from a compound.
	kind := uint32(min(utf8.RuneCountInString(e.Surface), 3))
	if stem != "" && e.Surface[0] > 0xE3 {
		kind += 4
	}
	if e.Namesake {
		kind += 8
	}
	if strings.HasPrefix(e.Surface, "は") || strings.HasPrefix(e.Surface, "へ") { // it may swallow a particle
		kind += 16
	}
	if first, _ := utf8.DecodeRuneInString(e.Surface); len(e.Surface) > len("一") && strings.ContainsRune(Numerals, first) { // or a number
		kind += 32
	}
	general := func(n weights.Feature) weights.Feature { return n.With(kind).With(group) }
	return [FeatureCount]weights.Feature{
		word.WithText(e.Surface).With(uint32(e.Class)),
		word.With(group).With(uint32(s.Classes[e.Class].Conjugation)),
		word,
		weights.Feature(2).With(kind).With(uint32(pos)).With(uint32(e.Provider)),
		general(3).With(bucket(e.Opinion.GroupGap)),
		general(4).With(bucket(e.Opinion.AnyGap)),
		general(5).With(uint32(e.Opinion.Rarity+3) / 3),
		general(6).With(uint32(e.Stratum)),
		general(8).With(uint32(e.Rank+1) / 2),
		general(9).With(readingRank(e)),
	}
}

// readingRank says how usual a kanji's reading is among those of its kind, for an entry of one kanji.
func readingRank(e *Entry) uint32 {
	r, size := utf8.DecodeRuneInString(e.Surface)
	if size != len(e.Surface) || !kanji.Is(r) {
		return 0
	}
	var before [kanji.Any]uint32
	for reading, kind := range kanji.Readings(r) {
		if reading == e.Spelled || kanji.Voices(reading, e.Spelled) {
			return uint32(kind)<<8 | min(before[kind], 3)
		}
		before[kind]++
	}
	return 1
}

// bucket coarsens the larger gaps of an Opinion.
func bucket(gap int8) uint32 {
	if gap > 2 {
		gap = 2 + min(gap/3, 4)
	}
	return uint32(gap + 2)
}

// ConnectionFeature returns a feature whose weight is added to the cost of class b after class a.
func ConnectionFeature(a, b uint16) weights.Feature {
	return weights.Feature(7).With(uint32(a)<<16 | uint32(b))
}

// POSFeature returns the other such feature, which all classes of two parts of speech share.
func POSFeature(a, b speech.POS) weights.Feature {
	return weights.Feature(10).With(uint32(a)<<16 | uint32(b))
}

// Tune adds learned weights to the costs of the entries and the connections.
func (s *Source) Tune(t weights.Table) {
	add := func(cost *int16, delta int) { *cost = int16(min(max(int(*cost)+delta, math.MinInt16), math.MaxInt16)) }
	s.each(func(e *Entry) {
		features := s.Features(e)
		add(&e.Cost, t.Sum(features[:]))
	})
	var byPOS [speech.SymbolSpace + 1][speech.SymbolSpace + 1]int
	for b := range byPOS {
		for a := range byPOS[b] {
			byPOS[b][a] = t.Get(POSFeature(speech.POS(a), speech.POS(b)))
		}
	}
	for b := range s.Classes {
		for a := range s.Classes {
			add(&s.Matrix[a+b*len(s.Classes)], t.Get(ConnectionFeature(uint16(a), uint16(b)))+byPOS[s.Classes[b].POS][s.Classes[a].POS])
		}
	}
}
