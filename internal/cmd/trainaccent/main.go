// Command trainaccent learns data/accent.bin from sentences labelled with prosody:
//
//	trainaccent [flags] FILE
//
// FILE has a sentence a line: an id, the text, and its katakana with prosody marks,
// separated by tabs. The same inputs, lexicon and flags give the same file.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"log/slog"
	"os"
	"slices"

	"github.com/jpserve/jpserve/internal/base/atomicfile"
	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/score"
	"github.com/jpserve/jpserve/internal/speech"
)

// sentence is a text as the pipeline reads it, and its label.
type sentence struct {
	analysis *speech.Utterance
	label    []beat
	clauses  [][]node
}

func main() {
	s := defaults
	flag.Uint64Var(&s.seed, "seed", s.seed, "seed of the order of the clauses and of dropout")
	flag.IntVar(&s.runs, "runs", s.runs, "runs whose weights are averaged")
	flag.IntVar(&s.epochs, "epochs", s.epochs, "passes in a run")
	flag.IntVar(&s.bits, "bits", s.bits, "the table has 2^bits rows; at most 20")
	flag.Float64Var(&s.rate, "rate", s.rate, "learning rate")
	flag.Float64Var(&s.damping, "damping", s.damping, "AdaGrad's starting sum of squares")
	flag.Float64Var(&s.noise, "noise", s.noise, "weight of a choice that the label forbids")
	out := flag.String("o", "data/accent.bin", "the file to write")
	cacheDir := flag.String("cache-dir", "", "the directory of the compiled lexicon (default: the user's)")
	folds := flag.Int("folds", 0, "cross-validate with this many folds, print the misses and the score, and write nothing")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() != 1 || *folds < 0 || *folds == 1 || s.runs < 1 || s.epochs < 1 || s.bits < 1 || s.bits > 20 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(s, flag.Arg(0), *out, *cacheDir, *folds); err != nil {
		log.Fatal("trainaccent: ", err)
	}
}

func run(s settings, corpus, out, cacheDir string, folds int) error {
	d, err := builtin.Open(cacheDir, slog.Default())
	if err != nil {
		return err
	}
	defer d.Close()
	sentences, err := readSentences(corpus, read.New(d.Lexicon))
	if err != nil {
		return err
	}
	if folds > 0 {
		var rules tally
		for i := range sentences {
			rules.add("", &sentences[i], io.Discard)
		}
		model := crossValidate(sentences, s, folds, os.Stdout)
		fmt.Printf("%.2f %% F1 over accent phrases; the rules alone %.2f %%\n", model.f1(), rules.f1())
		return nil
	}
	m := train(sentences, s)
	return atomicfile.Write(out, func(w io.Writer) error {
		_, err := io.WriteString(w, string(m))
		return err
	})
}

func readSentences(path string, a *read.Analyzer) ([]sentence, error) {
	rows, err := score.ReadRows(path, 3)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s has no sentences", path)
	}
	sentences := make([]sentence, len(rows))
	for i, row := range rows {
		u, err := a.Analyze(context.Background(), row[1], read.Options{})
		if err == nil {
			sentences[i], err = newSentence(u, row[2])
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %s: %w", path, row[0], err)
		}
	}
	return sentences, nil
}

// newSentence copies what it needs of u.
func newSentence(u *speech.Utterance, label string) (sentence, error) {
	kept := &speech.Utterance{Original: u.Original, Text: u.Text, Words: slices.Clone(u.Words), Morae: slices.Clone(u.Morae)}
	beats, err := parseLabel(label)
	s := sentence{analysis: kept, label: beats}
	s.clauses = s.examples()
	return s, err
}
