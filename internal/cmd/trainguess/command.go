// Package trainguess learns data/lexicon/pieces.tsv and guesses.bin from the lexicon's own words.
package trainguess

import (
	"log"
	"math/rand/v2"
	"slices"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/cmd/softmax"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
)

// Command is "maintain train guesses".
type Command struct {
	Holdout uint32 `placeholder:"N" help:"Leave out one surface in N, report how many of them are guessed right, and write nothing."`
}

const (
	epochs = 4
	rate   = 0.15
	least  = 200 // the smallest weight that is kept
)

// Run writes the model, or reports on held-out words.
func (c Command) Run() error {
	src, err := source.LoadUntrained()
	if err != nil {
		return err
	}
	held := func(surface string) bool { return c.Holdout > 0 && speech.Hash(surface)%c.Holdout == 0 }
	words, accents := alignedWords(src), accentedWords(src)
	m := train(
		slices.DeleteFunc(slices.Clone(words), func(w word) bool { return held(w.surface) }),
		slices.DeleteFunc(slices.Clone(accents), func(a accented) bool { return held(a.Surface) }))
	log.Printf("%d readings and %d accents; %d bytes of weights", len(words), len(accents), len(m.Weights))
	if c.Holdout > 0 {
		reportReadings(m, slices.DeleteFunc(words, func(w word) bool { return !held(w.surface) }))
		reportAccents(m, slices.DeleteFunc(accents, func(a accented) bool { return !held(a.Surface) }))
		return nil
	}
	return files.Write(map[string]string{"lexicon/pieces.tsv": m.Pieces, "lexicon/guesses.bin": string(m.Weights)})
}

func train(words []word, accents []accented) guess.Model {
	m, learner, random := guess.Model{Pieces: pieceTable(words)}, &softmax.Model{Rate: rate}, rand.New(rand.NewPCG(1, 1))
	for range epochs {
		for _, i := range random.Perm(len(words)) {
			words[i].teach(m, learner)
		}
		for _, i := range random.Perm(len(accents)) {
			accents[i].teach(learner)
		}
	}
	m.Weights = weights.BuildRow(learner.Weights(guess.Nat, least))
	return m
}

var kindNames = [guess.Kinds]string{"common nouns", "surnames", "given names", "places"}

// tally counts guesses by their kind.
type tally struct{ right, all [guess.Kinds]int }

func (t *tally) add(kind guess.Kind, right bool) {
	if t.all[kind]++; right {
		t.right[kind]++
	}
}

func (t *tally) report(what string) {
	for kind, name := range kindNames {
		log.Printf("%s of %s: %.1f %% right, of %d", what, name, 100*float64(t.right[kind])/float64(t.all[kind]), t.all[kind])
	}
}
