package accent

import (
	"slices"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// amendment is a word of data/chains.tsv, data/phrasing.tsv, data/compounds.tsv or data/accents.tsv.
type amendment struct {
	key uint32 // zero in a free slot

	chain       speech.Chain // if not zero, for these parts of speech
	group       group        // likewise
	first, last speech.POS

	overrules bool // data/compounds.tsv has it

	accent uint8 // for the word with these morae, in grammar.morae
	spoken speech.Span
}

// grammar holds the tables of the rules, and the conjugations and forms that they name.
type grammar struct {
	steps      [256][afterCount]step // the lexicon's chain rules, then those of data/chains.tsv
	amendments [4096]amendment       // open addressing by key
	classes    []class               // by conjugation, then part of speech
	morae      []mora.Mora
	divisions  []uint32 // the kanji that end a level of an address, as in word.ending
	compounds  []compoundRule
	sounds     sounds
	setPhrases setPhrases
	inflections
	// amended has a bit for each key's hash, which spares most words the search.
	amended [1024]uint64

	mo, no, ga, wo                            uint32 // the keys of those particles
	nai, tai, aru, da, desu, masu, invariable speech.Conjugation
	root, base, continuative                  speech.Form // 高, 読む, 読み
}

var loadGrammar = sync.OnceValue(func() *grammar {
	g := &grammar{mo: speech.Hash("も"), no: speech.Hash("の"), ga: speech.Hash("が"), wo: speech.Hash("を")}
	g.nai, _ = speech.ParseConjugation("特殊・ナイ")
	g.tai, _ = speech.ParseConjugation("特殊・タイ")
	g.aru, _ = speech.ParseConjugation("五段・ラ行アル")
	g.da, _ = speech.ParseConjugation("特殊・ダ")
	g.desu, _ = speech.ParseConjugation("特殊・デス")
	g.masu, _ = speech.ParseConjugation("特殊・マス")
	g.invariable, _ = speech.ParseConjugation("不変化型")
	g.root, _ = speech.ParseForm("ガル接続")
	g.base, _ = speech.ParseForm("基本形")
	g.continuative, _ = speech.ParseForm("連用形")
	g.readChains()
	g.readPhrasing()
	g.readAccents()
	g.readCompounds()
	g.sounds.init()
	g.setPhrases.init()
	g.readInflections()
	g.classes = make([]class, speech.ConjugationCount()*speech.POSCount)
	for i := range g.classes {
		g.classes[i] = g.newClass(speech.POS(i%speech.POSCount), speech.Conjugation(i/speech.POSCount))
	}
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

// group is the roles that data/phrasing.tsv gives a word.
type group uint32

const (
	partsBefore group = 1 << iota
	partsAfter
	partsFromName
	standsApart
	isModified
	isQuarter
	isPlain
	followsState
	endsCompound
	flatBeforeMo
	flatBeforeNo
	fallsBeforeNo
	isAdverb
	isElement
	isHonorific
	isMore
	isAmount
)

var roleNames = map[string]group{
	"before": partsBefore, "after": partsAfter, "name": partsFromName,
	"apart": standsApart, "modified": isModified, "quarter": isQuarter, "plain": isPlain, "state": followsState, "division": 0,
	"ends": endsCompound, "flat-mo": flatBeforeMo, "fall-no": fallsBeforeNo, "flat-no": flatBeforeNo,
	"adverb": isAdverb, "element": isElement, "honorific": isHonorific, "more": isMore, "amount": isAmount,
}

func (g *grammar) readPhrasing() {
	for _, f := range table.Rows(data.Phrasing) {
		if f[1] == "division" {
			for kanji := range strings.SplitSeq(f[2], " ") {
				g.divisions = append(g.divisions, character(kanji))
			}
			continue
		}
		g.addAll(f[0], f[2], amendment{group: roleNames[f[1]]})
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
	g.amended[a.key>>22] |= 1 << (a.key >> 16 & 63)
	at := a.key
	for g.slot(at).key != 0 {
		if at++; int(at-a.key) == len(g.amendments) {
			panic("accent: the tables have outgrown grammar.amendments")
		}
	}
	*g.slot(at) = a
}

func (g *grammar) slot(at uint32) *amendment { return &g.amendments[at%uint32(len(g.amendments))] }

// amend applies the tables to d, and returns the accent that they give it, if any.
func (g *grammar) amend(d *word) (accent uint8, ok bool) {
	if d.chain == 0 && d.noun {
		d.chain = speech.ChainOwn
	}
	if g.amended[d.key>>22]>>(d.key>>16&63)&1 == 0 {
		return 0, false
	}
	chained := false
	for at := d.key; g.slot(at).key != 0; at++ {
		switch a := g.slot(at); {
		case a.key != d.key:
		case a.overrules:
			d.overruled = true
		case a.chain != 0:
			if !chained && a.first <= d.pos && d.pos <= a.last {
				d.chain, chained = a.chain, true
			}
		case a.group != 0:
			if a.first <= d.pos && d.pos <= a.last {
				d.group |= a.group
				d.alone = d.alone && a.group != isElement
			}
		case (d.form == 0 || d.form == g.root) && !d.pos.IsSuffix() && slices.Equal(d.spoken, g.morae[a.spoken.Start:a.spoken.End]):
			accent, ok = a.accent, true
		}
	}
	return accent, ok
}
