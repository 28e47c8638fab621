package source

import (
	"math"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
)

// The Opinion.Rarity of the rarest words that count as common. UniDic makes every
// compound verb look likely, so these have a limit of their own.
const commonRarity, commonCompoundRarity = 6, 2

// markCommon sets Common on each word that is common in any of its forms, and
// drops the rare forms of the others.
func (s *Source) markCommon() {
	stems := map[[2]string]bool{}
	for i := range s.Entries {
		e := &s.Entries[i]
		e.Common = e.Provider == ByProject || 0 <= e.Opinion.Rarity && e.Opinion.Rarity <= commonRarity
		if e.Common && s.Classes[e.Class].Form != 0 {
			stem := e.stemKey()
			e.Common = e.Opinion.Rarity <= commonCompoundRarity || e.Provider == ByProject || len(stem[0]) <= len("泳")
			stems[stem] = stems[stem] || e.Common
		}
	}
	for i := range s.Entries {
		if e := &s.Entries[i]; !e.Common && s.Classes[e.Class].Form != 0 {
			e.Common = stems[e.stemKey()]
		}
	}
	var rare [256]bool
	for _, f := range table.Rows(data.RareForms) {
		form, ok := speech.ParseForm(f[0])
		rare[form] = ok
	}
	s.deleteFunc(func(e *Entry) bool {
		c := &s.Classes[e.Class]
		return !e.Common && rare[c.Form] && (c.POS == speech.Verb || c.POS == speech.Adjective)
	})
}

// markNamesakes sets Namesake on the names whose surfaces are common nouns that cost less.
// The entries are in order of their surfaces.
func (s *Source) markNamesakes() {
	for start, end := 0, 0; start < len(s.Entries); start = end {
		least := int16(math.MaxInt16)
		for ; end < len(s.Entries) && s.Entries[end].Surface == s.Entries[start].Surface; end++ {
			if e := &s.Entries[end]; s.Classes[e.Class].POS.IsCommonNoun() && e.Provider != ByKanjiTable && e.Surface[0] != "あ"[0] {
				least = min(least, e.Cost)
			}
		}
		for i := start; i < end; i++ {
			e := &s.Entries[i]
			e.Namesake = s.Classes[e.Class].POS.IsProper() && least < e.Cost
		}
	}
}
