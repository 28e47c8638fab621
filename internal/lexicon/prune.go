package lexicon

import (
	"math"

	"github.com/ikawaha/kagome-dict/dict"
)

// Outline is what is needed of a surface before it enters the lattice. It is the value
// of the surface in an index.
type Outline struct {
	Entry int32 // its first
	// Estimate is the least that one of its entries costs among usual neighbours.
	Estimate int16
	// Entries is the number of its entries that the lattice holds.
	Entries uint8
}

func (o Outline) pack() uint64 {
	return uint64(o.Entry) | uint64(uint16(o.Estimate))<<32 | uint64(o.Entries)<<48
}

func unpack(value uint64) Outline {
	return Outline{int32(value), int16(value >> 32), uint8(value >> 48)}
}

// margin is how far behind the best, by the estimates, a path can be and still be left
// to kagome: see docs/maintainers/architecture.md.
const margin = 10000

// Prune drops, from the result of Find, the candidates that are on no path within a
// margin of the best, such as the single kanji of a common compound. Each that is
// left is on a path of those that are left, and the separators stay.
func (f *Finder) Prune(candidates []Candidate) []Candidate {
	if len(candidates) == 0 {
		return candidates
	}
	const far = math.MaxInt32 / 4
	end := int(candidates[len(candidates)-1].End)
	f.before, f.after = resize(f.before, end+1), resize(f.after, end+1)
	before, after := f.before, f.after
	for i := range before {
		before[i], after[i] = far, far
	}
	before[0], after[end] = 0, 0
	for i := range candidates {
		c, d := &candidates[i], &candidates[len(candidates)-1-i]
		before[c.End] = min(before[c.End], before[c.Start]+int32(c.Estimate))
		after[d.Start] = min(after[d.Start], after[d.End]+int32(d.Estimate))
	}
	kept, limit := 0, after[0]+margin
	for _, c := range candidates {
		candidates[kept] = c
		kept += count(before[c.Start]+int32(c.Estimate)+after[c.End] <= limit)
	}
	return candidates[:kept]
}

// usualConnections returns what each class pays to connect, on average on either side,
// to neighbours of the given frequencies. The average leans to the cheap neighbours,
// as the best path does.
func (l *Lexicon) usualConnections(frequency []float64) []int {
	const temperature = 1000
	total, before, after := 0.0, make([]float64, len(frequency)), make([]float64, len(frequency))
	for b := range frequency {
		total += frequency[b]
		for a := range frequency {
			odds := math.Exp(-float64(l.Connection(int16(a), int16(b))) / temperature)
			before[b] += frequency[a] * odds
			after[a] += frequency[b] * odds
		}
	}
	usual := make([]int, len(frequency))
	for class := range usual {
		usual[class] = int(-temperature * (math.Log(before[class]/total) + math.Log(after[class]/total)) / 2)
	}
	return usual
}

// outline sums up the entries that the lattice holds for a surface, from first on.
func outline(first int, entries []dict.Morph, usual []int) Outline {
	estimate := math.MaxInt16
	for _, m := range entries {
		estimate = min(estimate, int(m.Weight)+usual[m.LeftID])
	}
	return Outline{int32(first), int16(max(estimate, math.MinInt16)), uint8(len(entries))}
}
