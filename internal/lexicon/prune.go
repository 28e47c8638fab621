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
	// Extra is what an unlisted word costs beyond its entry, in ExtraUnit.
	Extra uint8
}

func (o Outline) pack() uint64 {
	return uint64(o.Entry) | uint64(uint16(o.Estimate))<<32 | uint64(o.Entries)<<48
}

func unpack(value uint64) Outline {
	return Outline{int32(value), int16(value >> 32), uint8(value >> 48), 0}
}

// margin is how far behind the best, by the estimates, a path can be and still be left
// to kagome: see docs/maintainers/architecture.md.
const margin, unlistedMargin = 10000, 7000

// Prune drops, from the result of Find, the candidates that are on no path within a
// margin of the best, such as the single kanji of a common compound. Each that is
// left is on a path of those that are left, and the separators stay. Between the places
// that are left it adds the unlisted words that codes may hold. The result is in the memory of buffer.
func (f *Finder) Prune(buffer, candidates []Candidate, codes []uint16) []Candidate {
	if len(candidates) == 0 {
		return buffer[:0]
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
	kept, best := buffer[:0], after[0]
	var lengths uint64 // of the listed words at this start
	for i, c := range candidates {
		if before[c.Start]+int32(c.Estimate)+after[c.End] <= best+margin {
			kept = append(kept, c)
		}
		if codes[c.Start] < firstNumberedCode {
			continue
		}
		if lengths |= 1 << (c.End - c.Start); candidates[i+1].Start == c.Start {
			continue
		}
		start := int(c.Start)
		for n := 2; n <= 3 && start+n < end && before[start]+after[start] <= best+margin; n++ {
			if lengths>>n&1 == 0 && before[start+n]+after[start+n] <= best+margin {
				kept = f.AppendUnlisted(kept, codes, start, n, best+unlistedMargin-before[start]-after[start+n])
			}
		}
		lengths = 0
	}
	return kept
}

// usualConnections returns what each class pays to connect, on average on either side,
// to neighbours of the given frequencies. The average leans to the cheap neighbours,
// as the best path does.
func (l *Lexicon) usualConnections(frequency []float64) []int16 {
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
	usual := make([]int16, len(frequency))
	for class := range usual {
		usual[class] = int16(-temperature * (math.Log(before[class]/total) + math.Log(after[class]/total)) / 2)
	}
	return usual
}

// outline sums up the entries that the lattice holds for a surface, from first on.
func outline(first int, entries []dict.Morph, usual []int16) Outline {
	estimate := math.MaxInt16
	for _, m := range entries {
		estimate = min(estimate, int(m.Weight)+int(usual[m.LeftID]))
	}
	return Outline{int32(first), int16(max(estimate, math.MinInt16)), uint8(len(entries)), 0}
}
