package accent

import (
	"math"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// The places for the nucleus of a compound noun. Each is a lane of the compound model.
const (
	compoundFlat    = iota
	compoundFront   // the accent of the first element
	compoundBefore  // its last syllable
	compoundEarlier // the syllable before that
	compoundFirst   // the first mora of the second element
	compoundOwn     // the accent of that element
	compoundLast    // its last mora
	compoundPenult  // its last syllable but one
	compoundNuclei
)

// sino is the word.stratum of a Sino-Japanese word.
const sino = uint8(speech.StratumSino) + 1

// Compound is a noun of two elements as the compound model sees it. The model is
// log-linear: the score of a nucleus is the sum of the lanes that name it.
type Compound struct {
	Features [12]uint32
	// Nuclei has the mora that each lane names, from the start of the first element; 0 is flat.
	Nuclei [compoundNuclei]int32
}

// NewCompound describes the two words of u, for training. It reports false if the model would not be asked about them.
func NewCompound(u *speech.Utterance) (c Compound, ok bool) {
	g := loadGrammar()
	describe := func(w *speech.Word) *word {
		d := new(word)
		d.read(g, u.Surface(w), w, u.Spoken(w))
		return d
	}
	prev, t := describe(&u.Words[0]), describe(&u.Words[1])
	c.describe(prev, t, true)
	return c, g.isCompound(prev, t)
}

// isCompound reports whether the model gives the accent that t has when it joins prev.
// Numbers have rules of their own, and さん and たち leave a noun's accent alone.
func (g *grammar) isCompound(prev, t *word) bool {
	if !t.element || !prev.element && prev.pos != speech.PrefixNoun || t.stratum == 0 || t.pinned || t.long() {
		return false
	}
	switch g.steps[t.chain][afterNoun].move {
	case ifFlat, ifAccented:
		return false
	case keep:
		return !t.pos.IsSuffix()
	}
	return true
}

// describe fills in c. opens says that p is the first word of its phrase, here and below.
func (c *Compound) describe(p, t *word, opens bool) {
	pLast, pBefore := p.lastSyllables()
	tLast, tBefore := t.lastSyllables()
	c.Nuclei = [compoundNuclei]int32{
		compoundFront: p.accent, compoundBefore: pLast, compoundEarlier: max(pBefore, 1),
		compoundFirst: p.count() + 1, compoundOwn: (p.count() + t.accent) & -int32(bit(t.accent != 0)),
		compoundLast: p.count() + tLast, compoundPenult: p.count() + max(tBefore, 1),
	}
	// A short first element makes a word of its own; a longer one, a regular compound.
	front := min(p.length(), 3) | bit(p.script == oneKanji)<<2
	if !opens {
		front = 3
	}
	long, chain := bit(front == 3), uint32(t.chain)
	pEnd := uint32(p.count()-pLast) | uint32(pLast-pBefore)<<1 | uint32(p.spoken[p.count()-1])<<8
	tEnd, tSyllables := uint32(t.spoken[t.count()-1])|t.length()<<8, uint32(t.count()-tLast)|uint32(tLast-tBefore)<<1
	kind, size, pSize := kindOf(t.accent, t.count()), t.length()|uint32(t.script)<<3, p.length()|uint32(p.script)<<3
	second := uint64(t.key)<<32 | uint64(tEnd<<8|uint32(t.spoken[0]))
	c.Features = [...]uint32{
		feature(0, second, long, 0),
		feature(1, second, long, pEnd),
		feature(2, t.ending, tEnd, long),
		feature(3, chain, t.length()|kind<<3, long|bit(p.pos.IsPrefix())<<1),
		feature(4, chain, size|uint32(t.stratum)<<8, front),
		feature(5, uint32(t.pos), size|kind<<8, front|uint32(p.stratum)<<3),
		feature(6, p.lex(), min(t.length(), 3), 0),
		feature(7, t.tone(), tEnd, tSyllables|long<<4|uint32(t.stratum)<<5),
		feature(8, pSize|kindOf(p.accent, p.count())<<8, size, uint32(p.stratum)|uint32(t.stratum)<<3),
		feature(9, pEnd, min(t.length(), 3), chain),
		feature(10, second, 0, 0),
		feature(11, second, pSize, 0),
	}
}

// Best returns the nucleus to which the weights m give the highest score.
func (c *Compound) Best(m Model) (nucleus int32) {
	var s scores
	m.sum(c.Features[:], &s)
	var lanes [compoundNuclei]int32
	for lane := range lanes {
		lanes[lane] = s.at(lane)
	}
	most := int32(math.MinInt32)
	for _, k := range c.Nuclei {
		var score int32
		for lane, other := range c.Nuclei {
			score += lanes[lane] & -int32(bit(other == k))
		}
		if score > most {
			nucleus, most = k, score
		}
	}
	return nucleus
}

// compoundRule is a second element of data/compounds.tsv.
type compoundRule struct {
	key    uint32
	first  mora.Mora
	after  []uint32 // the keys of its first elements, or nil for any long one
	always bool
	step   step
}

func (g *grammar) readCompounds() {
	for _, f := range table.Rows(data.Compounds) {
		r := compoundRule{step: parseChain(f[1])[afterNoun]}
		for first := range strings.FieldsSeq(strings.Join(f[2:], "")) {
			r.after, r.always = append(r.after, speech.Hash(first)), first == "*"
		}
		for second := range strings.FieldsSeq(f[0]) {
			surface, spoken, _ := strings.Cut(second, ":")
			r.key, r.first = speech.Hash(surface), mora.Must(spoken)[0]
			g.compounds = append(g.compounds, r)
			g.add(surface, amendment{overrules: true})
		}
	}
}

// listedStep returns what data/compounds.tsv says that t does to the nucleus when it joins prev.
func (g *grammar) listedStep(prev, t *word, opens bool) (s step, ok bool) {
	for i := 0; t.overruled && i < len(g.compounds); i++ {
		r := &g.compounds[i]
		if r.key == t.key && r.first == t.spoken[0] &&
			(r.always || slices.Contains(r.after, prev.key) || r.after == nil && (prev.count() > 2 || !opens)) {
			return r.step, true
		}
	}
	return step{}, false
}

// listsPair reports whether data/compounds.tsv names prev as a first element of t.
func (g *grammar) listsPair(prev, t *word) bool {
	return t.overruled && slices.ContainsFunc(g.compounds, func(r compoundRule) bool { return r.key == t.key && slices.Contains(r.after, prev.key) })
}

// compoundStep returns what the noun t does to the nucleus when it joins prev, a noun or a prefix.
func (g *grammar) compoundStep(prev, t *word, opens bool) step {
	if s, ok := g.listedStep(prev, t, opens); ok {
		return s
	}
	n := t.count()
	switch honorific := prev.group&isHonorific != 0; {
	case honorific && n > 2 && (n > 4 || t.spoken[n-1] == mora.Nasal && t.ending < katakanaStart || 0 < t.accent && t.accent < n && t.stratum == sino):
		return step{move: toOwn} // お昼ごはん, お兄さん, ご苦労
	case honorific && n > 2 && t.script >= oneKanji && t.ending < katakanaStart:
		return step{move: flatten} // the polite form of a verb: お考え
	case honorific:
		return modelledStep(prev, t, opens)
	case n > 4 && t.script > oneKanji:
		return step{move: toOwn} // a compound itself, which may stay flat: コクリツテンモンダイ
	case n > 2 && t.pos.IsProper() && t.accent < n:
		return step{move: toOwnOrFirst} // ヒガシニホ'ン
	case t.stratum == sino && t.script == oneKanji+1 && (t.accent <= 1 || t.accent >= t.lastSyllable()):
		return step{toOffset, 1} // the commonest kind, and quite regular: オンセーゴ'ーセー
	}
	// The model learns from listed words, which are less regular than those that speakers make up.
	switch s := modelledStep(prev, t, opens); {
	case s.offset > 0 || prev.count() < 3 && n < 4:
		return s
	case n > 2 && t.accent < t.lastSyllable():
		return step{move: toOwnOrFirst} // a long second element has the nucleus: テーマソ'ング
	case n > 2:
		return step{toOffset, 1}
	case s.offset < -2:
		return step{toOffset, 0} // a short one has it just before: ハーブ'ティー
	default:
		return s
	}
}

// modelledStep returns what the compound model says that t does to the nucleus.
func modelledStep(prev, t *word, opens bool) step {
	var c Compound
	c.describe(prev, t, opens)
	k := c.Best(Model(data.AccentCompounds))
	if k == 0 {
		return step{move: flatten}
	}
	return step{toOffset, int8(min(max(k-prev.count(), math.MinInt8), math.MaxInt8))}
}
