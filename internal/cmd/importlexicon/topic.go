package importlexicon

import (
	"math/bits"

	"github.com/jpserve/jpserve/internal/cmd/sudachi"
	"github.com/jpserve/jpserve/internal/cmd/vectors"
	"github.com/jpserve/jpserve/internal/lexicon/source"
)

// setTopics gives each content word the class of its vector, and its rank. The vectors know a word
// by SudachiDict's normalised spelling, and a verb by its dictionary form.
func setTopics(entries []source.Entry, classes source.Classes, v *vectors.Vectors, words []sudachi.Word) {
	topics, usual := v.Classes(source.BroadTopics, source.NarrowTopics), map[[2]string]string{}
	for _, w := range words {
		if key := [2]string{w.Surface, w.Reading}; w.Normalized != "" && usual[key] == "" {
			usual[key] = w.Normalized
		}
	}
	lemmas := map[source.Lemma]*source.Entry{}
	for i := range entries {
		e, class := &entries[i], classes[entries[i].Class]
		w, ok := v.Words[e.Surface]
		if ok {
			e.Rank = uint8(bits.Len(uint(w.Rank + 1)))
		}
		if other, found := v.Words[usual[[2]string{e.Surface, e.Spelled}]]; found {
			w, ok = other, true
		}
		switch {
		case class.Form != 0 && class.Form.String() != "基本形":
			e.Rank = 0
		case ok && source.GroupOf(class.POS) != source.GroupFunction:
			e.Topic, lemmas[classes.Lemma(e)] = source.Topic(topics[w.Row]+source.NarrowTopics), e
		}
	}
	for i := range entries {
		if e := &entries[i]; classes[e.Class].Form != 0 && e.Topic == 0 && lemmas[classes.Lemma(e)] != nil {
			e.Topic, e.Rank = lemmas[classes.Lemma(e)].Topic, lemmas[classes.Lemma(e)].Rank
		}
	}
}
