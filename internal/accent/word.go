package accent

import (
	"github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// class is what follows from a word's part of speech and conjugation.
type class struct {
	pos   speech.POS
	after uint8       // for the chain rule of the next word
	stem  ending.Stem // from which its endings are read

	clitic     bool // it is a particle or an auxiliary
	functional bool // it is that, or another word of grammar
	attached   bool // by the rules, it starts no phrase: 橋を, 田中さん
	alone      bool // it makes no compound
	noun       bool // it is one, and not a formal one
	element    bool // it is a noun that makes compounds
	fronts     bool // it is any noun, or a prefix
	mayEnd     bool // it may be part of an ending
	copula     bool // it is a form of だ
	polite     bool // it is です or ます
	closing    bool // it only closes a remark: です, ね
}

func (g *grammar) newClass(p speech.POS, c speech.Conjugation) class {
	auxiliary, clitic := p == speech.Auxiliary, p == speech.Auxiliary || p.IsParticle()
	helper := p == speech.VerbDependent || p == speech.VerbSuffix || p == speech.AdjectiveDependent
	return class{
		pos: p, after: g.afterClass(p, c), stem: g.stemOf(p, c),
		clitic:     clitic,
		functional: clitic || helper || p.IsDependent() || p == speech.Adnominal,
		attached:   p.IsParticle() || suffix(p) || auxiliary && c != g.aru && c != g.nai,
		alone:      p.IsAdverb() || p.IsSymbol() || p <= speech.Adnominal || p == speech.NounAdverbial || p == speech.Pronoun || p.IsDependent(),
		noun:       p.IsNoun() && !p.IsDependent(),
		element:    p.IsNoun() && !p.IsDependent() && p != speech.Pronoun && p != speech.Numeral,
		fronts:     p.IsNoun() || p.IsPrefix(),
		mayEnd:     clitic || helper || p == speech.SuffixAuxiliary,
		copula:     auxiliary && c == g.da,
		polite:     c == g.desu || c == g.masu,
		closing: p == speech.ParticleFinal || p == speech.ParticleKa || p == speech.Filler ||
			auxiliary && (c == g.da || c == g.desu || c == g.invariable),
	}
}

func suffix(p speech.POS) bool {
	return p.IsSuffix() || p == speech.VerbSuffix || p == speech.AdjectiveSuffix
}

// word is what the stage knows of a word apart from its context.
type word struct {
	class
	form  speech.Form
	chain speech.Chain // in grammar.steps

	spoken []mora.Mora
	key    uint32 // of the surface
	ending uint32 // its last character
	// Its nucleus by the better dictionary and by the other. Positions count morae from 1; 0 is none.
	accent, second int32

	group     group
	known     uint8 // a bit for each dictionary that has its accent
	stratum   uint8 // of the vocabulary, from 1; zero if the word is not the lexicon's
	script    uint8 // which script, and how many kanji
	pinned    bool  // nothing may move its accent, as when a user gave it
	overruled bool  // data/compounds.tsv has it as a second element
}

// The values of word.script for kana, and for one kanji.
const hiraganaScript, katakanaScript, oneKanji = 1, 2, 3

// Where each script starts in UTF-8.
const hiraganaStart, katakanaStart, kanjiStart = 0xE38181, 0xE382A1, 0xE38480

// character returns the three bytes that s starts with, which are a kana or a kanji.
func character(s string) uint32 { return uint32(s[0])<<16 | uint32(s[1])<<8 | uint32(s[2]) }

// read makes d the word w, whose morae are ms.
func (d *word) read(g *grammar, surface string, w *speech.Word, ms []mora.Mora) {
	*d = word{}
	d.class = g.classes[int(w.Conjugation)*speech.POSCount+int(w.POS)]
	d.form, d.chain, d.spoken, d.key = w.Form, w.Chain, ms, w.Key
	if n := len(surface); n >= 3 {
		opening := character(surface)
		d.ending = character(surface[n-3:])
		d.script = uint8(bit(opening >= hiraganaStart) + bit(opening >= katakanaStart) + bit(opening >= kanjiStart)*uint32(min(n/3, 3)))
	}
	naist, unidic := w.Accent, uint8(speech.AccentUnknown)
	if w.Entry != 0 {
		d.stratum, unidic = uint8(w.Stratum)+1, w.Accent2
	}
	if w.Source == speech.FromNumber {
		d.element, unidic = false, speech.AccentUnknown
	} else if !d.clitic && d.after != afterVerb { // a particle is amended if it joins by its chain rule
		if accent, ok := g.amend(d); ok {
			naist, unidic = accent, accent
		}
	}
	d.chooseAccents(g, surface, naist, unidic)
	if w.Source.Correction() && w.Accent != speech.AccentUnknown {
		d.accent = min(int32(w.Accent), d.count())
		d.second, d.pinned = d.accent, !w.Inflected
	}
	if len(ms) >= ending.MaxMorae {
		d.pinned = true // a set of places cannot hold it
	}
}

// chooseAccents sets the accents of d from those of the dictionaries.
func (d *word) chooseAccents(g *grammar, surface string, naist, unidic uint8) {
	d.known = uint8(bit(naist != speech.AccentUnknown) | bit(unidic != speech.AccentUnknown)<<1)
	if d.known == 0 {
		if !d.clitic {
			d.accent = d.guessAccent()
			d.second = d.accent
		}
		return
	}
	if naist == speech.AccentUnknown {
		naist = unidic
	} else if unidic == speech.AccentUnknown {
		unidic = naist
	}
	d.accent, d.second = min(int32(naist), d.count()), min(int32(unidic), d.count())
	// UniDic is the better guide to common and formal nouns, to whether a verb is flat, and to
	// other nouns that the NAIST dictionary leaves flat. The other gives a fall to some forms of flat verbs: やっ.
	switch p := d.pos; {
	case d.accent == d.second:
	case p.IsCommonNoun(), p.IsVerb() && d.second == 0 && !isCompoundVerb(surface):
		d.accent = d.second
	case p.IsDependent(), d.second == 0 && p.IsVerb() && d.form == g.base, (p.IsVerb() || p.IsNoun()) && d.accent == 0:
		d.accent, d.second = d.second, d.accent
	}
}

// followsNouns reports whether w is a particle that only a noun can take.
func (g *grammar) followsNouns(w *speech.Word) bool {
	return w.POS.IsParticle() && (w.Key == g.ga || w.Key == g.wo || w.Key == g.no)
}

// nominalize makes a noun of a verb's continuative form, which the reader need not tell apart. It is flat
// if the verb is or if it is long, and else falls after its last mora: ヤスミ'オ, ゴマカシオ.
func (d *word) nominalize(g *grammar) {
	d.class, d.form, d.chain = g.classes[speech.Noun], 0, speech.ChainOwn
	if d.accent = min(d.accent, 1) * d.lastSyllable(); d.count() > 3 {
		d.accent = 0
	}
	d.second = d.accent
}

// isCompoundVerb reports whether the third character of a verb is a kanji: 組み立てる. Such a
// verb may have been flat of old, and is now often accented, above all with endings.
func isCompoundVerb(surface string) bool {
	return len(surface) >= 9 && character(surface[6:]) >= kanjiStart
}

func (d *word) count() int32 { return int32(len(d.spoken)) }

// long reports whether d starts with ー, and weak whether it starts with ー, ン or ッ.
func (d *word) long() bool { return d.spoken[0] == mora.Long }
func (d *word) weak() bool { return d.spoken[0] <= mora.Geminate }

func (d *word) isKana() bool { return 0 < d.script && d.script < oneKanji }

// lastSyllable returns where the last syllable of d starts, and lastSyllables also where the one before it does.
func (d *word) lastSyllable() int32 { return syllableStart(d.spoken, d.count()) }

func (d *word) lastSyllables() (last, before int32) {
	last = d.lastSyllable()
	return last, syllableStart(d.spoken, last-1)
}

// syllableStart returns the position in ms at which the syllable of position k
// starts. ー, ン, ッ and the イ of アイ end a syllable, and carry no nucleus.
func syllableStart(ms []mora.Mora, k int32) int32 {
	if k < 2 {
		return k
	}
	return k - int32(bit(ms[k-1] <= mora.Geminate)|bit(ms[k-1] == mora.I.Mora())&bit(ms[k-2].Vowel() == mora.A))
}

func bit(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}
