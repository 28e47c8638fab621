package trainreading

import (
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// addCompounds puts each frequent noun beside other words in kanji. There an affix is likely, and
// would otherwise take a kanji from it: 女|王様.
func (p *phraser) addCompounds() {
	nouns, places, suffixes := p.compoundParts()
	draw := func(list []*source.Entry) string {
		if len(list) == 0 {
			return ""
		}
		return p.pick(list).Surface
	}
	for _, e := range nouns {
		like := p.like(e)
		accepts := func(o *source.Entry) bool { return like(o) || kanji.Voices(e.Spelled, o.Spelled) }
		for _, beside := range [...]template{
			{before: draw(nouns)}, {before: draw(places)}, {after: draw(nouns)}, {after: draw(suffixes)}, {after: draw(suffixes)},
		} {
			if t := p.template("noun"); len(p.entries(beside.before+e.Surface+beside.after)) == 0 {
				t.before, t.after = t.before+beside.before, beside.after+t.after
				p.add(frequent, t, func(s *sentence) { s.addPiece(e.Surface, "", piece{accepts: accepts}) })
			}
		}
	}
}

// compoundParts returns the frequent words in kanji that compounds are made of.
func (v *vocabulary) compoundParts() (nouns, places, suffixes []*source.Entry) {
	const rarest = 15 // of the ranks
	for _, entries := range v.surfaces {
		surface := entries[0].Surface
		if strings.ContainsFunc(surface, func(r rune) bool { return !kanji.Is(r) || strings.ContainsRune(source.Numerals, r) }) {
			continue
		}
		if len(surface) == len("的") {
			if i := slices.IndexFunc(entries, v.isUsualSuffix); i >= 0 {
				suffixes = append(suffixes, entries[i])
			}
			continue
		}
		for _, e := range v.leaders(entries) {
			switch plain := v.isPlain(entries); {
			case !v.isFrequent(e) || v.rank(e) > rarest:
			case plain && (v.pos(e).IsCommonNoun() || v.pos(e) == speech.Pronoun):
				nouns = append(nouns, e)
			case !plain && v.pos(e) == speech.ProperPlace && !v.isSurnameToo(e, entries):
				places = append(places, e)
			}
		}
	}
	return nouns, places, suffixes
}

func (v *vocabulary) isUsualSuffix(e *source.Entry) bool {
	const often = 20
	return v.pos(e).IsSuffix() && v.pos(e) != speech.SuffixCounter && v.attested[spelling{e.Surface, e.Spelled}] >= often
}

// isSurnameToo reports whether the surface of a place is about as often a surname. What follows it may then be a given name: 山下勝利.
func (v *vocabulary) isSurnameToo(place *source.Entry, entries []*source.Entry) bool {
	return slices.ContainsFunc(entries, func(e *source.Entry) bool {
		return v.pos(e) == speech.ProperSurname && 0 <= e.Opinion.Rarity && e.Opinion.Rarity <= place.Opinion.Rarity+2
	})
}
