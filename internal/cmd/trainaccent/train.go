package trainaccent

import (
	"slices"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/speech"
)

// settings are the hyperparameters.
type settings struct {
	seed          uint64
	runs, epochs  int
	bits          int     // of a row's number
	rate, damping float64 // of AdaGrad
	// noise is the weight of an arc that the label forbids, beside one that it
	// allows. Above zero, a label that is far from likely teaches less.
	noise float64
	// margin multiplies the weight of an arc with a wrong fall among all paths, so that the label must win by that much.
	margin float64
}

var defaults = settings{seed: 1, runs: 8, epochs: 10, bits: 13, rate: 0.08, damping: 1.5, noise: 0.005, margin: 20}

// unit is the stored weight that is one nat.
const unit = 50

// minCount is how often a feature must occur to have weights.
const minCount = 3

// examples returns the clauses of s with the arcs that its labels allow. An arc is right if
// any label has it. One that has a label's falls and other borders is nearly right.
func (s *sentence) examples() (examples [][]node) {
	lattices := accent.Lattices(s.analysis)
	for _, lattice := range lattices {
		nodes := make([]node, len(lattice))
		for i, n := range lattice {
			nodes[i] = node{Node: n, example: example{features: n.Features}, heard: make([]bool, len(n.Arcs)), right: make([]float64, len(n.Arcs))}
		}
		examples = append(examples, nodes)
	}
	for _, l := range s.labels {
		if len(s.labels) > 1 {
			l.kept, l.falls = 0, 0 // the second labelling says which falls may be kept
		}
		pairs := align(s.analysis.SpokenMorae, l.morae)
		for _, nodes := range examples {
			for i := range nodes {
				nodes[i].allow(l, pairs, s.analysis.SpokenMorae, i == len(nodes)-1)
			}
		}
	}
	for _, nodes := range examples {
		for i := range nodes {
			if n := &nodes[i]; slices.Max(n.right) == 0 {
				n.right = slices.Repeat([]float64{1}, len(n.Arcs)) // we read the word otherwise
			}
		}
	}
	return examples
}

// allow marks the arcs of n that l allows. last says that n ends its clause.
func (n *node) allow(l label, pairs []int, ours []speech.SpokenMora, last bool) {
	morae, next := labelled(n.Morae, ours, pairs, l.morae)
	if morae == nil || last && !next.starts {
		return
	}
	for j, a := range n.Arcs {
		n.heard[j] = n.heard[j] || sameFall(a, morae, next, n.Polite)
		switch {
		case morae[0].low && a.From == accent.Start && a.Fall != 0 && a.Fall == n.Fall:
			n.right[j] = max(n.right[j], l.kept)
		case !sameFall(a, morae, next, n.Polite):
		case a.From == morae[0].state() && (a.To == accent.Start) == next.starts:
			n.right[j] = max(n.right[j], l.whole)
		default:
			n.right[j] = max(n.right[j], l.falls)
		}
	}
}

// train returns the mean of several runs' weights, as a table.
func train(sentences []sentence, s settings) accent.Model {
	var clauses [][]node
	var examples []*example
	for i := range sentences {
		for _, nodes := range sentences[i].clauses {
			clauses = append(clauses, nodes)
			for j := range nodes {
				examples = append(examples, &nodes[j].example)
			}
		}
	}
	rows := 1 << s.bits
	owners, weights := assignRows(examples, rows, minCount), make([]vector, rows)
	for run := range s.runs {
		addFit(weights, 1/float32(s.runs), clauses, s, uint64(run))
	}
	return quantize(owners, weights, unit)
}
