package trainreading

import (
	"strings"

	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// usualGap is how far behind UniDic's first choice a reading may be, and still count as usual.
const usualGap = 3

// rankOf is e.Rank for a frequent word, and otherwise zero. The ranks are of normalised spellings, so a word in hiragana
// or an adjective may go by UniDic's cost instead: まずい, 美味い. Not so one that starts as a particle does, which it would swallow.
func rankOf(e *source.Entry, class source.Class) uint8 {
	const commonRarity, rarest = 8, 15
	switch kana := cjk.AllHiragana(e.Surface); {
	case !kana && e.Frequent():
		return e.Rank
	case e.Topic == 0 || e.Opinion.Rarity < 0 || strings.IndexAny(e.Surface, "はへ") == 0:
		return 0
	case kana && e.Opinion.Rarity <= commonRarity:
		return rarest - uint8(commonRarity-e.Opinion.Rarity)
	case class.POS == speech.Adjective && e.Rank == 0:
		return rarest + 1
	}
	return 0
}

// frequentWords returns a test of whether an entry is a usual reading of a frequent word. A conjugated
// form goes by its dictionary form: 寝ら has only the reading シズマラ, but 寝る is ネル.
func frequentWords(src *source.Source) func(*source.Entry) bool {
	const spelledSo = 9 // the Rarity beyond which a verb is frequent only in another spelling: 戦ぐ as そよぐ
	usual := func(e *source.Entry) bool {
		return e.Provider == source.ByProject && e.Spelled != "" ||
			rankOf(e, src.Classes[e.Class]) > 0 && (e.Usual || 0 <= e.Opinion.GroupGap && e.Opinion.GroupGap <= usualGap)
	}
	lemmas, verbs := map[source.Lemma]bool{}, map[string]bool{}
	for i := range src.Entries {
		if e := &src.Entries[i]; src.Classes[e.Class].Form.String() == "基本形" {
			if verbs[e.Surface] = true; usual(e) && (e.Opinion.Rarity <= spelledSo || src.Classes[e.Class].POS == speech.Adjective) {
				lemmas[src.Classes.Lemma(e)] = true
			}
		}
	}
	return func(e *source.Entry) bool {
		if src.Classes[e.Class].Form != 0 {
			return lemmas[src.Classes.Lemma(e)]
		}
		return usual(e) && !verbs[e.Surface+"す"] // or 手渡 with した would take the place of 手渡した
	}
}
