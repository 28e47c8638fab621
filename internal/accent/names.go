package accent

import (
	"slices"

	"github.com/jpserve/jpserve/internal/speech"
)

// startsLevel reports whether t, after the noun prev, starts the next level of an address, or the given name after a surname.
// Each is a phrase that keeps its own accent, however a labeller may have joined them.
func (g *grammar) startsLevel(prev, t *word) bool {
	if prev.pos == speech.ProperSurname && (t.pos == speech.ProperGivenName || t.pos == speech.ProperPerson) || t.group&standsApart != 0 {
		return true
	}
	endsLevel := (prev.pos == speech.SuffixPlace || prev.pos == speech.ProperPlace && prev.count() > 2) && slices.Contains(g.divisions, prev.ending)
	return endsLevel && (t.pos.IsProper() || t.pos == speech.Noun && t.script >= oneKanji && prev.pos == speech.SuffixPlace && t.group&isQuarter != 0)
}

// fixLevels leaves the model no choice in the nouns on both sides of such a border.
func fixLevels(before, after []token) {
	fix := func(t *token) {
		if t.after == afterNoun && !t.pinned && !t.ruled {
			if t.allowed = 1 << t.fall; !t.starts {
				t.border = speech.BorderJoin
			}
		}
	}
	for i := len(before) - 1; i == len(before)-1 || !before[i+1].starts; i-- {
		fix(&before[i])
	}
	for i := 0; i < len(after) && after[i].after == afterNoun && (i == 0 || !after[i].starts); i++ {
		fix(&after[i])
	}
}
