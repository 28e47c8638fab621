package trainaccent

import (
	"math"

	"github.com/jpserve/jpserve/internal/accent"
)

// vector is the weights of one feature.
type vector [accent.Lanes]float32

// example is the features of one choice.
type example struct {
	features []uint32
	rows     []int32 // in the table, of those that have one
}

// assignRows gives each row of a table to the commonest feature that hashes to it, if
// that occurs at least so often. It fills the examples' rows, and returns the owners.
func assignRows(examples []*example, rows int, least int32) []uint32 {
	counts := map[uint32]int32{}
	owners, most := make([]uint32, rows), make([]int32, rows)
	for _, e := range examples {
		for _, f := range e.features {
			counts[f]++
			if row, _ := accent.Place(f, rows); counts[f] > most[row] {
				owners[row], most[row] = f, counts[f]
			}
		}
	}
	for _, e := range examples {
		e.rows = e.rows[:0]
		for _, f := range e.features {
			row, check := accent.Place(f, rows)
			if _, owner := accent.Place(owners[row], rows); check == owner && most[row] >= least {
				e.rows = append(e.rows, int32(row))
			}
		}
	}
	return owners
}

// quantize returns the model with the given weights, of which unit make one nat.
func quantize(owners []uint32, weights []vector, unit float64) accent.Model {
	table := make([][accent.Lanes]int8, len(weights))
	for row := range table {
		for lane, w := range &weights[row] {
			table[row][lane] = int8(min(max(math.Round(float64(w)*unit), -accent.MaxWeight), accent.MaxWeight))
		}
	}
	return accent.NewModel(owners, table)
}
