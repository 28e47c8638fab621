package source

import (
	"math"
)

// maxBehind bounds Entry.Behind.
const maxBehind = 2000

// plainCosts returns the least cost of a common noun for each surface that has one, and that is in wanted unless that is nil.
func (s *Source) plainCosts(wanted map[string]bool) map[string]int16 {
	costs := map[string]int16{}
	for i := range s.Entries {
		e := &s.Entries[i]
		if pos := s.Classes[e.Class].POS; pos.IsCommonNoun() && e.Provider != ByKanjiTable && e.Surface[0] != "あ"[0] &&
			(wanted == nil || wanted[e.Surface]) {
			if least, ok := costs[e.Surface]; !ok || e.Cost < least {
				costs[e.Surface] = e.Cost
			}
		}
	}
	return costs
}

// markNamesakes sets Behind on the names whose surfaces are common nouns that cost less.
func (s *Source) markNamesakes() {
	plain := s.plainCosts(nil)
	for i := range s.Entries {
		if e := &s.Entries[i]; s.Classes[e.Class].POS.IsProper() && !e.Usual {
			if cost, ok := plain[e.Surface]; ok && cost < e.Cost {
				e.Behind = int16(min(int(e.Cost)-int(cost), maxBehind))
			}
		}
	}
}

// keepNamesBehind undoes whatever has let such a name gain on the common noun, so that
// it wins only where its neighbours call for a name.
func (s *Source) keepNamesBehind() {
	names := map[string]bool{}
	for i := range s.Entries {
		if e := &s.Entries[i]; e.Behind > 0 {
			names[e.Surface] = true
		}
	}
	plain := s.plainCosts(names)
	for i := range s.Entries {
		if e := &s.Entries[i]; e.Behind > 0 {
			e.Cost = int16(min(max(int(e.Cost), int(plain[e.Surface])+int(e.Behind)), math.MaxInt16))
		}
	}
}
