// Package trainaccent learns the accent model from sentences labelled with prosody, and the model
// of compound nouns from the lexicon. The same sentences and lexicon give the same files.
package trainaccent

import (
	"context"
	"errors"
	"fmt"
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

// sentence is a text as the pipeline reads it, and its labels.
type sentence struct {
	analysis *speech.Utterance
	labels   []label
	corpus   string
	clauses  [][]node
}

// Command is "maintain train accent".
type Command struct {
	Corpora string `arg:"" type:"existingdir" help:"The directory of jsut-train.tsv, jsut-twice-train.tsv and rohan-accent-train.tsv."`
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
	sentences, err := readSentences(c.Corpora, read.New(d.Lexicon))
	if err != nil {
		return err
	}
	if c.Folds > 0 {
		fmt.Println(crossValidate(sentences, defaults, c.Folds, os.Stdout))
		return nil
	}
	return files.Write(map[string]string{"accent.bin": string(train(sentences, defaults))})
}

// The corpora.
const jsut, rohan = "JSUT", "ROHAN"

// labellings are the columns that hold labels. Rows with the same id are one sentence.
var labellings = []struct {
	corpus, file string
	column       int
	trust
}{
	{jsut, "jsut-train.tsv", 2, trust{whole: 1, falls: 0.1, kept: 0.3}},
	{jsut, "jsut-twice-train.tsv", 3, trust{whole: 1.2}},
	{rohan, "rohan-accent-train.tsv", 2, trust{whole: 1, falls: 1}}, // its borders are mostly Open JTalk's
}

func readSentences(dir string, a *read.Analyzer) ([]sentence, error) {
	var sentences []sentence
	byID := map[string]int{}
	for _, l := range labellings {
		path := filepath.Join(dir, l.file)
		rows, err := corpus.Read(path, l.column+1)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if _, seen := byID[row[0]]; !seen {
				u, err := a.Analyze(context.Background(), row[1], read.Options{})
				if err != nil {
					return nil, fmt.Errorf("%s: %s: %w", path, row[0], err)
				}
				kept := &speech.Utterance{Original: u.Original, Text: u.Text, Words: slices.Clone(u.Words), Morae: slices.Clone(u.Morae)}
				byID[row[0]], sentences = len(sentences), append(sentences, sentence{analysis: kept, corpus: l.corpus})
			}
			morae, err := parseLabel(row[l.column])
			if err != nil {
				return nil, fmt.Errorf("%s: %s: %w", path, row[0], err)
			}
			s := &sentences[byID[row[0]]]
			s.labels = append(s.labels, label{morae, l.trust})
		}
	}
	for i := range sentences {
		sentences[i].clauses = sentences[i].examples()
	}
	return sentences, nil
}
