package accent

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// amendment is a word of data/chains.tsv, data/phrasing.tsv or data/accents.tsv.
type amendment struct {
	key uint32 // zero in a free slot

	chain       speech.Chain // if not zero, for these parts of speech
	group       group        // likewise
	first, last speech.POS

	accent uint8 // for the word with these morae, in grammar.morae
	spoken speech.Span
}

// grammar holds the tables of the rules, and the conjugations and forms that they name.
type grammar struct {
	steps      [256][afterCount]step // the lexicon's chain rules, then those of data/chains.tsv
	amendments [2048]amendment       // open addressing by key
	morae      []mora.Mora
	sounds     sounds
	setPhrases setPhrases
	inflections
	// amended has a bit for each key's hash, which spares most words the search.
	amended [256]uint64

	nai, tai, aru, da, desu, masu, invariable speech.Conjugation
}

var loadGrammar = sync.OnceValue(func() *grammar {
	g := new(grammar)
	g.nai, _ = speech.ParseConjugation("特殊・ナイ")
	g.tai, _ = speech.ParseConjugation("特殊・タイ")
	g.aru, _ = speech.ParseConjugation("五段・ラ行アル")
	g.da, _ = speech.ParseConjugation("特殊・ダ")
	g.desu, _ = speech.ParseConjugation("特殊・デス")
	g.masu, _ = speech.ParseConjugation("特殊・マス")
	g.invariable, _ = speech.ParseConjugation("不変化型")
	g.readChains()
	g.readPhrasing()
	g.readAccents()
	g.sounds.init()
	g.setPhrases.init()
	g.readInflections()
	return g
})

func (g *grammar) readChains() {
	var c speech.Chain
	for ; int(c) < speech.ChainCount(); c++ {
		g.steps[c] = parseChain(c.String())
	}
	for _, f := range table.Rows(data.Chains) {
		g.steps[c] = parseChain(f[1])
		g.addAll(f[0], f[2], amendment{chain: c})
		c++
	}
}

// group is a word's first row in data/phrasing.tsv, from 1, above the sides on which its rows part it.
type group uint8

const (
	partsBefore group = 1 << iota
	partsAfter
	partsFromName
	groupStep

	sides = groupStep - 1
)

var sideNames = map[string]group{"-": 0, "before": partsBefore, "after": partsAfter, "name": partsFromName}

func (g *grammar) readPhrasing() {
	var row group
	for _, f := range table.Rows(data.Phrasing) {
		row += groupStep
		g.addAll(f[0], f[2], amendment{group: row | sideNames[f[1]]})
	}
}

// addAll adds a for each of the surfaces, in the parts of speech whose names start with pos.
func (g *grammar) addAll(pos, surfaces string, a amendment) {
	a.first = speech.SymbolSpace
	for p := range speech.SymbolSpace {
		if strings.HasPrefix(p.String(), pos) {
			a.first, a.last = min(a.first, p), p
		}
	}
	for surface := range strings.SplitSeq(surfaces, " ") {
		g.add(surface, a)
	}
}

func (g *grammar) readAccents() {
	for _, f := range table.Rows(data.Accents) {
		start, nucleus := len(g.morae), 0
		g.morae, nucleus, _ = mora.AppendAccented(g.morae, f[1])
		g.add(f[0], amendment{spoken: speech.Span{Start: int32(start), End: int32(len(g.morae))}, accent: uint8(nucleus)})
	}
}

func (g *grammar) add(surface string, a amendment) {
	a.key = speech.Hash(surface)
	g.amended[a.key>>24] |= 1 << (a.key >> 18 & 63)
	at := a.key
	for g.slot(at).key != 0 {
		if at++; int(at-a.key) == len(g.amendments) {
			panic("accent: the tables have outgrown grammar.amendments")
		}
	}
	*g.slot(at) = a
}

func (g *grammar) slot(at uint32) *amendment { return &g.amendments[at%uint32(len(g.amendments))] }

// entry is what the dictionaries say of a word, once amended.
type entry struct {
	chain          speech.Chain // an index of grammar.steps
	accent, second uint8        // as in speech.Word
	group          group
}

func (g *grammar) lookUp(w *speech.Word, ms []mora.Mora) entry {
	e := entry{chain: w.Chain, accent: w.Accent, second: speech.AccentUnknown}
	if w.Source == speech.FromNumber {
		return e
	}
	if w.Entry != 0 {
		e.second = w.Accent2
	}
	if e.chain == 0 && w.POS.IsNoun() && !w.POS.IsDependent() {
		e.chain = speech.ChainOwn
	}
	if g.amended[w.Key>>24]>>(w.Key>>18&63)&1 == 0 {
		return e
	}
	chained := false
	for at := w.Key; g.slot(at).key != 0; at++ {
		switch a := g.slot(at); {
		case a.key != w.Key:
		case a.chain != 0:
			if !chained && a.first <= w.POS && w.POS <= a.last {
				e.chain, chained = a.chain, true
			}
		case a.group != 0:
			if a.first <= w.POS && w.POS <= a.last {
				e.group = cmp.Or(e.group, a.group) | a.group&sides
			}
		case w.Form == 0 && !w.POS.IsProper() && !w.POS.IsSuffix() && !clitic(w.POS) &&
			slices.Equal(ms, g.morae[a.spoken.Start:a.spoken.End]):
			e.accent, e.second = a.accent, a.accent
		}
	}
	return e
}
