package trainreading

import (
	"context"
	"errors"
	"log"
	"log/slog"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/cmd/softmax"
	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/read/doubt"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// DoubtCommand is "maintain train doubt".
type DoubtCommand struct {
	Corpora string `arg:"" type:"existingdir" help:"The directory of jsut-train.tsv, rohan-train.tsv and wiki-train.tsv."`
}

// outcome is a word that was read, rightly or not.
type outcome struct {
	features []weights.Feature
	wrong    bool
}

// Run trains the reading models on each half of the corpora, and learns from their mistakes on the other.
func (c DoubtCommand) Run() error {
	const folds = 2
	var outcomes [folds + 1][]outcome
	var errs [folds + 1]error
	var wg sync.WaitGroup
	s := defaults
	s.runs = 1
	for fold := range folds {
		wg.Go(func() {
			var t *trained
			if t, errs[fold] = trainWithout(s, c.Corpora, func(i int) bool { return i%folds == fold }); errs[fold] == nil {
				outcomes[fold] = observe(t.analyzer(), t.held, nil)
			}
		})
	}
	wg.Wait()
	outcomes[folds], errs[folds] = observeLongest(c.Corpora)
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	return files.Write(map[string]string{"lexicon/doubt.bin": string(learnDoubt(slices.Concat(outcomes[:]...)))})
}

func observeLongest(corpora string) ([]outcome, error) {
	sentences, err := readCorpora(corpora)
	if err != nil {
		return nil, err
	}
	d, err := builtin.Open("", slog.New(slog.DiscardHandler))
	if err != nil {
		return nil, err
	}
	defer d.Close()
	spoken := slices.DeleteFunc(sentences, func(s *sentence) bool { return s.corpus != jsut })
	return observe(read.New(d.Lexicon), spoken, []*read.Layer{{Index: d.Index, Source: speech.FromBuiltin}}), nil
}

// observe reads the sentences whose labels are whole, by longest match if it is given layers.
func observe(a *read.Analyzer, sentences []*sentence, layers []*read.Layer) (all []outcome) {
	var spans []speech.Span
	a.Judge().Observe = func(span speech.Span, features []weights.Feature) {
		spans, all = append(spans, span), append(all, outcome{features: slices.Clone(features)})
	}
	for _, s := range sentences {
		if slices.ContainsFunc(s.label, func(b beat) bool { return b.gap.Len() > 0 }) {
			continue
		}
		spans = spans[:0]
		var u *speech.Utterance
		if opts := (read.Options{Doubt: true, Layers: layers}); layers == nil {
			u, _ = a.Analyze(context.Background(), s.text, opts)
		} else {
			_, u, _ = a.Longest(context.Background(), nil, s.text, opts, true)
		}
		added := all[len(all)-len(spans):]
		for _, at := range mistakes(u, s) {
			if i := slices.IndexFunc(spans, func(span speech.Span) bool { return span.Start <= at && at < span.End }); i >= 0 {
				added[i].wrong = true
			}
		}
	}
	return all
}

// mistakes returns an offset in the text for each sound of u that differs from the label.
// A missing sound counts against the one before it.
func mistakes(u *speech.Utterance, s *sentence) (offsets []int32) {
	var got, want string
	var owners []int32
	for i := range u.Words {
		w := &u.Words[i]
		kana := mora.Kana(u.Spoken(w))
		if s.corpus == wiki {
			kana = mora.Kana(u.Spelled(w))
		}
		got, owners = got+kana, append(owners, slices.Repeat([]int32{w.End - 1}, len(kana)/len("ア"))...)
	}
	for _, b := range s.label {
		want += b.mora.String()
	}
	for _, i := range corpus.Differences(corpus.Kana(got), corpus.Kana(want)) {
		offsets = append(offsets, owners[i])
	}
	return offsets
}

func learnDoubt(outcomes []outcome) weights.Table {
	const epochs, rate, least = 3, 0.25, 20
	m, random, wrong := &softmax.Model{Rate: rate}, rand.New(rand.NewPCG(1, 1)), 0
	for epoch := range epochs {
		wrong = 0
		for _, i := range random.Perm(len(outcomes)) {
			right := 0
			if outcomes[i].wrong {
				right, wrong = 1, wrong+1
			}
			m.Offer(nil)
			m.Offer(outcomes[i].features)
			m.Learn(right, 1/float64(1+epoch))
		}
	}
	log.Printf("%d words, of which %d were misread", len(outcomes), wrong)
	return weights.Build(m.Weights(doubt.Nat, least))
}
