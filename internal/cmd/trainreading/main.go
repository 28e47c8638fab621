// Command trainreading learns data/lexicon/costs.bin, usage.bin and homographs.bin
// from labelled sentences:
//
//	trainreading [flags] DIR
//
// DIR holds jsut-train.tsv, rohan-train.tsv and wiki-train.tsv. The same inputs
// and flags give the same files.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/score"
)

// settings are the hyperparameters. A temperature is the cost that is one nat.
type settings struct {
	seed                                       uint64
	runs, epochs, choiceEpochs                 int
	temperature, maxLoss                       float64
	wordRate, kindRate, connectionRate         float64
	choiceTemperature, choiceRate, choiceLeast float64
	guardedWins, idleRate                      float64
	habitRate, anchorWeight, ownGenerality     float64
	wikiWeight, ownWeight                      float64
}

// weight returns how much a sentence of c counts. Wikipedia's readings are not of
// speech, and the project's own overstate the rare ones.
func (s settings) weight(c corpus) float64 {
	switch c {
	case wiki:
		return s.wikiWeight
	case own:
		return s.ownWeight
	case anchor:
		return s.anchorWeight
	}
	return 1
}

// generality returns how much more or less a sentence of c counts for the features
// that all words share. Sentences that were written to show a reading are no sample
// of text, and would teach that rare readings are likely.
func (s settings) generality(c corpus) float64 {
	if c == own || c == anchor {
		return s.ownGenerality
	}
	return 1
}

func main() {
	var s settings
	flag.Uint64Var(&s.seed, "seed", 1, "seed of the order of the sentences")
	flag.IntVar(&s.runs, "runs", 4, "trainings to average")
	flag.IntVar(&s.epochs, "epochs", 4, "passes for the costs")
	flag.Float64Var(&s.temperature, "temperature", 1200, "of the lattice")
	flag.Float64Var(&s.maxLoss, "max-loss", 16, "loss, in nats, above which a sentence is skipped")
	flag.Float64Var(&s.wordRate, "word-rate", 0.5, "learning rate of a word's cost")
	flag.Float64Var(&s.kindRate, "kind-rate", 0.15, "learning rate of the cost of a kind of entry")
	flag.Float64Var(&s.connectionRate, "connection-rate", 0.15, "learning rate of a connection's cost")
	flag.IntVar(&s.choiceEpochs, "choice-epochs", 8, "passes for the homograph model")
	flag.Float64Var(&s.choiceTemperature, "choice-temperature", 1500, "of the homograph model")
	flag.Float64Var(&s.choiceRate, "choice-rate", 0.2, "learning rate of the homograph model")
	flag.Float64Var(&s.choiceLeast, "choice-least", 160, "smallest weight that the homograph model keeps")
	flag.Float64Var(&s.wikiWeight, "wiki-weight", 0.5, "weight of a Wikipedia sentence")
	flag.Float64Var(&s.ownWeight, "own-weight", 0.7, "weight of one of the project's sentences")
	flag.Float64Var(&s.idleRate, "idle-rate", 0.02, "wins per visit under which an entry leaves the lattice")
	flag.Float64Var(&s.anchorWeight, "anchor-weight", 0.4, "weight of a phrase made from the dictionaries")
	flag.Float64Var(&s.ownGenerality, "own-generality", 0.1, "share of those two weights for features of no one word")
	flag.Float64Var(&s.habitRate, "habit-rate", 1, "learning rate of what only Wikipedia's labels prefer")
	flag.Float64Var(&s.guardedWins, "guarded-wins", 3, "wins from which a particle stays in the lattice")
	dataDir := flag.String("data", "data", "the project's data directory")
	holdout := flag.Int("holdout", 0, "leave out every Nth sentence, print their errors and write nothing")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() != 1 || s.runs < 1 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(s, flag.Arg(0), *dataDir, *holdout); err != nil {
		log.Fatal("trainreading: ", err)
	}
}

func run(s settings, corpusDir, dataDir string, holdout int) error {
	public, err := readCorpora(corpusDir)
	if err != nil {
		return err
	}
	train, err := readOwn(filepath.Join(dataDir, "sentences"))
	if err != nil {
		return err
	}
	var held []*sentence
	for i, sentence := range public {
		if holdout > 0 && i%holdout == 0 && sentence.kana != "" {
			held = append(held, sentence)
		} else {
			train = append(train, sentence)
		}
	}
	src, err := source.LoadUntrained()
	if err != nil {
		return err
	}
	lex, sources, err := lexicon.Compile(src)
	if err != nil {
		return err
	}
	counted := len(train) // the anchors are not text
	first := graphs(lex, train)
	train = append(train, anchors(lex, src, sources, first)...)
	costs := trainCosts(s, src, lex, sources, append(first, graphs(lex, train[counted:])...))
	src.Tune(costs)
	if lex, sources, err = lexicon.Compile(src); err != nil {
		return err
	}
	src.Usage = measureUsage(s, src, lex, sources, graphs(lex, train[:counted]))
	if lex, _, err = lexicon.Compile(src); err != nil {
		return err
	}
	homographs := trainHomographs(s, lex, graphs(lex, train))
	log.Printf("%d sentences; %d bytes of costs, %d of homographs", len(train), len(costs), len(homographs))
	if holdout > 0 {
		return errors.Join(report("costs alone", lex, "", held, false), report("with homographs", lex, homographs, held, true))
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dataDir, "lexicon", "usage.bin"), []byte(src.Usage), 0o644),
		os.WriteFile(filepath.Join(dataDir, "lexicon", "costs.bin"), []byte(costs), 0o644),
		os.WriteFile(filepath.Join(dataDir, "lexicon", "homographs.bin"), []byte(homographs), 0o644))
}

func graphs(lex *lexicon.Lexicon, sentences []*sentence) (all []*graph) {
	for _, s := range sentences {
		all = append(all, newGraph(lex, s))
	}
	return all
}

// report logs the kana error rate of each corpus in held, and may print the misses.
func report(name string, lex *lexicon.Lexicon, homographs weights.Sketch, held []*sentence, misses bool) error {
	a := read.New(lex)
	a.Chooser.Weights = homographs
	wrong, total := map[corpus]int{}, map[corpus]int{}
	for _, s := range held {
		u, err := a.Analyze(context.Background(), s.text, read.Options{})
		if err != nil {
			return err
		}
		got, want := string(render.Append(nil, u, render.Kana)), score.Kana(s.kana)
		distance := score.Distance(want, score.Kana(got))
		wrong[s.corpus], total[s.corpus] = wrong[s.corpus]+distance, total[s.corpus]+len(want)
		if misses && distance > 0 {
			fmt.Printf("%s\t%s\t%s\t%s\n", s.corpus, s.text, s.kana, got)
		}
	}
	for _, c := range []corpus{jsut, rohan} {
		log.Printf("%s, %s: %.2f %% (%d)", name, c, 100*float64(wrong[c])/float64(total[c]), wrong[c])
	}
	return nil
}
