package render

import (
	"slices"
	"sync"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// GroupEnd returns the end of the written word that starts at u.Words[i]: a stem
// with its endings (行き, まし, た), a noun with its affixes, or a group of
// numerals with its counter. A word that is not Voiced is a group by itself.
func GroupEnd(u *speech.Utterance, i int) int { return groupEnd(u, i, min(len(u.Words), i+maxGroup)) }

// maxGroup bounds the work that is done for each part of a word, where affixes go on and on: 大大大….
const maxGroup = 64

func groupEnd(u *speech.Utterance, i, limit int) int {
	last := i
	if u.Words[i].Kind != speech.Voiced {
		return i + 1
	}
	for i++; i < limit; i++ {
		w := &u.Words[i]
		if w.Kind == speech.Silent {
			continue
		}
		if w.Kind != speech.Voiced || !continues(u, &u.Words[last], w) {
			break
		}
		last = i
	}
	return last + 1
}

type joinTables struct {
	// stem holds the conjugated forms that an ending may follow.
	stem [256]bool
	// The auxiliaries です and ある are written apart even after a stem.
	desu, aru speech.Conjugation
	// myriads are the numerals after which a long number is broken.
	myriads [][]mora.Mora
}

var joins = sync.OnceValue(func() *joinTables {
	t := &joinTables{myriads: [][]mora.Mora{mora.Must("マン"), mora.Must("オク"), mora.Must("チョー")}}
	for i := range t.stem {
		t.stem[i] = true
	}
	for _, name := range []string{"*", "基本形", "文語基本形", "現代基本形", "音便基本形", "体言接続", "命令ｅ", "命令ｉ", "命令ｒｏ", "命令ｙｏ"} {
		f, _ := speech.ParseForm(name)
		t.stem[f] = false
	}
	t.desu, _ = speech.ParseConjugation("特殊・デス")
	t.aru, _ = speech.ParseConjugation("五段・ラ行アル")
	return t
})

// continues reports whether w is written with no space after prev.
func continues(u *speech.Utterance, prev, w *speech.Word) bool {
	if w.Border == speech.BorderPause {
		return false
	}
	if m, ok := firstMora(u, w); ok {
		before := u.Spoken(prev)
		if m == mora.Long || len(before) > 0 && before[len(before)-1] == mora.Geminate && m.Consonant() != "" {
			return true
		}
	}
	switch p := w.POS; {
	case p == speech.ParticleConjunctive, p == speech.ParticleParallel, p == speech.VerbDependent, p == speech.AdjectiveDependent:
		return joins().stem[prev.Form]
	case p.IsParticle():
		return false
	case p == speech.Auxiliary:
		t := joins()
		return t.stem[prev.Form] && w.Conjugation != t.desu && w.Conjugation != t.aru
	case p.IsSuffix(), p == speech.VerbSuffix, p == speech.AdjectiveSuffix:
		return !prev.POS.IsParticle() && (prev.Form == 0 || joins().stem[prev.Form])
	case p == speech.Numeral && prev.POS == speech.Numeral:
		return !endsMyriad(u.Spoken(prev))
	}
	return prev.POS.IsPrefix() || w.Border == speech.BorderJoin
}

func endsMyriad(ms []mora.Mora) bool {
	return slices.ContainsFunc(joins().myriads, func(unit []mora.Mora) bool {
		return slices.Equal(ms[max(0, len(ms)-len(unit)):], unit)
	})
}
