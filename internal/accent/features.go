package accent

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// atoms are the facts about a word that features combine. Any change to them or
// to the features needs a new data/accent.bin.
type atoms struct {
	// Hashes.
	lex   uint64 // the word, with its part of speech and accent
	class uint64 // lex for a function word, else tag

	// Codes of at most 24 bits.
	part            uint32 // part of speech
	tag             uint32 // part and conjugated form
	stratum         uint32 // of the vocabulary; zero if the word is not the lexicon's
	opening, ending uint32 // the first and last characters
	script          uint32 // which script, and how many kanji
	beats           uint32 // how many morae
	size            uint32 // script and beats
	syllables       uint32 // the weights of the last two
	last            uint32 // the last mora
	kind            uint32 // where in the word its accent is
	tone            uint32 // kind in each dictionary, and whether that has the word
	rule            uint32 // what the rules do at the word: the bits below, then the kind of nucleus
	ownerTag        uint32 // tag of the first word of the rules' phrase that the word before is in, and whether it is flat
	lead, rest      uint32 // the morae of the rules' phrases, up to the word and from it on
	outlook         uint32 // whether the rest of its phrase holds a nucleus, and ends the clause
}

// The low bits of atoms.rule.
const (
	ruleStarts = 1 << iota
	ruleFallen // before the word
	ruleParted
	ruleOwn

	ruleState = ruleStarts | ruleFallen
)

func functional(p speech.POS) bool {
	return clitic(p) || p.IsDependent() || p == speech.VerbDependent || p == speech.VerbSuffix ||
		p == speech.AdjectiveDependent || p == speech.Adnominal
}

// kindOf sorts an accent by whether there is one, and whether it is on the first
// mora, the last or the last but one.
func kindOf(accent, morae int32) uint32 {
	kinds := [8]uint8{4, 3, 2, 2, 1, 1, 1, 1}
	return uint32(kinds[(bit(accent == morae)<<2|bit(accent == 1)<<1|bit(accent == morae-1))&7]) & -bit(accent != 0)
}

func bit(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

// describe sets the atoms that depend on the word alone.
func (t *token) describe(surface string, w *speech.Word, ms []mora.Mora) {
	t.part = uint32(w.POS) + 1
	t.tag, t.stratum = t.part|uint32(w.Form)<<8, (uint32(w.Stratum)+1)&-bit(w.Entry != 0)
	t.lex = spread(uint64(w.Key)<<32 | uint64(t.part|uint32(t.own)<<8|uint32(t.morae)<<16))
	if t.class = uint64(t.tag) << 40; functional(w.POS) {
		t.class = t.lex
	}
	t.kind = kindOf(t.own, t.morae)
	t.tone = t.kind | kindOf(t.second, t.morae)<<3 | t.known<<6
	t.opening, t.ending = 0, 0
	if n := len(surface); n >= 3 { // the three bytes of a kana or a kanji
		t.opening = uint32(surface[0])<<16 | uint32(surface[1])<<8 | uint32(surface[2])
		t.ending = uint32(surface[n-3])<<16 | uint32(surface[n-2])<<8 | uint32(surface[n-1])
	}
	const hiragana, katakana, kanji = 0xE38181, 0xE382A1, 0xE38480 // where each starts in UTF-8
	t.script = bit(t.opening >= hiragana) + bit(t.opening >= katakana) + bit(t.opening >= kanji)*uint32(min(len(surface)/3, 3))
	t.beats = uint32(min(t.morae, 6))
	t.size = t.beats | t.script<<3
	t.syllables, t.last = uint32(t.morae-t.tail[0])|uint32(t.tail[0]-t.tail[1])<<1, uint32(ms[len(ms)-1])
}

// The values of atoms.script for hiragana, and for one kanji.
const hiraganaScript, oneKanji = 1, 3

// sinoKanji reports whether the word is one kanji in a Sino-Japanese reading.
func (a *atoms) sinoKanji() bool {
	return a.script == oneKanji && a.stratum == uint32(speech.StratumSino)+1
}

// spread mixes the bits of x.
func spread(x uint64) uint64 {
	x *= 0x9E3779B97F4A7C15
	return x ^ x>>32
}

var lengthClasses = [...]uint8{0, 1, 1, 2, 3, 4, 5, 5, 6, 6, 6, 7}

func lengthClass(morae int32) uint32 {
	return uint32(lengthClasses[min(int(morae), len(lengthClasses)-1)])
}

// describeContext sets the atoms that depend on the rules' answer, and those of
// the tokens past the end of the clause.
func (c *clause) describeContext() {
	edge := 0x80 + bit(c.gap.stop)
	c.tokens[margin+c.n] = token{atoms: atoms{lex: spread(uint64(edge)), part: edge, rule: ruleStarts}}
	c.tokens[margin+c.n+1].lex = 0

	ts := c.words()
	start, ownerTag, fallen := ts[0].beat, uint32(0), false
	for i := range ts {
		t := &ts[i]
		t.rule = bit(t.starts)*ruleStarts | bit(fallen)*ruleFallen | bit(t.parted)*ruleParted |
			bit(t.fall == t.own)*ruleOwn | kindOf(t.fall, t.morae)<<4
		t.lead, t.ownerTag = lengthClass(t.beat-start), ownerTag
		if t.starts {
			start, ownerTag, fallen = t.beat, t.tag|bit(t.own == 0)<<16, false
		}
		fallen = fallen || t.fall != 0
	}
	rest, outlook := int32(0), uint32(2)
	for i := len(ts) - 1; i >= 0; i-- {
		t := &ts[i]
		rest, outlook = rest+t.morae, outlook|bit(t.fall != 0)
		t.rest, t.outlook = lengthClass(rest), outlook
		if t.starts {
			rest, outlook = 0, 0
		}
	}
}

// Features are the hashed facts about a word in its context.
type Features [40]uint32

// feature hashes the number of a feature, a hash or code, and two more codes.
func feature[T uint32 | uint64](n uint64, a T, b, c uint32) uint32 {
	return uint32((uint64(a) + uint64(b)*0x2545F491 + uint64(c)*0x5851F42D4C95 + n*0xD6E8FEB86659FD93) * 0x9E3779B97F4A7C15 >> 32)
}

// particleFeatures is the number of features that a particle has. It seldom starts a
// phrase or has an accent of its own, and the rest would cost time and decide nothing.
const particleFeatures = 12

// features describes word i of c, from the word before it and the two after. It returns
// the front of f that it has filled, which is empty if the model has no choice there.
func (c *clause) features(i int, f *Features) []uint32 {
	w := (*[margin + 3]token)(c.tokens[i:])
	p, t, n := &w[0], &w[1], &w[2]
	if t.settled() {
		return nil
	}
	starts, state, nextStarts := t.rule&ruleStarts, t.rule&ruleState, n.rule&ruleStarts
	f[0] = feature(0, t.rule, 0, 0)
	f[1] = feature(1, t.lead, t.rest, state)
	f[2] = feature(2, t.lex, 0, 0)
	f[3] = feature(3, p.lex, 0, 0)
	f[4] = feature(4, p.class, t.ownerTag, state)
	f[5] = feature(5, n.lex, 0, 0)
	f[6] = feature(6, p.lex*3+t.lex, 0, 0)
	f[7] = feature(7, t.class, p.tag, p.kind)
	f[8] = feature(8, n.lex, t.tag, t.kind)
	f[9] = feature(9, t.lex, state, 0)
	f[10] = feature(10, p.tone, p.beats, starts)
	f[11] = feature(11, p.class*3+t.class, 0, 0)
	if t.pos.IsParticle() || t.bound {
		return f[:particleFeatures]
	}
	f[12] = feature(12, t.outlook, t.part, state)
	f[13] = feature(13, n.part, t.part, 0)
	f[14] = feature(14, n.tone, nextStarts, 0)
	f[15] = feature(15, p.class*3+t.lex, 0, 0)
	f[16] = feature(16, t.tag, t.tone, 0)
	f[17] = feature(17, t.tone, t.part, 0)
	f[18] = feature(18, t.size, t.tone, starts)
	f[19] = feature(19, t.size, t.part, 0)
	f[20] = feature(20, t.stratum, t.beats, t.kind)
	f[21] = feature(21, t.last, t.syllables, t.beats)
	f[22] = feature(22, t.opening, 0, 0)
	f[23] = feature(23, t.ending, t.script, 0)
	f[24] = feature(24, t.part|bit(n.pos.IsNoun())<<8|nextStarts<<9, t.lead, bit(p.pos.IsNoun())|starts<<1)
	f[25] = feature(25, uint32(t.group), p.part, 0)
	f[26] = feature(26, uint32(p.group), bit(t.pos.IsNoun()), 0)
	f[27] = feature(27, p.stratum, t.stratum, starts)
	f[28] = feature(28, p.ending, starts, 0)
	f[29] = feature(29, uint32(n.group), t.kind, bit(t.pos.IsNoun()))
	f[30] = feature(30, n.size, t.size, nextStarts)
	f[31] = feature(31, uint32(n.chain), t.part, nextStarts)
	f[32] = feature(32, w[3].lex, 0, 0)
	f[33] = feature(33, kindOf(t.joined, t.morae), t.kind, starts|bit(p.after == afterNoun)<<1)
	f[34] = feature(34, t.tag, t.kind, n.tag)
	f[35] = feature(35, t.tone, t.rule, 0)
	f[36] = feature(36, t.tone|t.beats<<8, t.part, t.syllables)
	f[37] = feature(37, p.size, t.size, starts)
	f[38] = feature(38, t.size|t.kind<<8, uint32(t.chain), starts)
	f[39] = feature(39, p.part, t.part, 0)
	return f[:]
}
