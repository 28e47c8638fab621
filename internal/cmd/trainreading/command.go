// Package trainreading learns data/lexicon/costs.bin, usage.bin and homographs.bin
// from labelled sentences. The same inputs give the same files.
package trainreading

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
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
	t, err := trainWithout(defaults, c.Corpora, func(i int) bool { return c.Holdout > 0 && i%c.Holdout == 0 })
	if err != nil {
		return err
	}
	log.Printf("%d bytes of costs, %d of homographs", len(t.costs), len(t.homographs))
	if c.Holdout > 0 {
		return report(t.analyzer(), t.held)
	}
	if err := guard(t.analyzer(), t.guarded); err != nil {
		return err
	}
	return files.Write(map[string]string{
		"lexicon/costs.bin":      string(t.costs),
		"lexicon/usage.bin":      string(t.usage),
		"lexicon/homographs.bin": string(t.homographs),
	})
}

// trained is the models, and the sentences that they have not seen.
type trained struct {
	models
	held []*sentence
}

// trainWithout trains on the project's sentences, and on the corpora less those of their sentences that are held out.
func trainWithout(s settings, corpora string, held func(int) bool) (*trained, error) {
	public, err := readCorpora(corpora)
	if err != nil {
		return nil, err
	}
	l, err := readLore()
	if err != nil {
		return nil, err
	}
	sentences, err := readOwn(files.Data("sentences"), l.templates["noun"])
	if err != nil {
		return nil, err
	}
	t := new(trained)
	for i, sn := range public {
		if held(i) {
			t.held = append(t.held, sn)
		} else {
			sentences = append(sentences, sn)
		}
	}
	src, err := source.LoadUntrained()
	if err != nil {
		return nil, err
	}
	t.models, err = train(s, src, l, sentences)
	return t, err
}

func readLore() (*lore, error) {
	l := &lore{guesses: guesses{guess.Builtin(), map[guessKey]*guessed{}}, templates: templates{}, preferred: map[[2]string]string{}}
	rows, err := corpus.Read(files.Data("sentences/templates.tsv"), 2)
	if err != nil {
		return nil, err
	}
	for _, f := range rows {
		before, after, _ := strings.Cut(f[1], "_")
		l.templates[f[0]] = append(l.templates[f[0]], template{before, after, len(f) > 2})
	}
	endings, err := os.ReadFile(files.Data("sentences/endings.tsv"))
	if err != nil {
		return nil, err
	}
	l.endings = string(endings)
	rows, err = corpus.Read(files.Data("sentences/preferred.tsv"), 3)
	for _, f := range rows {
		l.preferred[[2]string{f[0], f[2]}] = f[1]
	}
	return l, err
}

// models are what is learned, and the lexicon that has the first two.
type models struct {
	costs, usage weights.Table
	homographs   weights.Sketch
	lex          *lexicon.Lexicon
	guarded      []guarded
}

func (m *models) analyzer() *read.Analyzer {
	a := read.New(m.lex)
	a.Chooser.Weights = m.homographs
	return a
}

// train learns each model over a lexicon that has those before it. It changes src.
func train(s settings, src *source.Source, l *lore, sentences []*sentence) (m models, err error) {
	t, costs := l.templates, map[weights.Feature]int16{}
	tune := func(changes map[weights.Feature]int16) {
		src.Tune(weights.Build(changes))
		for f, change := range changes {
			costs[f] = int16(min(max(int(costs[f])+int(change), math.MinInt16), math.MaxInt16))
		}
	}
	endings, err := src.Classes.Endings(l.endings)
	if err != nil {
		return m, fmt.Errorf("endings.tsv:%w", err)
	}
	tune(rankReadings(src, l.guesses.Model))
	tune(preferReadings(src, l.preferred))
	sampler := newSampler(s, src, t, sentences)
	phrases := sampler.phrases(s.phrases)
	g, err := newGrapher(sampler.without(), l)
	if err != nil {
		return m, err
	}
	text := g.graphs(sentences)
	for _, graph := range text {
		if graph.corpus == jsut || graph.corpus == rohan {
			graph.keepGrammar(g.lex)
		}
	}
	anchored := anchors(g.src, t["noun"], text)
	invented := newMaker(s, g).sentences(s.copies, text, endings)
	log.Printf("%d sentences, %d anchors, %d phrases of listed words and %d made sentences", len(sentences), len(anchored), len(phrases), len(invented))
	tune(trainCosts(s, g, slices.Concat(text, g.graphs(anchored), g.graphs(phrases), g.graphs(invented))))

	if g, err = newGrapher(src, l); err != nil {
		return m, err
	}
	text = g.graphs(sentences)
	src.Usage = measureUsage(s, g, slices.Concat(text, g.graphs(slices.Concat(anchored, phrases, newMaker(s, g).inflected(endings)))))
	m.guarded = guardedWords(src, t, endings)
	evidence := wordEvidence(text)
	// A word that has been made cheaper may then break a longer one. The last rounds are for the frequent words alone.
	frequent := slices.DeleteFunc(slices.Clone(m.guarded), func(w guarded) bool { return w.limit != commonLimit })
	for _, words := range [...][]guarded{m.guarded, m.guarded, frequent, frequent} {
		if g, err = newGrapher(src, l); err != nil {
			return m, err
		}
		tune(holdTogether(g, words, evidence))
	}

	if g, err = newGrapher(sampler.without(), l); err != nil {
		return m, err
	}
	text = g.graphs(sentences)
	invented = newMaker(s, g).sentences(1, text, endings)
	m.homographs = trainHomographs(s, g.lex, slices.Concat(text, g.graphs(slices.Concat(anchored, phrases, invented))))
	m.costs, m.usage = weights.Build(costs), src.Usage
	m.lex, _, err = lexicon.Compile(src)
	return m, err
}

// report logs the kana error rate of each corpus in held, and prints the misses.
func report(a *read.Analyzer, held []*sentence) error {
	wrong, total := map[origin]int{}, map[origin]int{}
	for _, s := range held {
		u, err := a.Analyze(context.Background(), s.text, read.Options{})
		if err != nil {
			return err
		}
		got, want := string(render.Append(nil, u, render.Kana)), corpus.Kana(s.kana)
		distance := corpus.Distance(want, corpus.Kana(got))
		wrong[s.corpus], total[s.corpus] = wrong[s.corpus]+distance, total[s.corpus]+len(want)
		if s.kana != "" && distance > 0 {
			fmt.Printf("%s\t%s\t%s\t%s\n", s.corpus, s.text, s.kana, got)
		}
	}
	for _, c := range []origin{jsut, rohan} {
		log.Printf("%s: %.2f %% (%d)", c, 100*float64(wrong[c])/float64(total[c]), wrong[c])
	}
	return nil
}
