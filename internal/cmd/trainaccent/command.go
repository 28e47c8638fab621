// Package trainaccent learns data/accent.bin from sentences labelled with prosody.
// The same sentences and lexicon give the same file.
package trainaccent

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"slices"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/speech"
)

// sentence is a text as the pipeline reads it, and its label.
type sentence struct {
	analysis *speech.Utterance
	label    []beat
	clauses  [][]node
}

// Command is "maintain train accent".
type Command struct {
	Corpora string `arg:"" type:"existingdir" help:"The directory of jsut-train.tsv, whose columns are an id, the text, and its katakana with prosody marks."`
	Folds   int    `placeholder:"N" help:"Cross-validate with N folds, print the misses and the score, and write nothing."`
}

// Run writes the model, or cross-validates.
func (c Command) Run() error {
	if c.Folds < 0 || c.Folds == 1 {
		return errors.New("--folds must be at least 2")
	}
	d, err := builtin.Open("", slog.Default())
	if err != nil {
		return err
	}
	defer d.Close()
	sentences, err := readSentences(filepath.Join(c.Corpora, "jsut-train.tsv"), read.New(d.Lexicon))
	if err != nil {
		return err
	}
	if c.Folds > 0 {
		var rules tally
		for i := range sentences {
			rules.add("", &sentences[i], io.Discard)
		}
		model := crossValidate(sentences, defaults, c.Folds, os.Stdout)
		fmt.Printf("%.2f %% F1 over accent phrases; the rules alone %.2f %%\n", model.f1(), rules.f1())
		return nil
	}
	return files.Write(map[string]string{"accent.bin": string(train(sentences, defaults))})
}

func readSentences(path string, a *read.Analyzer) ([]sentence, error) {
	rows, err := corpus.Read(path, 3)
	if err != nil {
		return nil, err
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
