package trainreading

import (
	"log"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// use is what the sentences made of a surface in one class.
type use struct {
	entry  *source.Entry
	visits int
	wins   float64 // the expected number of times that it is on the path
}

// measureUsage counts the visits to each surface and class, and finds the entries
// that only slow the lattice down.
func measureUsage(s settings, gr *grapher, graphs []*graph) weights.Table {
	src, lex, sources := gr.src, gr.lex, gr.sources
	type place struct {
		first int32 // the surface's first entry
		class uint16
	}
	t, uses, visits := newCostTrainer(s, gr), map[place]*use{}, map[int32]int{}
	for _, g := range graphs {
		t.prepare(g)
		t.expect(g, false, 0.5)
		t.expect(g, true, 0.5)
		for i, n := range g.nodes {
			first, _ := lex.Siblings(n.entry)
			p := place{first, sources[n.entry].Class}
			if uses[p] == nil {
				uses[p] = &use{entry: sources[n.entry]}
			}
			if n.entry == first && g.corpus != listed && g.corpus != made && g.corpus != anchor { // those are no sample of text
				visits[first]++
			}
			if !math.IsNaN(t.gradient[i]) && (g.corpus != listed || src.Classes[p.class].POS.IsProper()) {
				uses[p].wins += t.gradient[i]
			}
		}
	}
	table, classes := map[weights.Feature]int16{}, map[uint16]int{}
	var before, after int
	for p, u := range uses {
		u.visits = visits[p.first]
		before += u.visits
		if u.entry.Spelled == "" { // a stand-in, which may serve under another surface
			classes[p.class], after = classes[p.class]+u.visits, after+u.visits
			continue
		}
		surface := lexicon.VisitsFeature(normalize.String(u.entry.Surface))
		if u.visits > 1 {
			table[surface] = max(table[surface], int16(min(u.visits, math.MaxInt16))) // in whatever order uses come
		}
		if s.idle(u, src) {
			table[lexicon.IdleFeature(surface, p.class)] = 1
		} else {
			classes[p.class], after = classes[p.class]+u.visits, after+u.visits
		}
	}
	for class, n := range classes {
		table[lexicon.ClassFeature(class)] = int16(math.Sqrt(float64(n)))
	}
	log.Printf("the lattice keeps %d of %d nodes", after, before)
	return weights.Build(table)
}

// idle reports whether the wins of u are too few for its visits. The corpora are
// small and hardly have conversation, so the words that such text needs are spared.
func (s settings) idle(u *use, src *source.Source) bool {
	e, pos := u.entry, src.Classes[u.entry.Class].POS
	long, allowed := utf8.RuneCountInString(e.Surface) > 1, s.idleRate*float64(u.visits)
	switch {
	case u.wins >= s.keptWins, e.Usual && pos.IsCommonNoun(), e.Provider == source.ByProject, long && pos == speech.Interjection:
		return false
	case long && e.Common && strings.ContainsAny(e.Surface, "はへ"): // or else a particle takes its place
		return false
	case (pos.IsVerb() || pos.IsAdjective()) && e.Common && strings.ContainsFunc(e.Surface, kanji.Is):
		// A kanji is mostly seen inside compounds, which says little of its use as a verb.
		return u.wins < 0.05 && allowed > 3
	case pos.IsParticle(), pos == speech.Auxiliary, strings.ContainsAny(e.Surface, "はへ"):
		return u.wins < s.guardedWins && u.wins+0.3 < allowed
	case long && pos.IsPerson() && u.visits < 15:
		return false
	case pos.IsProper(), pos == speech.Filler: // these all but always have another entry to fall back on
		return u.wins+0.03 < allowed
	case long && e.Common:
		return u.wins < 0.5 && u.wins+2 < allowed
	}
	return u.wins+0.3 < allowed
}
