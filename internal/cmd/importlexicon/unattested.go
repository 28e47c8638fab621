package importlexicon

import (
	"slices"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/cmd/align"
	"github.com/jpserve/jpserve/internal/cmd/sudachi"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// kanaSpellingCost is added to a noun that starts in hiragana only in the NAIST dictionary.
const kanaSpellingCost = 2000

// weedSpellings deals with the spellings that the NAIST dictionary made by rule, and that neither
// other dictionary has met. Those that look like a kanji with its okurigana take the place of real
// words, and are dropped: 回そう for 回想, 原さん for 原産, 眠す for 眠らす. Nouns that start in
// hiragana are of use in children's books, and only cost more: じてん車, はいらん for 排卵.
func weedSpellings(entries []source.Entry, classes source.Classes, words []sudachi.Word) []source.Entry {
	met := map[[2]string]bool{}
	for _, w := range words {
		met[[2]string{w.Surface, w.Reading}] = true
	}
	attested := map[source.Lemma]bool{}
	for i := range entries {
		if e := &entries[i]; e.Provider != source.ByNAIST || e.Opinion.AnyGap >= 0 || met[[2]string{e.Surface, e.Spelled}] {
			attested[classes.Lemma(e)] = true
		}
	}
	harmful := map[source.Lemma]bool{}
	for i := range entries {
		e, class := &entries[i], classes[entries[i].Class]
		first, size := utf8.DecodeRuneInString(e.Surface)
		rest := e.Surface[size:]
		kanjiThenKana := kanji.Is(first) && rest != "" && cjk.AllHiragana(rest)
		switch {
		case attested[classes.Lemma(e)]:
		case class.POS.IsCommonNoun() && cjk.IsHiragana(first):
			e.Cost += kanaSpellingCost
		case class.POS.IsCommonNoun() && kanjiThenKana:
			pieces := align.Word(e.Surface, e.Spelled)
			harmful[classes.Lemma(e)] = pieces != nil && pieces[0].Kind == kanji.On
		case class.Form.String() == "基本形" && kanjiThenKana:
			harmful[classes.Lemma(e)] = len(rest) == len("す")
		}
	}
	return slices.DeleteFunc(entries, func(e source.Entry) bool { return harmful[classes.Lemma(&e)] })
}

// dropForeignPlaces drops SudachiDict's Korean and Chinese readings of what is a word here, or is made of
// words: 中央 as チュンアン, 中央駅, 総合運動場. They would win wherever a place is likely.
func dropForeignPlaces(entries []source.Entry, classes source.Classes) []source.Entry {
	known := map[string]bool{}
	for _, e := range entries {
		known[e.Surface] = known[e.Surface] || e.Provider != source.BySudachi
	}
	return slices.DeleteFunc(entries, func(e source.Entry) bool {
		if e.Provider != source.BySudachi || classes[e.Class].POS != speech.ProperPlace || e.Opinion.AnyGap >= 0 {
			return false
		}
		pieces := align.Word(e.Surface, e.Spelled)
		strange := float64(align.Strangers(pieces)) / float64(len(pieces))
		_, last := utf8.DecodeLastRuneInString(e.Surface)
		return strange >= 0.5 && (known[e.Surface] || len(pieces) > 2 && known[e.Surface[:len(e.Surface)-last]]) || strange >= 0.75 && len(pieces) > 3
	})
}
