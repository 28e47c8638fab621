// Package trainreading learns data/lexicon/costs.bin, usage.bin and homographs.bin
// from labelled sentences. The same inputs give the same files.
package trainreading

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/render"
)

// Command is "maintain train reading".
type Command struct {
	Corpora string `arg:"" type:"existingdir" help:"The directory of jsut-train.tsv, rohan-train.tsv and wiki-train.tsv."`
	Holdout int    `placeholder:"N" help:"Leave out every Nth sentence, print their errors, and write nothing."`
}

// Run writes the models, or reports on held-out sentences.
func (c Command) Run() error {
	if c.Holdout < 0 {
		return errors.New("--holdout must not be negative")
	}
	public, err := readCorpora(c.Corpora)
	if err != nil {
		return err
	}
	sentences, err := readOwn(files.Data("sentences"))
	if err != nil {
		return err
	}
	var held []*sentence
	for i, s := range public {
		if c.Holdout > 0 && i%c.Holdout == 0 && s.kana != "" {
			held = append(held, s)
		} else {
			sentences = append(sentences, s)
		}
	}
	src, err := source.LoadUntrained()
	if err != nil {
		return err
	}
	m, err := train(defaults, src, sentences)
	if err != nil {
		return err
	}
	log.Printf("%d sentences; %d bytes of costs, %d of homographs", len(sentences), len(m.costs), len(m.homographs))
	if c.Holdout > 0 {
		return errors.Join(report("costs alone", m.lex, "", held, false), report("with homographs", m.lex, m.homographs, held, true))
	}
	return files.Write(map[string]string{
		"lexicon/costs.bin":      string(m.costs),
		"lexicon/usage.bin":      string(m.usage),
		"lexicon/homographs.bin": string(m.homographs),
	})
}

// models are what is learned, and the lexicon that has the first two.
type models struct {
	costs, usage weights.Table
	homographs   weights.Sketch
	lex          *lexicon.Lexicon
}

// train learns each model over a lexicon that has those before it. It changes src.
func train(s settings, src *source.Source, sentences []*sentence) (m models, err error) {
	lex, sources, err := lexicon.Compile(src)
	if err != nil {
		return m, err
	}
	first := graphs(lex, sentences)
	anchored := anchors(lex, src, sources, first)
	m.costs = trainCosts(s, src, lex, sources, append(first, graphs(lex, anchored)...))
	src.Tune(m.costs)
	if lex, sources, err = lexicon.Compile(src); err != nil {
		return m, err
	}
	m.usage = measureUsage(s, src, lex, sources, graphs(lex, sentences)) // the anchors are not text
	src.Usage = m.usage
	if m.lex, _, err = lexicon.Compile(src); err != nil {
		return m, err
	}
	m.homographs = trainHomographs(s, m.lex, graphs(m.lex, slices.Concat(sentences, anchored)))
	return m, nil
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
	wrong, total := map[origin]int{}, map[origin]int{}
	for _, s := range held {
		u, err := a.Analyze(context.Background(), s.text, read.Options{})
		if err != nil {
			return err
		}
		got, want := string(render.Append(nil, u, render.Kana)), corpus.Kana(s.kana)
		distance := corpus.Distance(want, corpus.Kana(got))
		wrong[s.corpus], total[s.corpus] = wrong[s.corpus]+distance, total[s.corpus]+len(want)
		if misses && distance > 0 {
			fmt.Printf("%s\t%s\t%s\t%s\n", s.corpus, s.text, s.kana, got)
		}
	}
	for _, c := range []origin{jsut, rohan} {
		log.Printf("%s, %s: %.2f %% (%d)", name, c, 100*float64(wrong[c])/float64(total[c]), wrong[c])
	}
	return nil
}
