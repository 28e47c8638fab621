package lexicon

import "math"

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

// unpack is the inverse of pack. A rare surface with one entry has just that for its value, which keeps the index small.
func (l *Lexicon) unpack(value uint64) Outline {
	if value>>32 == 0 && value != 0 {
		return outline(int(value), l.Records[value:value+1], l.Usual)
	}
	return Outline{int32(value), int16(value >> 32), uint8(value >> 48), 0}
}

// Margins say how far behind the best, by the estimates, a path can be and still be left
// to kagome: see docs/maintainers/architecture.md.
type Margins struct{ Listed, Unlisted int32 }

var usualMargins = Margins{Listed: 6500, Unlisted: 7000}

// Prune drops, from the result of Find, the candidates that are on no path within a
// margin of the best, such as the single kanji of a common compound. Each that is
// left is on a path of those that are left, and the separators stay. Between the places
// that are left it adds the unlisted words that codes may hold. The result is in the memory of buffer.
func (f *Finder) Prune(buffer, candidates []Candidate, codes []uint16) []Candidate {
	if len(candidates) == 0 {
		return buffer[:0]
	}
	const far, counterBonus = math.MaxInt32 / 4, 5000
	end := int(candidates[len(candidates)-1].End)
	f.before, f.after = resize(f.before, end+1), resize(f.after, end+1)
	before, after := f.before, f.after
	for i := range before {
		before[i], after[i] = far, far
	}
	before[0], after[end] = 0, 0
	for i := range candidates { // after a number one kanji is most likely a counter, however the word with okurigana is rated: 10分から
		if c := &candidates[i]; c.Start > 0 && codes[c.Start-1] == f.digits && c.End-c.Start == 1 && IsKanji(codes[c.Start]) {
			c.Estimate -= counterBonus
		}
	}
	for i := range candidates {
		c, d := &candidates[i], &candidates[len(candidates)-1-i]
		before[c.End] = min(before[c.End], before[c.Start]+int32(c.Estimate))
		after[d.Start] = min(after[d.Start], after[d.End]+int32(d.Estimate))
	}
	kept, best, margin := buffer[:0], after[0], f.Margins.Listed
	isLeft := func(place int) bool { return before[place]+after[place] <= best+margin }
	var lengths uint64 // of the listed words at this start
	for i, c := range candidates {
		// Numerals have low estimates, which would cost 五十嵐 its place, so a long word has a wider margin.
		if through := before[c.Start] + int32(c.Estimate) + after[c.End]; through <= best+margin ||
			through <= best+3*margin && c.End-c.Start > 1 && IsKanji(codes[c.Start]) && isLeft(int(c.Start)) && isLeft(int(c.End)) {
			if c.Entries > maxInRun && IsRun(codes[c.Start:]) {
				c.Entries = maxInRun
			}
			kept = append(kept, c)
		}
		if !IsKanji(codes[c.Start]) {
			continue
		}
		if lengths |= 1 << (c.End - c.Start); candidates[i+1].Start == c.Start {
			continue
		}
		start := int(c.Start)
		for n := 2; n <= 3 && start+n < end && isLeft(start) && !IsRun(codes[start:]); n++ {
			if lengths>>n&1 == 0 && isLeft(start+n) {
				kept = f.appendUnlisted(kept, codes, start, n, best+f.Margins.Unlisted-before[start]-after[start+n])
			}
		}
		lengths = 0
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
