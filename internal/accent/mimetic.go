package accent

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// findMimetics gives words such as つるつる their accents: they are flat before の, に, な and the
// copula, and as adverbs fall after the first mora.
func (c *clause) findMimetics() {
	ts := c.tokens
	for i := range ts {
		t, n := &ts[i], 1
		if morae := c.morae[t.start:]; len(morae) < 4 || [2]mora.Mora(morae) != [2]mora.Mora(morae[2:]) || !t.isKana() {
			continue
		}
		if t.morae != 4 {
			// The lexicon lacks some, and has their halves: ピカ|ピカ.
			if n++; t.morae != 2 || ts[i+1].key != t.key || ts[i+1].parted || t.after != afterNoun || t.spoken[0] == t.spoken[1] {
				continue
			}
		}
		if t.ruled || t.pinned || t.group&isPlain != 0 ||
			n == 1 && !t.pos.IsAdverb() && t.pos != speech.NounAdjectival && t.pos != speech.NounVerbal && t.stratum != 0 {
			continue
		}
		fall := int32(1)
		if i+n < len(ts) {
			next := &ts[i+n]
			if next.clitic {
				c.g.amend(next.word)
			}
			switch {
			case next.group&followsState != 0, next.copula, next.polite:
				fall = 0
			case next.pos.IsSuffix(), next.after == afterNoun && !next.starts && !t.pos.IsAdverb():
				continue // the front of a compound
			}
		} else if !t.pos.IsAdverb() {
			continue
		}
		if !t.starts && ts[i-1].after == afterNoun {
			t.starts = t.border != speech.BorderJoin
		}
		t.leads = true
		t.rule(fall, 1<<fall)
		if n == 2 {
			ts[i+1].starts, ts[i+1].bound = false, true
			ts[i+1].rule(0, 1)
		}
	}
}
