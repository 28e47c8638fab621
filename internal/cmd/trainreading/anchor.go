package trainreading

import (
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
)

// anchors returns phrases for each common noun that has several readings and a clear usual
// one. The corpora are small, and without these, what is learned of one word upsets many that
// they seldom show. They hardly ever show a word alone, as a flash card has it.
func anchors(src *source.Source, frames []template, graphs []*graph) (all []*sentence) {
	const enough = 10 // sentences, from which a word needs anchoring only alone
	shown := map[string]int{}
	for _, g := range graphs {
		for i, n := range g.nodes {
			if span := g.span(n); g.corpus != own && (i == 0 || span != g.span(g.nodes[i-1])) {
				shown[g.text[span.Start:span.End]]++
			}
		}
	}
	for _, group := range bySurface(src) {
		e := usualNoun(src, group)
		if e == nil {
			continue
		}
		if all = append(all, frames[0].with(anchor, e.Surface, e.Spelled)); shown[e.Surface] < enough {
			for range 2 {
				all = append(all, frames[len(all)%len(frames)].with(anchor, e.Surface, e.Spelled))
			}
		}
	}
	return all
}

// usualNoun returns the cheapest noun of a surface if that has other readings, and either
// UniDic agrees with it or they are all of unfinished verbs: 怒り is イカリ.
func usualNoun(src *source.Source, group []*source.Entry) *source.Entry {
	const commonRarity = 8
	i := slices.IndexFunc(group, func(e *source.Entry) bool {
		pos := src.Classes[e.Class].POS
		return pos.IsCommonNoun() || pos == speech.Pronoun
	})
	if i < 0 || !lexicon.CanList(group[i].Surface) {
		return nil
	}
	if n := slices.IndexFunc(group, func(e *source.Entry) bool { return e.Usual && !src.Classes[e.Class].POS.IsPerson() }); n >= 0 && src.Classes[group[n].Class].Form == 0 {
		return group[n]
	}
	e, rivals, verbs, names := group[i], 0, 0, 0
	for n, o := range group {
		class := src.Classes[o.Class]
		if o.Spelled == e.Spelled {
			continue
		}
		if rivals++; class.Form != 0 && !slices.Contains([]string{"基本形", "命令ｅ", "命令ｒｏ"}, class.Form.String()) || class.POS.IsSuffix() {
			verbs++
		} else if n < i {
			names++
		}
	}
	agreed := e.Opinion.AnyGap == 0 && names == 0 && (e.Frequent() || 0 <= e.Opinion.Rarity && e.Opinion.Rarity <= commonRarity)
	if rivals > 0 && (agreed || verbs == rivals && len(e.Surface) > len("一")) {
		return e
	}
	return nil
}
