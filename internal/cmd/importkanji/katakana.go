package importkanji

import (
	"maps"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/cmd/naist"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Lengths in bytes of the words that are listed, and of the parts of a compound.
const (
	shortestWord = 2 * kanji.KanaSize
	longestWord  = 10 * kanji.KanaSize
	shortestPart = 3 * kanji.KanaSize
)

// clippedCost is how much rarer than コーヒー a spelling such as コーヒ is when it is left out.
const clippedCost = 2000

// katakanaTable lists the common nouns and place names that are all katakana,
// without those that are just two others in a row. Compounds that join at ー stay,
// as they show that a dash in its place does not part two words.
func katakanaTable(entries []naist.Entry) string {
	words, cost := map[string]bool{}, map[string]int{}
	for _, e := range entries {
		name := strings.HasPrefix(e.POS, "名詞,固有名詞") && !strings.HasPrefix(e.POS, "名詞,固有名詞,地域")
		other := strings.ContainsFunc(e.Surface, func(r rune) bool { return (r < 'ァ' || r > 'ヴ') && r != 'ー' })
		if strings.HasPrefix(e.POS, "名詞") && !name && !other && shortestWord <= len(e.Surface) && len(e.Surface) <= longestWord {
			if !words[e.Surface] || e.Cost < cost[e.Surface] {
				words[e.Surface], cost[e.Surface] = true, e.Cost
			}
		}
	}
	for w, c := range cost {
		if full, ok := cost[w+"ー"]; ok && c > full+clippedCost {
			delete(words, w)
		}
	}
	var b strings.Builder
	b.WriteString("# Katakana nouns, in byte order, for binary search.\n" +
		"# Written by internal/cmd/importkanji from the NAIST dictionary.\n")
	for _, w := range slices.Sorted(maps.Keys(words)) {
		compound := false
		for n := shortestPart; n <= len(w)-shortestPart && !compound; n += kanji.KanaSize {
			compound = words[w[:n]] && words[w[n:]] && !strings.HasSuffix(w[:n], "ー")
		}
		if !compound {
			b.WriteString(w + "\n")
		}
	}
	return b.String()
}
