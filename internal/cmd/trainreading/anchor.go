package trainreading

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// neutralFrames are places for a noun that say nothing about its reading.
var neutralFrames = [...]string{"その%sが", "また、%sと、", "は%sの", "ながい%sを", "%sについて", "を%sに", "した%sで"}

// anchors returns a phrase for each common noun with several readings on whose
// usual one the NAIST dictionary and UniDic agree. The corpora are small, and
// without these, what is learned of one word upsets many that they seldom show.
func anchors(lex *lexicon.Lexicon, src *source.Source, sources []*source.Entry, graphs []*graph) (all []*sentence) {
	const commonRarity, enough = 8, 10
	shown := map[int32]int{}
	for _, g := range graphs {
		for _, n := range g.nodes {
			if g.corpus != own {
				shown[n.entry]++
			}
		}
	}
	var nouns []string
	for entry := int32(1); int(entry) < len(sources); entry++ {
		e, r := sources[entry], &lex.Records[entry]
		pos := src.Classes[e.Class].POS
		if shown[entry] >= enough || r.Before != 0 || r.Traits&lexicon.Ambiguous == 0 || !pos.IsNoun() || source.GroupOf(pos) != source.GroupContent || pos == speech.Numeral ||
			e.Opinion.AnyGap != 0 || e.Opinion.Rarity < 0 || e.Opinion.Rarity > commonRarity || !strings.ContainsFunc(e.Surface, kanji.Is) {
			continue
		}
		if first, _ := lex.Find(e.Surface); first != entry { // it is in the index by reading
			continue
		}
		nouns = append(nouns, "｜"+e.Surface+"《"+e.Spelled+"》")
	}
	// A noun's place decides its frames and its turn in training, so it must not
	// follow the numbers of the entries, which change with the lexicon's layout.
	slices.Sort(nouns)
	for _, noun := range nouns {
		for range 2 {
			s := fromHints(fmt.Sprintf(neutralFrames[len(all)%len(neutralFrames)], noun))
			s.corpus, all = anchor, append(all, s)
		}
	}
	return all
}
