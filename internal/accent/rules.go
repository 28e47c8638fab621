package accent

import "github.com/jpserve/jpserve/internal/speech"

// ruleBorder reports whether t, which is not attached, starts a phrase after prev. The
// rules make the smallest phrases that a speaker might, and the model joins them.
// The first case that fits wins.
func (g *grammar) ruleBorder(prev *word, t *token) bool {
	a, b := prev.pos, t.pos
	switch {
	case b.IsDependent() && t.morae == 1: // 行くの
		return false
	case b == speech.Auxiliary: // で|ある, では|ない
		return t.after != afterAdjective || prev.after != afterVerb || prev.copula
	case prev.clitic, t.parted, b.IsPrefix():
		return true
	case a.IsPrefix(): // お茶, but 各|大学
		return t.morae > 2 && (prev.group&partsAfter != 0 || prev.group&isAdverb != 0 && (b == speech.NounAdjectival || !b.IsNoun()))
	case t.group&endsCompound != 0 && t.stratum == sino && prev.element:
		return false
	case g.listsPair(prev, t.word):
		return false
	case prev.alone, t.alone:
		return true
	case b.IsNoun() && a.IsNoun(): // compounds join, but for 山田|太郎 and 地球|全体
		return prev.group&(partsAfter|isAdverb) != 0 || t.group&partsBefore != 0 || t.group&partsFromName != 0 && a.IsProper() ||
			a == speech.SuffixPerson || a == speech.SuffixAdverbial || a == speech.SuffixAdjectival ||
			a == speech.NounAdjectival && prev.ending < katakanaStart || b == speech.NounAdjectival ||
			a == speech.ProperSurname || b == speech.ProperGivenName || b == speech.Numeral && a != speech.Numeral
	case b == speech.VerbDependent, b == speech.AdjectiveDependent: // 読み始める, 読みやすい
		return !a.IsVerb() && !a.IsAdjective()
	}
	return !a.IsVerb() || !b.IsVerb()
}

// ruleNuclei places the nucleus of each phrase by the words' chain rules.
func (c *clause) ruleNuclei() {
	ts := c.tokens
	first, nucleus, pinned := 0, ts[0].own, ts[0].pinned
	for i := 1; i < len(ts); i++ {
		prev, t, before := &ts[i-1], &ts[i], ts[i].start-ts[first].start
		var s step
		// The model may make a compound of nouns that the rules part, but not after 的 or 今日.
		compound := t.noun && prev.last.fronts && (!t.starts || t.border == speech.BorderAuto && !prev.last.alone && prev.last.group&isAdverb == 0 && prev.last.pos != speech.SuffixAdjectival)
		if !t.ruled && (compound || !t.starts) {
			if s = c.g.joining(prev, t.word); compound {
				t.joined = max(s.apply(t.own, 0, maxFall)-maxFall, 0)
				// A long word in hiragana is often no element, but follows a particle that was left out.
				t.compounded = !t.starts && (t.script != hiraganaScript || t.morae <= 2) && c.g.isCompound(prev.last, t.word)
			}
		}
		switch {
		case t.starts:
			c.setNucleus(ts[first:i], nucleus)
			first, nucleus, pinned = i, t.own, false
		case t.pinned && t.own > 0:
			nucleus = before + t.own
		case t.ruled:
			if t.leads && !pinned {
				nucleus = 0
			}
			if nucleus == 0 && t.own != 0 {
				nucleus = before + t.own
			}
		case !pinned || nucleus == 0:
			nucleus = min(s.apply(t.own, nucleus, before), before+t.morae)
			if t.pinned && nucleus > before {
				nucleus = 0
			}
		}
		pinned = pinned || t.pinned
	}
	c.setNucleus(ts[first:], nucleus)
}

// setNucleus puts the nucleus of the phrase ts in its token, and lets the model keep it there.
func (c *clause) setNucleus(ts []token, nucleus int32) {
	for i := len(ts) - 1; i >= 0 && nucleus > 0; i-- {
		t := &ts[i]
		k := ts[0].start + nucleus - t.start
		if k == t.morae && (k != t.own && !t.ruled || t.allowed>>k&1 == 0 && !t.pinned) {
			k += t.last.lastSyllable() - t.last.count()
		}
		if k > 0 && k == t.morae-t.last.count()+1 && t.last.weak() && (i > 0 || k > 1) {
			k, nucleus = k-1, t.start-ts[0].start+k-1
		}
		if k > 0 {
			t.fall, t.allowed = k, t.allowed|1<<k
			return
		}
	}
}
