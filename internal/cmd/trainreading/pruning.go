package trainreading

import (
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// PruningCommand is "maintain train pruning". It corrects the estimates by which the segmenter prunes, so
// that they keep what the reader would choose from a far wider lattice, and little else.
type PruningCommand struct {
	Corpora string `arg:"" type:"existingdir" help:"The directory of the -train corpora and votes.tsv."`
}

// Run learns from the text of all that the reader learns from. It needs no label.
func (c PruningCommand) Run() error {
	in, _, err := readMaterial(c.Corpora, func(uint32) bool { return false })
	if err != nil {
		return err
	}
	src, err := source.LoadUntrained()
	if err != nil {
		return err
	}
	s := defaults
	s.keepOneIn = 1
	sentences, _, err := in.draw(s, src, 0)
	if err != nil {
		return err
	}
	for _, sn := range in.sentences { // there is little text that is all kana, so more is made
		if sn.origin != speechCorpus && sn.isWhole() {
			sentences = append(sentences, &sentence{text: strings.Map(mora.Hiragana, sn.kana()), origin: swapped})
		}
	}
	src.Tune(weights.Table(data.LexiconCosts))
	src.Usage = weights.Table(data.LexiconUsage)
	table, err := learnPruning(src, weights.Sketch(data.ContextWeights), sentences)
	if err != nil {
		return err
	}
	return files.Write(map[string]string{"lexicon/pruning.bin": string(table)})
}

// learnPruning returns the source.Source.Pruning of src, which has none yet.
func learnPruning(src *source.Source, context weights.Sketch, sentences []*sentence) (weights.Table, error) {
	const least = 150 // a smaller correction is not worth its room
	lex, _, err := lexicon.Compile(src)
	if err != nil {
		return "", err
	}
	pairs, lattices := newConnections(lex), make([][]roughLattice, len(sentences))
	teachers := inParallel(len(sentences), func() *teacher { return newTeacher(lex, context, &pairs) }, func(t *teacher, i int) {
		lattices[i] = t.lattices(sentences[i])
	})
	table, corrections := map[weights.Feature]int16{}, fitEstimates(slices.Concat(lattices...), len(lex.Records))
	for _, t := range teachers {
		for entry, feature := range t.features {
			if math.Abs(float64(corrections[entry])) >= least {
				table[feature] = int16(corrections[entry])
			}
		}
	}
	log.Printf("%d sentences correct the estimates of %d surfaces", len(sentences), len(table))
	return weights.Build(table), nil
}

// fitEstimates returns the corrections by entry. It runs AdaGrad on two hinge losses: for
// what is needed and comes near its margin, and for what is not and is inside it.
func fitEstimates(lattices []roughLattice, entries int) []float32 {
	const (
		epochs, rate = 4, 500
		damping      = 200  // keeps a surface that is seldom seen from moving far
		worth        = 600  // of a needed candidate, in units of link.work
		safety       = 3000 // how far inside its margin that is wanted, for the sake of other text
		clearance    = 300  // how far outside the others are
	)
	search, random := roughSearch{corrections: make([]float32, entries)}, rand.New(rand.NewPCG(1, 1))
	squares := make([]float32, entries)
	for epoch := range epochs {
		narrow := func(l *link, gradient float32) {
			for surface, sign := range search.detour(l) {
				squares[surface] += gradient * gradient
				search.corrections[surface] -= rate / float32(1+epoch) * sign * gradient / float32(math.Sqrt(float64(squares[surface]+damping*damping)))
			}
		}
		for _, i := range random.Perm(len(lattices)) {
			links, needs := lattices[i].links, lattices[i].needs
			search.run(links)
			for k := range needs {
				if n := &needs[k]; search.gap(&n.link) > n.margin-safety {
					narrow(&n.link, worth*n.chance*min((search.gap(&n.link)-n.margin)/safety+1, 1))
				}
			}
			for k := range links {
				if l := &links[k]; l.work > 0 && search.gap(l) <= lexicon.ListedMargin+clearance {
					narrow(l, -float32(l.work))
				}
			}
		}
	}
	return search.corrections
}
