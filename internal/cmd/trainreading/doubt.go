package trainreading

import (
	"context"
	"log"
	"log/slog"
	"math/rand/v2"
	"slices"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/cmd/softmax"
	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/read/doubt"
	"github.com/jpserve/jpserve/internal/read/userdict"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// DoubtCommand is "maintain train doubt".
type DoubtCommand struct {
	Corpora string `arg:"" type:"existingdir" help:"The directory of the -train corpora and votes.tsv."`
}

// outcome is a word that was read, rightly or not.
type outcome struct {
	features []weights.Feature
	wrong    bool
}

// Run trains the reading models on each half of the corpora, and learns from their mistakes on the other.
func (c DoubtCommand) Run() error {
	const folds = 2
	s := defaults
	s.draws, s.epochs = 1, []int{1, 2, 4} // these readers are thrown away
	outcomes, err := observeLongest(c.Corpora)
	for fold := uint32(0); fold < folds && err == nil; fold++ {
		var m models
		var held []*sentence
		if m, held, err = trainWithout(s, c.Corpora, func(hash uint32) bool { return hash%folds == fold }); err == nil {
			// A line on which all readers agree says little of how often they are wrong, and there are many.
			outcomes = append(outcomes, observe(m.analyzer(), slices.DeleteFunc(held, func(s *sentence) bool {
				return s.origin == agreed && speech.Hash(s.text)%defaults.keepOneIn != 0
			}), nil)...)
		}
	}
	if err != nil {
		return err
	}
	return files.Write(map[string]string{"lexicon/doubt.bin": string(learnDoubt(outcomes))})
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
	spoken := slices.DeleteFunc(sentences, func(s *sentence) bool { return s.origin != speechCorpus })
	return observe(read.New(d.Lexicon), spoken, []*userdict.Layer{{Builtin: d.Index, Source: speech.FromBuiltin}}), nil
}

// observe reads the sentences whose labels are whole, by longest match if it is given layers.
func observe(a *read.Analyzer, sentences []*sentence, layers []*userdict.Layer) (all []outcome) {
	var spans []speech.Span
	a.Judge().Observe = func(span speech.Span, features []weights.Feature) {
		spans, all = append(spans, span), append(all, outcome{features: slices.Clone(features)})
	}
	for _, s := range sentences {
		if !s.isWhole() {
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
	var got string
	var owners []int32
	for i := range u.Words {
		w := &u.Words[i]
		kana := mora.Kana(u.Spoken(w))
		if s.origin != speechCorpus {
			kana = mora.Kana(u.Spelled(w))
		}
		got, owners = got+kana, append(owners, slices.Repeat([]int32{w.End - 1}, len(kana)/len("ア"))...)
	}
	for _, i := range corpus.Differences(corpus.Kana(got), corpus.Kana(s.kana())) {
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
