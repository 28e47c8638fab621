package accent

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// accents returns the nucleus that w has alone, and a second opinion.
func accents(e entry, w *speech.Word, ms []mora.Mora) (own, second int32) {
	if e.accent == speech.AccentUnknown {
		e.accent = e.second
	} else if e.second == speech.AccentUnknown {
		e.second = e.accent
	}
	if e.accent == speech.AccentUnknown {
		own = guess(w, ms)
		return own, own
	}
	own, second = min(int32(e.accent), int32(len(ms))), min(int32(e.second), int32(len(ms)))
	// UniDic is the better guide to formal nouns, to whether a verb is flat, and to
	// nouns that the other dictionary leaves flat. The other gives a fall to some forms of flat verbs: やっ.
	if w.POS.IsVerb() && second == 0 {
		return 0, 0
	}
	if w.POS.IsDependent() || (w.POS.IsVerb() || w.POS.IsNoun()) && own == 0 {
		return second, own
	}
	return own, second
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
		if ts[0].ruled {
			nucleus = ts[0].fall
		}
		n := 1
		for ; n < len(ts) && !ts[n].starts; n++ {
			t, before := &ts[n], ts[n].beat-ts[0].beat
			if t.pinned && t.own > 0 {
				nucleus = before + t.own
			} else if t.ruled {
				if t.leads && !pinned {
					nucleus = 0
				}
				if nucleus == 0 && t.fall != 0 {
					nucleus = before + t.fall
				}
			} else if !pinned || nucleus == 0 {
				nucleus = min(g.join(&ts[n-1], t, nucleus, before), before+t.morae)
				if t.pinned && nucleus > before {
					nucleus = 0
				}
			}
			pinned = pinned || t.pinned
		}
		setNucleus(ts[:n], nucleus)
		ts = ts[n:]
	}
}

// setNucleus puts the nucleus of the phrase ts in its word, and lets the model keep it there.
func setNucleus(ts []token, nucleus int32) {
	for i := len(ts) - 1; i >= 0; i-- {
		t := &ts[i]
		k := ts[0].beat + nucleus - t.beat
		if k == t.morae && (k != t.own && !t.ruled || t.barred>>k&1 != 0 && !t.pinned) {
			k = t.tail[0]
		}
		if k == 1 && t.weak && i > 0 {
			k, nucleus = 0, t.beat-ts[0].beat
		}
		if 0 < k && k <= t.morae {
			t.fall, t.barred = k, t.barred&^(1<<k)
		} else if !t.ruled {
			t.fall = 0
		} else if t.fall != 0 { // an earlier word has the nucleus, unless the model parts them
			t.fall, t.joined = 0, t.fall
		}
	}
}
