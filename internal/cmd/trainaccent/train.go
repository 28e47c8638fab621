package trainaccent

import (
	"math"
	"slices"

	"github.com/jpserve/jpserve/internal/accent"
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
	// margin multiplies the weight of such an arc among all paths, so that the label must win by that much.
	margin float64
}

var defaults = settings{seed: 1, runs: 16, epochs: 10, bits: 14, rate: 0.1, damping: 1.5, noise: 0.02, margin: 5}

// unit is the stored weight that is one nat.
const unit = 50

// minCount is how often a feature must occur to have weights.
const minCount = 3

// examples returns the clauses of s with the arcs that its label allows.
func (s *sentence) examples() (examples [][]node) {
	lattices := accent.Lattices(s.analysis)
	pairs := align(s.analysis.Beats, s.label)
	for _, lattice := range lattices {
		nodes := make([]node, len(lattice))
		for i, n := range lattice {
			nodes[i] = node{Node: n, right: make([]bool, len(n.Arcs))}
			beats, next := labelled(n.Beats, s.analysis.Beats, pairs, s.label)
			for j, a := range n.Arcs {
				nodes[i].right[j] = beats != nil && agrees(a, beats, next, n.Polite) && (i < len(nodes)-1 || next.starts)
			}
			if !slices.Contains(nodes[i].right, true) {
				nodes[i].right = slices.Repeat([]bool{true}, len(n.Arcs))
			}
		}
		examples = append(examples, nodes)
	}
	return examples
}

// assignRows gives each row of the table to the commonest feature that hashes to
// it, fills the nodes' rows, and returns the owners.
func assignRows(examples [][]node, rows int) []uint32 {
	counts := map[uint32]int32{}
	owners, most := make([]uint32, rows), make([]int32, rows)
	for _, nodes := range examples {
		for i := range nodes {
			for _, f := range nodes[i].Features {
				counts[f]++
				if row, _ := accent.Place(f, rows); counts[f] > most[row] {
					owners[row], most[row] = f, counts[f]
				}
			}
		}
	}
	for _, nodes := range examples {
		for i := range nodes {
			n := &nodes[i]
			n.rows = n.rows[:0]
			for _, f := range n.Features {
				row, check := accent.Place(f, rows)
				if _, owner := accent.Place(owners[row], rows); check == owner && row != 0 && most[row] >= minCount {
					n.rows = append(n.rows, int32(row))
				}
			}
		}
	}
	return owners
}

// train returns the mean of several runs' weights, as a table.
func train(sentences []sentence, s settings) accent.Model {
	var examples [][]node
	for i := range sentences {
		examples = append(examples, sentences[i].clauses...)
	}
	rows := 1 << s.bits
	owners, weights := assignRows(examples, rows), make([]vector, rows)
	for run := range s.runs {
		addFit(weights, 1/float32(s.runs), examples, s, uint64(run))
	}
	table := make([][accent.Lanes]int8, rows)
	for row := range table {
		for lane, w := range &weights[row] {
			table[row][lane] = int8(min(max(math.Round(float64(w)*unit), -accent.MaxWeight), accent.MaxWeight))
		}
	}
	return accent.NewModel(owners, table)
}
