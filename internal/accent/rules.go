package accent

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// accents returns the nucleus that w has alone, and a second opinion.
func (g *grammar) accents(e entry, w *speech.Word, ms []mora.Mora) (own, second int32) {
	if e.accent == speech.AccentUnknown {
		e.accent = e.second
	} else if e.second == speech.AccentUnknown {
		e.second = e.accent
	}
	if e.accent == speech.AccentUnknown {
		own = guess(w, ms)
		return own, own
	}
	own = g.place(e.accent, w, ms)
	if ending := g.adjectiveEndings[w.Form]; w.POS.IsAdjective() && ending > 0 && own > 1 && own+ending == int32(len(ms)) {
		// Before く and かった the nucleus may move back, and in a long stem mostly does.
		if own > 2 {
			return syllableStart(ms, own-1), own // うつく'しく
		}
		return own, 1 // たか'く, た'かく
	}
	if e.second == e.accent {
		return own, own
	}
	second = g.place(e.second, w, ms)
	// UniDic is the better guide to formal nouns, to whether a verb is flat, and to
	// nouns that the other dictionary leaves flat.
	if w.POS.IsDependent() || w.POS.IsVerb() && (own == 0) != (second == 0) || w.POS.IsNoun() && own == 0 {
		return second, own
	}
	return own, second
}

// place returns the nucleus that a dictionary's accent gives w, whose morae are ms.
func (g *grammar) place(accent uint8, w *speech.Word, ms []mora.Mora) int32 {
	n := int32(len(ms))
	k := min(int32(accent), n)
	if !w.POS.IsVerb() {
		return k
	}
	if k == n && n > 1 && w.Form == g.continuative {
		k-- // 食べ'る, but 食'べて
	}
	return syllableStart(ms, k)
}

// guess returns the nucleus of a word that no dictionary has: as in a loanword,
// the syllable that holds the third mora from the end.
func guess(w *speech.Word, ms []mora.Mora) int32 {
	if clitic(w.POS) {
		return 0
	}
	return syllableStart(ms, int32(max(len(ms)-2, 1)))
}

// syllableStart returns the position in ms at which the syllable of position k
// starts. ー, ン, ッ and the イ of アイ end a syllable, and carry no nucleus.
func syllableStart(ms []mora.Mora, k int32) int32 {
	if k > 1 && (ms[k-1] <= mora.Geminate || ms[k-1] == mora.I.Mora() && ms[k-2].Vowel() == mora.A) {
		return k - 1
	}
	return k
}

func clitic(p speech.POS) bool { return p.IsParticle() || p == speech.Auxiliary }

func suffix(p speech.POS) bool {
	return p.IsSuffix() || p == speech.VerbSuffix || p == speech.AdjectiveSuffix
}

func standsAlone(p speech.POS) bool {
	return p.IsAdverb() || p.IsSymbol() || p <= speech.Adnominal || p == speech.NounAdverbial || p == speech.Pronoun || p.IsDependent()
}

// ruleBorder reports whether t, the token of w, starts a phrase after prev. The
// rules make the smallest phrases that a speaker might, and the model joins them.
// The first case that fits wins.
func (g *grammar) ruleBorder(prev, t *token, w *speech.Word) bool {
	a, b := prev.pos, t.pos
	switch {
	case b == speech.Auxiliary: // で|ある, では|ない
		return w.Conjugation == g.aru || w.Conjugation == g.nai && (prev.after != afterVerb || prev.copula)
	case clitic(b), suffix(b), b.IsDependent() && t.morae == 1: // 橋を, 田中さん, 行くの
		return false
	case t.parted, b.IsPrefix():
		return true
	case a.IsPrefix(): // お茶, but 各|大学
		return prev.group&partsAfter != 0 && t.morae > 2
	case standsAlone(a), standsAlone(b), clitic(a):
		return true
	case b.IsNoun() && a.IsNoun(): // compounds join, but for 山田|太郎 and 地球|全体
		return prev.group&partsAfter != 0 || t.group&partsBefore != 0 || t.group&partsFromName != 0 && a.IsProper() ||
			a == speech.SuffixPerson || a == speech.SuffixAdverbial || a == speech.SuffixAdjectival ||
			a == speech.NounAdjectival || b == speech.NounAdjectival ||
			a == speech.ProperSurname || b == speech.ProperGivenName || b == speech.Numeral && a != speech.Numeral
	case b == speech.VerbDependent, b == speech.AdjectiveDependent: // 読み始める, 読みやすい
		return !a.IsVerb() && !a.IsAdjective()
	}
	return !a.IsVerb() || !b.IsVerb()
}

// ruleNuclei places the nucleus of each phrase of ts by the words' chain rules.
func (g *grammar) ruleNuclei(ts []token) {
	for len(ts) > 0 {
		nucleus, pinned := ts[0].own, ts[0].pinned
		n := 1
		for ; n < len(ts) && !ts[n].starts; n++ {
			t, before := &ts[n], ts[n].beat-ts[0].beat
			if t.pinned && t.own > 0 {
				nucleus = before + t.own
			} else if !pinned || nucleus == 0 {
				nucleus = min(g.join(&ts[n-1], t, nucleus, before), before+t.morae)
				if t.pinned && nucleus > before {
					nucleus = 0
				}
			}
			pinned = pinned || t.pinned
		}
		for i := range n {
			t := &ts[i]
			if k := ts[0].beat + nucleus - t.beat; 0 < k && k <= t.morae {
				if t.fall = k; k == t.morae && k != t.own {
					t.fall = t.tail[0]
				}
			}
		}
		ts = ts[n:]
	}
}
