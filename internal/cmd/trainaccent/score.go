package trainaccent

import (
	"fmt"
	"io"
	"strings"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/speech"
)

// ratio is a count of things, and of some among them.
type ratio struct{ some, all int }

func (r *ratio) add(some, all int) { r.some, r.all = r.some+some, r.all+all }

func (r *ratio) percent() float64 { return 100 * float64(r.some) / float64(r.all) }

// tally holds the measures of docs/accent.md.
type tally struct {
	phrases ratio // F1 over JSUT's accent phrases, each with its morae, borders and nucleus
	agreed  ratio // faults, for the falls on which JSUT's two labellings agree
	falls   ratio // F1 over ROHAN's falls
}

func (t tally) String() string {
	return fmt.Sprintf("JSUT: %.2f faults for 100 agreed falls, %.2f %% F1 over phrases; ROHAN: %.2f %% F1 over falls",
		t.agreed.percent(), t.phrases.percent(), t.falls.percent())
}

// add scores m on s, and writes the sentence to misses if it has a fault that two labellings agree on.
func (t *tally) add(m accent.Model, s *sentence, misses io.Writer) {
	m.Apply(s.analysis)
	got, want := phrases(moraeOf(s.analysis)), phrases(s.labels[0].morae)
	pitch := func(phrases []string) corpus.Pitch { return corpus.ParsePitch(strings.Join(phrases, "/")) }
	if s.corpus == rohan {
		t.falls.add(corpus.SharedFalls(pitch(want), pitch(got)))
		return
	}
	t.phrases.add(2*corpus.Common(want, got), len(want)+len(got))
	if len(s.labels) == 1 {
		return
	}
	second := phrases(s.labels[1].morae)
	faults, agreed := corpus.Agreed(pitch(want), pitch(second), pitch(got))
	if t.agreed.add(faults, agreed); faults > 0 {
		_, _ = fmt.Fprintf(misses, "%s\t%s\t%s\t%s\n", s.analysis.Original, strings.Join(want, "/"), strings.Join(second, "/"), strings.Join(got, "/"))
	}
}

func moraeOf(u *speech.Utterance) []labelMora {
	morae := make([]labelMora, len(u.SpokenMorae))
	for i, b := range u.SpokenMorae {
		morae[i].mora = b.Mora
	}
	for _, p := range u.Phrases {
		morae[p.Morae.Start].starts = true
		if 0 < p.Nucleus && int(p.Nucleus) < p.Morae.Len() {
			morae[p.Morae.Start+p.Nucleus-1].nucleus = true
		}
	}
	return morae
}

func phrases(morae []labelMora) (list []string) {
	for _, b := range morae {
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
