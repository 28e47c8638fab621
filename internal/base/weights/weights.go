// Package weights stores a linear model's weights by the hashes of their
// features, in a form that is searched where it is embedded.
package weights

import (
	"encoding/binary"
	"hash/crc32"
	"maps"
	"math/bits"
	"slices"
)

// Feature is the hash of a feature.
type Feature uint64

// With returns the feature that joins f and v.
func (f Feature) With(v uint32) Feature {
	h := (uint64(f) ^ uint64(v)) * 0x9E3779B97F4A7C15
	return Feature(h ^ h>>29)
}

// WithText returns the feature that joins f and s.
func (f Feature) WithText(s string) Feature {
	for i := range len(s) {
		f = (f ^ Feature(s[i])) * 0x100000001B3
	}
	return f.With(uint32(len(s)))
}

// Table is a hash table with linear probing. A slot is the low 32 bits of a
// feature (never zero) and a 16-bit weight, both little-endian; the high 32 bits
// choose the first slot to try. The last slots are only for overflow. After them
// comes the CRC-32 of all, which identifies a table without reading it.
type Table string

const slotSize, overflowSlots = 6, 64

func home(f Feature, slots int) int {
	hi, _ := bits.Mul32(uint32(f>>32), uint32(slots))
	return int(hi)
}

// Get returns the weight of f, or zero.
func (t Table) Get(f Feature) int {
	want := uint32(f) | 1
	for at := home(f, max(len(t)/slotSize-overflowSlots, 0)) * slotSize; at+slotSize <= len(t); at += slotSize {
		s := t[at : at+slotSize]
		switch uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24 {
		case want:
			return int(int16(uint16(s[4]) | uint16(s[5])<<8))
		case 0:
			return 0
		}
	}
	return 0
}

// Sum returns the total weight of at most 64 features. It is faster than Get on each, as their cache misses overlap.
func (t Table) Sum(features []Feature) (sum int) {
	slots := len(t)/slotSize - overflowSlots
	if slots <= 0 {
		return 0
	}
	var taken uint64 // a bit for each feature whose first slot is
	for i, f := range features {
		taken |= uint64(t[home(f, slots)*slotSize]&1) << (i & 63)
	}
	for i, f := range features {
		if taken>>(i&63)&1 != 0 {
			sum += t.Get(f)
		}
	}
	return sum
}

// Build returns the table of weights, which is the same for the same weights.
func Build(weights map[Feature]int16) Table {
	features := slices.Sorted(maps.Keys(weights))
search:
	for slots := 2*len(features) + 1; ; slots += slots/16 + 1 {
		b, next := make([]byte, (slots+overflowSlots)*slotSize), 0
		for _, f := range features {
			next = max(next, home(f, slots))
			if next == slots+overflowSlots {
				continue search
			}
			binary.LittleEndian.PutUint32(b[next*slotSize:], uint32(f)|1)
			binary.LittleEndian.PutUint16(b[next*slotSize+4:], uint16(weights[f]))
			next++
		}
		return Table(binary.LittleEndian.AppendUint32(b, crc32.ChecksumIEEE(b)))
	}
}
