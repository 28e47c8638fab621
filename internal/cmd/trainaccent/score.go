package trainaccent

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/speech"
)

// tally counts accent phrases. One is right when its morae, both its borders and its nucleus are.
type tally struct{ right, wanted, got int }

func (t tally) f1() float64 { return 200 * float64(t.right) / float64(t.wanted+t.got) }

// add scores m on s, and writes the sentence to misses if anything is wrong.
func (t *tally) add(m accent.Model, s *sentence, misses io.Writer) {
	m.Apply(s.analysis)
	want, got := phrases(s.label), phrases(beatsOf(s.analysis))
	t.wanted, t.got = t.wanted+len(want), t.got+len(got)
	var extra []string
	for _, p := range got {
		if i := slices.Index(want, p); i >= 0 {
			want = slices.Delete(want, i, i+1)
			t.right++
		} else {
			extra = append(extra, p)
		}
	}
	if len(want)+len(extra) > 0 {
		_, _ = fmt.Fprintf(misses, "%s\t%s\t%s\n", s.analysis.Original, strings.Join(want, " "), strings.Join(extra, " "))
	}
}

func beatsOf(u *speech.Utterance) []beat {
	beats := make([]beat, len(u.Beats))
	for i, b := range u.Beats {
		beats[i].mora = b.Mora
	}
	for _, p := range u.Phrases {
		beats[p.Beats.Start].starts = true
		if 0 < p.Nucleus && int(p.Nucleus) < p.Beats.Len() {
			beats[p.Beats.Start+p.Nucleus-1].nucleus = true
		}
	}
	return beats
}

func phrases(beats []beat) (list []string) {
	for _, b := range beats {
		if b.starts {
			list = append(list, "")
		}
		list[len(list)-1] += b.mora.Spellings().Voicevox
		if b.nucleus {
			list[len(list)-1] += "'"
		}
	}
	return list
}

// crossValidate scores each sentence with a model trained on the other folds.
func crossValidate(sentences []sentence, s settings, folds int, misses io.Writer) (t tally) {
	for fold := range folds {
		var rest []sentence
		for i := range sentences {
			if i%folds != fold {
				rest = append(rest, sentences[i])
			}
		}
		m := train(rest, s)
		for i := fold; i < len(sentences); i += folds {
			t.add(m, &sentences[i], misses)
		}
	}
	return t
}
