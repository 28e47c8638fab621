// Package trainreading learns the reader's model: costs.bin, context.bin and usage.bin of data/lexicon.
// The same inputs give the same files. docs/maintainers/training.md has the recipe.
package trainreading

import (
	"context"
	"errors"
	"fmt"
	"log"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/speech"
)

// Command is "maintain train reading".
type Command struct {
	Corpora string `arg:"" type:"existingdir" help:"The directory of the -train corpora and votes.tsv."`
	Holdout int    `placeholder:"N" help:"Leave out every Nth sentence, print their errors, and write nothing."`
	Seed    uint64 `default:"1" help:"The seed of the order of the sentences."`
}

// Run writes the model, or reports on held-out sentences.
func (c Command) Run() error {
	if c.Holdout < 0 {
		return errors.New("--holdout must not be negative")
	}
	s := defaults
	s.seed = c.Seed
	m, held, err := trainWithout(s, c.Corpora, func(n uint32) bool { return c.Holdout > 0 && n%uint32(c.Holdout) == 0 })
	if err != nil {
		return err
	}
	if c.Holdout > 0 {
		return report(m.analyzer(), held)
	}
	return files.Write(map[string]string{
		"lexicon/costs.bin": string(m.costs), "lexicon/context.bin": string(m.context), "lexicon/usage.bin": string(m.usage),
	})
}

// material is what training learns from, beside the lexicon.
type material struct {
	sentences []*sentence
	lines     []line // of votes.tsv
	// The tables of data/sentences.
	templates map[string][]template
	endings   string
	usual     [][]string
	preferred map[spelling]preference // by the lesser reading
}

// trainWithout trains on all but the sentences of the corpora whose hashes are held out. It also returns those.
func trainWithout(s settings, corpora string, holds func(hash uint32) bool) (m models, held []*sentence, err error) {
	in, held, err := readMaterial(corpora, holds)
	if err != nil {
		return m, nil, err
	}
	src, err := source.LoadUntrained()
	if err != nil {
		return m, nil, err
	}
	m, err = train(s, src, in)
	src.Pruning = weights.Table(data.LexiconPruning) // that of the embedded reader suits this one well enough to be tried
	return m, held, err
}

// readMaterial reads data/sentences and the corpora, but for the sentences whose hashes are held out. It also returns those.
func readMaterial(corpora string, holds func(hash uint32) bool) (in *material, held []*sentence, err error) {
	if in, err = readProject(); err != nil {
		return nil, nil, err
	}
	public, err := readCorpora(corpora)
	if err != nil {
		return nil, nil, err
	}
	for _, sn := range public {
		if holds(speech.Hash(sn.text)) {
			held = append(held, sn)
		} else {
			in.sentences = append(in.sentences, sn)
		}
	}
	lines, err := readVotes(filepath.Join(corpora, "votes.tsv"), files.Data("sentences/labels.tsv"))
	if err != nil {
		return nil, nil, err
	}
	settle(lines)
	for _, l := range lines {
		if dialogue, _, _ := strings.Cut(l.id, "_"); holds(speech.Hash(dialogue)) {
			held = append(held, fromTokens(l.tokens))
		} else {
			in.lines = append(in.lines, l)
		}
	}
	return in, held, nil
}

// readProject reads data/sentences.
func readProject() (*material, error) {
	in := &material{templates: map[string][]template{}, preferred: map[spelling]preference{}}
	var errs [5]error
	var templates, preferred [][]string
	var endings []byte
	in.sentences, errs[0] = readOwn(files.Data("sentences"))
	in.usual, errs[1] = corpus.Read(files.Data("sentences/usual.tsv"), 3)
	templates, errs[2] = corpus.Read(files.Data("sentences/templates.tsv"), 2)
	preferred, errs[3] = corpus.Read(files.Data("sentences/preferred.tsv"), 3)
	endings, errs[4] = os.ReadFile(files.Data("sentences/endings.tsv"))
	for _, f := range templates {
		before, after, _ := strings.Cut(f[1], "_")
		in.templates[f[0]] = append(in.templates[f[0]], template{before, after, len(f) > 2})
	}
	for _, f := range preferred {
		in.preferred[spelling{f[0], f[2]}] = preference{f[1], len(f) > 3}
	}
	in.endings = string(endings)
	return in, errors.Join(errs[:]...)
}

// models is what is learned.
type models struct {
	costs, usage weights.Table
	context      weights.Sketch
	src          *source.Source // which has them
}

func (m *models) analyzer() *read.Analyzer {
	lex, _, _ := lexicon.Compile(m.src) // it has been compiled before
	a := read.New(lex)
	a.SetContextWeights(m.context)
	return a
}

// train learns the model, and gives it to src. It is the mean of several, each with phrases that
// are drawn anew, since a word that training seldom sees would otherwise hang on the luck of one draw.
func train(s settings, src *source.Source, in *material) (m models, err error) {
	var t *trainer
	var graphs []*graph
	sum := newAverage()
	for draw := range s.draws {
		if t, graphs, err = prepare(s, src, in, draw); err != nil {
			return m, err
		}
		t.train(graphs)
		if sum.add(t); draw < s.draws-1 {
			t, graphs = nil, nil // for their memory
		}
	}
	sum.giveTo(t)
	m = t.publish()
	m.usage = t.usage(t.survey(graphs, true))
	src.Tune(m.costs)
	src.Usage, m.src = m.usage, src
	return m, nil
}

// prepare returns a trainer and the lattices that it learns from, with one draw of the made phrases.
func prepare(s settings, src *source.Source, in *material, draw uint64) (t *trainer, graphs []*graph, err error) {
	u := &untrained{src: src, preferred: in.preferred, guesser: guess.Builtin()}
	if u.lex, u.sources, err = lexicon.Compile(src); err != nil {
		return nil, nil, err
	}
	sentences, p, err := in.draw(s, src, draw)
	if err != nil {
		return nil, nil, err
	}
	log.Printf("draw %d of %d: %d sentences and %d made phrases", draw+1, s.draws, len(sentences)-len(p.made), len(p.made))
	return newTrainer(s, u, p.prior(u.guesser, in.preferred)), u.graphs(sentences), nil
}

// draw returns the sentences of in, followed by one draw of the made phrases, and what has made those.
func (in *material) draw(s settings, src *source.Source, draw uint64) (all []*sentence, p *phraser, err error) {
	p = &phraser{vocabulary: newVocabulary(src, in.lines), templates: in.templates, random: rand.New(rand.NewPCG(1, 1+draw))}
	if p.endings, err = src.Classes.Endings(in.endings); err != nil {
		return nil, nil, fmt.Errorf("endings.tsv:%w", err)
	}
	if err := p.addUsual(in.usual); err != nil {
		return nil, nil, err
	}
	sentences, talk := slices.Clone(in.sentences), sample(s, in.lines)
	for _, tokens := range talk {
		sentences = append(sentences, fromTokens(tokens))
	}
	p.addWords()
	p.addCompounds()
	p.addNumbers()
	p.addNames(s)
	p.addSwapped(talk)
	return append(sentences, p.made...), p, nil
}

// report logs how many of the sentences from each origin are misread, and prints those.
func report(a *read.Analyzer, held []*sentence) error {
	wrong, total := map[origin]int{}, map[origin]int{}
	for _, s := range held {
		if !s.isWhole() {
			continue
		}
		u, err := a.Analyze(context.Background(), s.text, read.Options{})
		if err != nil {
			return err
		}
		if total[s.origin]++; len(mistakes(u, s)) > 0 {
			wrong[s.origin]++
			fmt.Printf("%s\t%s\t%s\t%s\n", s.origin, s.text, s.kana(), render.Append(nil, u, render.Kana))
		}
	}
	for _, o := range slices.Sorted(maps.Keys(total)) {
		log.Printf("%s: %.2f %% misread (%d of %d)", o, 100*float64(wrong[o])/float64(total[o]), wrong[o], total[o])
	}
	return nil
}
