package accent

import (
	"github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/speech"
)

// narrow takes choices from the model, which keeps it from inventing accents and spares it work.
// Short particles and the copula become part of the token before them.
func (c *clause) narrow() {
	ts, kept := c.tokens, 1
	ts[0].narrowNuclei(ts[1:])
	for i := 1; i < len(ts); i++ {
		prev, t := &ts[kept-1], &ts[i]
		ends := i+1 == len(ts) || ts[i+1].starts
		if t.trails(ends) && !prev.pinned && prev.morae+t.morae < ending.MaxMorae {
			if ends && !t.ruled {
				t.allowed = 1 | 1<<t.fall
			}
			t.joined = t.fall
			if prev.absorb(t); ends && prev.isPlainNoun() && (kept == 1 || !ts[kept-2].last.fronts) {
				prev.allowed = 1 << prev.fall
			}
			continue
		}
		if t.level {
			fixLevels(ts[:kept], ts[i:])
		}
		if t.border == speech.BorderAuto {
			t.border = t.sureBorder(prev, !ends && ts[i+1].after == afterNoun)
		}
		t.narrowNuclei(ts[i+1:])
		if t.compounded && (ends || !ts[i+1].noun) && prev.last == prev.word && !prev.ruled && !prev.pinned {
			// The last element gives a compound its accent, and the compound model knows that better.
			t.border, t.allowed, prev.allowed = speech.BorderJoin, 1<<t.fall, 1<<prev.fall
		}
		t.fallen = prev.fall != 0 || prev.fallen && !prev.starts
		ts[kept] = *t
		kept++
	}
	c.tokens = ts[:kept]
}

// trails reports whether t is a particle or an auxiliary that no speaker parts from the word before. ends says that it ends its phrase.
func (t *token) trails(ends bool) bool {
	return t.clitic && !t.starts && !t.pinned && (t.morae == 1 || t.ruled || t.weak() || t.morae == 2 && ends && t.after == afterParticle)
}

// isPlainNoun reports whether t is a noun that starts a phrase, with one accent that the particles after it leave alone.
func (t *token) isPlainNoun() bool {
	return t.starts && t.noun && t.known != 0 && t.accent == t.second &&
		(0 < t.fall && t.fall < t.count() || t.own == 0 && t.morae == t.count()+1)
}

// sureBorder returns the rules' border between prev and t if speakers do not differ over it, and else BorderAuto.
// fronts says that a noun joins t.
func (t *token) sureBorder(prev *token, fronts bool) speech.Border {
	p := prev.last
	switch {
	case !t.starts && p.pos.IsPrefix() && (t.pos != speech.Numeral || !fronts):
		return speech.BorderJoin // 副操縦士 and 第一, but 第|一章
	case !t.starts:
		// 行く|の, and the kanji that ends a compound: 安定|感
		if t.weak() || t.morae == 1 && t.functional || t.script == oneKanji && t.morae <= 2 && t.noun && t.stratum == sino {
			return speech.BorderJoin
		}
	case t.functional:
	case t.after == afterVerb || t.after == afterAdjective:
		if p.pos == speech.Pronoun && t.pos == speech.Verb && t.own != 0 {
			return speech.BorderStart // a particle is left out: 何|食べる
		}
	case p.after == afterParticle && p.pos != speech.ParticleNo, p.after != afterNoun && prev.fall != 0:
		return speech.BorderStart // 雨が|町に, 高い|山
	}
	return speech.BorderAuto
}

// narrowNuclei lets a word have only a nucleus that a dictionary or the rules give.
func (t *token) narrowNuclei(after []token) {
	if !t.ruled && !t.pinned {
		known := ending.Places(1 | 1<<t.fall | 1<<t.own | 1<<t.second | 1<<t.joined)
		if t.own == 0 && t.pos.IsAdverb() {
			known |= 1 << t.lastSyllable() // a particle may put a fall there: マタ'ワ
		}
		if t.fall == 0 && t.own == t.morae && t.pos == speech.Noun && t.group&isModified == 0 && t.second == t.own && len(after) > 0 && after[0].pos == speech.ParticleNo {
			known &^= 1 << t.own // オトコノ
		}
		t.allowed &= known
	}
	if t.group&isModified != 0 && t.fall == t.morae && len(after) > 0 && after[0].attached {
		t.allowed &^= 1
	}
}
