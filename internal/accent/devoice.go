package accent

import (
	"sync"

	"github.com/jpserve/jpserve/internal/mora"
	"github.com/jpserve/jpserve/internal/speech"
)

// sound holds what the accent stage needs to know of a mora.
type sound struct {
	voiceless bool // its consonant is
	devoices  bool // it is i or u after a voiceless consonant
	// A mora stays voiced before one with a like fricative: ススム, フヘー.
	fricative, blocks uint8
}

const (
	sibilant = 1 + iota
	breathy
)

type soundTable struct {
	of         [256]sound
	su         mora.Mora
	desu, masu speech.Conjugation
}

var sounds = sync.OnceValue(func() *soundTable {
	voiceless := map[string]sound{
		"k": {}, "ky": {}, "kw": {}, "t": {}, "ty": {}, "ch": {}, "ts": {}, "p": {}, "py": {},
		"s": {fricative: sibilant, blocks: sibilant}, "sh": {blocks: sibilant},
		"h": {fricative: breathy, blocks: breathy}, "f": {fricative: breathy, blocks: breathy}, "hy": {blocks: breathy},
	}
	t := &soundTable{su: mora.Must("ス")[0]}
	t.desu, _ = speech.ParseConjugation("特殊・デス")
	t.masu, _ = speech.ParseConjugation("特殊・マス")
	for i := range mora.Count() {
		m := mora.Mora(i)
		if s, ok := voiceless[m.Consonant()]; ok {
			s.voiceless, s.devoices = true, m.Vowel() == mora.I || m.Vowel() == mora.U
			t.of[m] = s
		}
	}
	return t
})

// devoice marks the devoiced vowels of u by Open JTalk's rules: i and u between
// voiceless consonants, but not in a nucleus, a filler or next to another; and
// the end of です and ます, but not in a question.
func devoice(u *speech.Utterance) {
	t := sounds()
	first := int32(0) // the first beat since a pause
	for i := range u.Phrases {
		p := &u.Phrases[i]
		if i > 0 && u.Phrases[i-1].Pause {
			first = p.Beats.Start
		}
		limit := int32(len(u.Beats)) // of the beats that follow with no pause
		if p.Pause {
			limit = p.Beats.End
		}
		nucleus := p.Beats.Start + p.Nucleus - 1
		// Decide the endings first: their neighbours give way to them.
		end := p.Beats.End
		for j := p.Words.End - 1; j >= p.Words.Start; j-- {
			w := &u.Words[j]
			if w.Conjugation != 0 && end > p.Beats.Start && end-1 != nucleus {
				u.Beats[end-1].Devoiced = t.devoicesEnding(u, w, end, limit, p.Question)
			}
			end -= int32(w.Spoken.Len())
		}
		if u.Words[p.Words.Start].POS == speech.Filler {
			continue
		}
		for b := p.Beats.Start; b < min(p.Beats.End, limit-1); b++ {
			if t.between(u.Beats[b].Mora, u.Beats[b+1].Mora) && b != nucleus &&
				!u.Beats[b+1].Devoiced && (b == first || !u.Beats[b-1].Devoiced) {
				u.Beats[b].Devoiced = true
			}
		}
	}
}

func (t *soundTable) between(m, next mora.Mora) bool {
	a, b := t.of[m], t.of[next]
	return a.devoices && b.voiceless && (a.fricative == 0 || a.fricative != b.blocks)
}

// devoicesEnding decides the ス of です and ます, and the verb し. w ends at beat end.
func (t *soundTable) devoicesEnding(u *speech.Utterance, w *speech.Word, end, limit int32, question bool) bool {
	m := u.Beats[end-1].Mora
	if m == t.su && (w.Conjugation == t.desu || w.Conjugation == t.masu) {
		if end == limit {
			return !question
		}
		return u.Beats[end].Mora != m.Held()
	}
	return w.Spoken.Len() == 1 && end < limit && t.between(m, u.Beats[end].Mora) &&
		!u.Beats[end].Devoiced && (end < 2 || !u.Beats[end-2].Devoiced)
}
