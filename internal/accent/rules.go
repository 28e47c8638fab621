package accent

import (
	"strconv"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/internal/mora"
	"github.com/jpserve/jpserve/internal/speech"
)

// ownAccent returns the nucleus of w when it stands alone. A word that no
// dictionary has is accented like a loanword, on the syllable that holds its
// third mora from the end.
func ownAccent(w *speech.Word, ms []mora.Mora) int32 {
	if w.Accent != speech.AccentUnknown {
		return int32(min(int(w.Accent), len(ms)))
	}
	if clitic(w.POS) {
		return 0
	}
	n := max(len(ms)-2, 1)
	if n > 1 && weak(ms[n-2], ms[n-1]) {
		n--
	}
	return int32(n)
}

// weak reports whether m, after prev, is the second half of a syllable, which
// does not carry a nucleus.
func weak(prev, m mora.Mora) bool {
	return m.Vowel() == mora.None || m.Vowel() == mora.I && m.Consonant() == "" && prev.Vowel() == mora.A
}

func clitic(p speech.POS) bool { return p.IsParticle() || p == speech.Auxiliary }

func suffix(p speech.POS) bool {
	return p.IsSuffix() || p == speech.VerbSuffix || p == speech.AdjectiveSuffix
}

func standsAlone(p speech.POS) bool {
	return p.IsAdverb() || p.IsSymbol() || p <= speech.Adnominal || p == speech.NounAdverbial
}

// ruleBorder reports whether w starts a phrase after prev, by parts of speech
// alone. parted says that a space or a mark stands between them. The first case
// that fits wins.
func ruleBorder(prev, w *speech.Word, parted bool) bool {
	a, b := prev.POS, w.POS
	switch {
	case clitic(b), suffix(b): // 橋を, 田中さん
		return false
	case parted, b.IsPrefix():
		return true
	case a.IsPrefix(): // お茶
		return false
	case b == speech.VerbDependent, b == speech.AdjectiveDependent: // 食べている, 読みやすい
		return a != speech.ParticleConjunctive && !a.IsVerb() && !a.IsAdjective() && a != speech.NounVerbal
	case standsAlone(a), standsAlone(b), clitic(a):
		return true
	case b.IsNoun() && a.IsNoun(): // compounds join, but for 山田|太郎 and 静か|過ぎ
		return suffix(a) || a == speech.NounAdjectival || b == speech.NounAdjectival ||
			a == speech.ProperSurname || b == speech.ProperGivenName || b == speech.Numeral && a != speech.Numeral
	}
	return !a.IsVerb() || !b.IsVerb()
}

// The classes of previous word that a chain rule can tell apart.
const (
	afterOther = iota
	afterNoun
	afterVerb
	afterAdjective
	afterParticle
	afterCount
)

func afterClass(p speech.POS) int {
	switch {
	case p.IsNoun():
		return afterNoun
	case p.IsVerb(), p == speech.Auxiliary:
		return afterVerb
	case p.IsAdjective():
		return afterAdjective
	case p.IsParticle():
		return afterParticle
	}
	return afterOther
}

// move is what a chain rule does to the nucleus.
type move uint8

const (
	keep         move = iota // C5, F1
	toOwn                    // C1
	toOffset                 // C2, C3, F4
	flatten                  // C4, F5
	ifFlat                   // F2
	ifAccented               // F3
	toOwnOrFirst             // P2
)

type step struct {
	move   move
	offset int8 // from the mora before the word
}

var steps = map[string]step{
	"C1": {toOwn, 0}, "C2": {toOffset, 1}, "C3": {toOffset, 0}, "C4": {flatten, 0},
	"F2": {ifFlat, 0}, "F3": {ifAccented, 0}, "F4": {toOffset, 0}, "F5": {flatten, 0},
	"P1": {toOwn, 0}, "P2": {toOwnOrFirst, 0},
}

// chainSteps holds each chain rule, parsed, by the class of the previous word.
var chainSteps = sync.OnceValue(func() *[256][afterCount]step {
	classes := map[string]int{"名詞": afterNoun, "動詞": afterVerb, "形容詞": afterAdjective, "助詞": afterParticle}
	t := new([256][afterCount]step)
	for c := range speech.ChainCount() {
		var set [afterCount]bool
		for alternative := range strings.SplitSeq(speech.Chain(c).String(), "/") {
			class, rule, conditional := strings.Cut(alternative, "%")
			if !conditional {
				rule = class
			}
			name, offset, _ := strings.Cut(rule, "@")
			s := steps[name]
			if k, err := strconv.ParseInt(offset, 10, 8); err == nil {
				s.offset = int8(k)
			}
			for after := range afterCount {
				if !set[after] && (!conditional || after != afterOther && classes[class] == after) {
					t[c][after], set[after] = s, true
				}
			}
		}
	}
	return t
})

// chain returns the nucleus of a phrase once w has joined it after prev. The
// phrase had before morae and the given nucleus; own is the accent of w.
func chain(prev, w *speech.Word, nucleus, before, own int32) int32 {
	rule := w.Chain
	if prev.POS.IsPrefix() && !clitic(w.POS) {
		rule = prev.Chain
	} else if rule == 0 && w.Accent == speech.AccentUnknown && w.POS.IsNoun() {
		rule = speech.ChainOwn
	}
	s := chainSteps()[rule][afterClass(prev.POS)]
	switch {
	case s.move == flatten, s.move == toOwn && own == 0:
		return 0
	case s.move == toOwn, s.move == toOwnOrFirst:
		return before + max(own, 1)
	case s.move == toOffset, s.move == ifFlat && nucleus == 0 && !isPast(w), s.move == ifAccented && nucleus != 0:
		return max(before+int32(s.offset), 1)
	}
	return nucleus
}

var pastTense = sync.OnceValue(func() speech.Conjugation {
	c, _ := speech.ParseConjugation("特殊・タ")
	return c
})

// isPast reports whether w is the ending た, which leaves a flat verb flat
// although the dictionary gives it the rule of たら.
func isPast(w *speech.Word) bool { return w.Conjugation == pastTense() && w.Spoken.Len() == 1 }
