package importlexicon

import (
	"slices"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
)

const (
	// personShare is the share of a topic's surfaces that must be people's names, for it to be a topic of people.
	personShare = 0.8
	// demotionCost is how far a word is put behind the name that its surface mostly stands for.
	demotionCost = 2500
)

// demote puts the obscure nouns and places behind the names that share their surfaces: 緒方 is
// オガタ, not ショホウ. The vector of such a surface lies among those of other names. A noun that is
// UniDic's first choice (平野) keeps its place. The entries are sorted by surface.
func demote(entries []source.Entry, classes source.Classes) {
	isName := func(e source.Entry) bool {
		pos := classes[e.Class].POS
		return pos == speech.ProperSurname || pos == speech.ProperGivenName
	}
	var groups [][]source.Entry
	all, people := map[source.Topic]float64{}, map[source.Topic]float64{}
	for len(entries) > 0 {
		n := 1
		for n < len(entries) && entries[n].Surface == entries[0].Surface {
			n++
		}
		group := entries[:n]
		if entries = entries[n:]; group[0].Rank == 0 || utf8.RuneCountInString(group[0].Surface) < 2 {
			continue
		}
		topic := group[0].Topic
		if i := slices.IndexFunc(group, isName); i >= 0 {
			topic, groups = group[i].Topic, append(groups, group)
			people[topic]++
		}
		all[topic]++
	}
	for _, group := range groups {
		names := slices.DeleteFunc(slices.Clone(group), func(e source.Entry) bool { return !isName(e) })
		if topic := names[0].Topic; topic == 0 || people[topic] < personShare*all[topic] {
			continue
		}
		best := slices.MinFunc(names, func(a, b source.Entry) int { return int(a.Cost) - int(b.Cost) })
		for i := range group {
			e, pos := &group[i], classes[group[i].Class].POS
			if (pos.IsCommonNoun() || pos.IsProper()) && !isName(*e) && e.Opinion.AnyGap != 0 && e.Spelled != best.Spelled {
				e.Cost, e.Rank, e.Topic = max(e.Cost, best.Cost)+demotionCost, 0, 0
			}
		}
	}
}
