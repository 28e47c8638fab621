package weights

import (
	"cmp"
	"encoding/binary"
	"maps"
	"math"
	"slices"
	"unsafe"
)

// Sketch is a table for the hot path: smaller than a Table, and searched without
// a branch, but not exact. A feature has one bucket of two slots, each a 16-bit
// check and a 16-bit weight. What does not fit is lost, and about one absent
// feature in 60,000 gets another's weight.
type Sketch string

const bucketSize, lineSize = 8, 64

func bucket(f Feature, lines int) int {
	return home(f, lines)*lineSize + int(uint32(f)*0x85EBCA6B>>29)*bucketSize
}

// Beside returns a feature that is as distinct as f, but which a Sketch keeps in the
// cache line of all others beside the same neighbour.
func (f Feature) Beside(neighbour Feature) Feature {
	return neighbour&^math.MaxUint32 | f&math.MaxUint32
}

// Sum returns the total weight of features.
func (s Sketch) Sum(features ...Feature) (sum int) {
	const batch = 48
	for ; len(features) > batch; features = features[batch:] {
		sum += s.Sum(features[:batch]...)
	}
	lines := len(s) / lineSize
	if lines == 0 {
		return 0
	}
	var buckets [batch]uint64 // their offsets, and then themselves
	for i, f := range features {
		buckets[i] = uint64(bucket(f, lines))
	}
	// The shorter this loop, the more of its cache misses the processor has under way at once.
	table := unsafe.Pointer(unsafe.StringData(string(s)))
	for i, at := range buckets[:len(features)] {
		buckets[i] = binary.LittleEndian.Uint64((*[bucketSize]byte)(unsafe.Add(table, at))[:])
	}
	for i, f := range features {
		sum += weightIn(uint32(buckets[i]), f) + weightIn(uint32(buckets[i]>>32), f)
	}
	return sum
}

// weightIn returns the weight in a slot if that is f's, and otherwise zero. Written with
// an if, it is compiled to a branch, which the processor cannot foresee.
func weightIn(slot uint32, f Feature) int {
	differs := int32(uint16(slot) ^ uint16(f))
	return int(int32(slot) >> 16 & ((differs - 1) >> 31))
}

// BuildSketch returns the sketch of weights, none of which is zero. In a crowded
// bucket, the features for which first is true stay, and then the largest.
func BuildSketch(weights map[Feature]int16, first func(Feature) bool) Sketch {
	rank := func(f Feature) int {
		if first(f) {
			return 1 << 16
		}
		return max(int(weights[f]), -int(weights[f]))
	}
	lines := len(weights)*bucketSize*5/4/lineSize + 1
	b := make([]byte, lines*lineSize)
	for _, f := range slices.SortedFunc(maps.Keys(weights), func(a, b Feature) int {
		return cmp.Or(cmp.Compare(rank(b), rank(a)), cmp.Compare(a, b))
	}) {
		for slot := range slices.Chunk(b[bucket(f, lines):][:bucketSize], bucketSize/2) {
			if binary.LittleEndian.Uint32(slot) == 0 {
				binary.LittleEndian.PutUint32(slot, uint32(uint16(f))|uint32(uint16(weights[f]))<<16)
				break
			}
		}
	}
	return Sketch(b)
}
