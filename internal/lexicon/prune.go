package lexicon

import "math"

// Outline is what is needed of a surface before it enters the lattice. It is the value
// of the surface in an index.
type Outline struct {
	Entry int32 // its first
	// Estimate is the least that one of its entries costs among usual neighbours, with a learned correction.
	Estimate int16
	// Entries is the number of its entries that the lattice holds.
	Entries uint8
	// Extra is what an unlisted word costs beyond its entry, in ExtraUnit.
	Extra uint8
}

func (o Outline) pack() uint64 {
	return uint64(o.Entry) | uint64(uint16(o.Estimate))<<32 | uint64(o.Entries)<<48
}

// unpack is the inverse of pack. A rare surface with one entry has just that for its value, which keeps the index small.
func (o *Outline) unpack(l *Lexicon, value uint64) {
	o.Entry, o.Estimate, o.Entries, o.Extra = int32(value), int16(value>>32), uint8(value>>48), 0
	if value>>32 == 0 && value != 0 {
		*o = outline(int(value), l.Records[value:value+1], l.Usual)
	}
}

// Margins say how far behind the best, by the estimates, a path can be and still be left
// to kagome: see docs/maintainers/architecture.md.
type Margins struct{ Listed, Long, Unlisted int32 }

// The margins of a new [Finder].
const (
	ListedMargin = 5000
	// LongMargin is for a word of several characters that starts with a kanji, between two places that are
	// left. Numerals have low estimates, which would otherwise cost 五十嵐 its place.
	LongMargin     = 19500
	UnlistedMargin = 10000
)

// Prune drops, from the result of Find, the candidates that are on no path within a
// margin of the best, such as the single kanji of a common compound. Each that is
// left is on a path of those that are left, and the separators stay. Between the places
// that are left it adds the unlisted words that codes may hold. The result is in the memory of buffer.
func (f *Finder) Prune(buffer, candidates []Candidate, codes []uint16) []Candidate {
	if len(candidates) == 0 {
		return buffer[:0]
	}
	f.estimate(candidates, codes)
	kept, limit := buffer[:0], f.places[0].after+f.Margins.Listed
	for i := 0; i < len(candidates); i++ {
		c := &candidates[i]
		if f.isLeft(c.Start) && IsKanji(codes[c.Start]) {
			n := 1
			for candidates[i+n].Start == c.Start {
				n++
			}
			kept, i = f.appendKanji(kept, candidates[i:i+n], codes), i+n-1
		} else if f.through(c) <= limit {
			kept = append(kept, *c)
		}
	}
	return kept
}

// place holds the estimates of the best paths before and after a place among the codes.
type place struct{ before, after int32 }

// place returns one of f.places. The remainder only spares a check of bounds.
func (f *Finder) place(at uint16) *place { return &f.places[int(at)%len(f.places)] }

// isLeft reports whether a path within the margin has a border at a place.
func (f *Finder) isLeft(at uint16) bool {
	return f.place(at).before+f.place(at).after <= f.places[0].after+f.Margins.Listed
}

// through returns the estimate of the best path that takes c.
func (f *Finder) through(c *Candidate) int32 {
	return f.place(c.Start).before + int32(c.Estimate) + f.place(c.End).after
}

// estimate sets f.places.
func (f *Finder) estimate(candidates []Candidate, codes []uint16) {
	const far, counterBonus = math.MaxInt32 / 4, 5000
	end := candidates[len(candidates)-1].End
	for i := range f.places[:end+1] {
		f.places[i] = place{far, far}
	}
	f.places[0].before, f.places[end].after = 0, 0
	for i := range candidates {
		c := &candidates[i]
		// After a number one kanji is most likely a counter, however the word with okurigana is rated: 10分から.
		if c.Start > 0 && codes[c.Start-1] == f.digits && c.End-c.Start == 1 && IsKanji(codes[c.Start]) {
			c.Estimate -= counterBonus
		}
		to := f.place(c.End)
		to.before = min(to.before, f.place(c.Start).before+int32(c.Estimate))
	}
	for i := len(candidates) - 1; i >= 0; i-- {
		c := &candidates[i]
		from := f.place(c.Start)
		from.after = min(from.after, f.place(c.End).after+int32(c.Estimate))
	}
}

// appendKanji is Prune for the candidates that start with one kanji, at a place that is left.
func (f *Finder) appendKanji(kept, candidates []Candidate, codes []uint16) []Candidate {
	best, margin, start := f.places[0].after, f.Margins.Listed, candidates[0].Start
	inRun := IsRun(codes[start:])
	var lengths uint64 // of the listed words
	for i := range candidates {
		c := &candidates[i]
		if through := f.through(c); through <= best+margin || c.End-start > 1 && through <= best+f.Margins.Long && f.isLeft(c.End) {
			if kept = append(kept, *c); inRun {
				kept[len(kept)-1].Entries = min(c.Entries, maxInRun)
			}
		}
		lengths |= 1 << ((c.End - start) & 63)
	}
	for n := uint16(2); n <= 3 && !inRun && int(start+n) < len(codes); n++ {
		if lengths>>n&1 == 0 && IsKanji(codes[start+n-1]) && f.isLeft(start+n) {
			kept = f.appendUnlisted(kept, codes, int(start), int(n), best+f.Margins.Unlisted-f.place(start).before-f.place(start+n).after)
		}
	}
	return kept
}

// maxInRun is the most entries that are kept of a kanji that is repeated. The work grows with the square
// of their number, and 上 has twenty, so a page of it would cost ten of prose.
const maxInRun = 4

// IsRun reports whether codes start with a kanji that is repeated.
func IsRun(codes []uint16) bool {
	return len(codes) > 3 && IsKanji(codes[0]) && codes[0] == codes[1] && codes[0] == codes[2] && codes[0] == codes[3]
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
func outline(first int, entries []Record, usual []int16) Outline {
	estimate := math.MaxInt16
	for _, r := range entries {
		estimate = min(estimate, int(r.Cost)+int(usual[r.Class]))
	}
	return Outline{int32(first), int16(max(estimate, math.MinInt16)), uint8(len(entries)), 0}
}
