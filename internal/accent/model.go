package accent

import (
	"encoding/binary"
	"unsafe"
)

// A feature has a weight for each of these things that may be true of a word.
const (
	laneStart     = iota // it starts a phrase
	laneLow              // the pitch has already fallen in its phrase
	laneAlone            // it is a whole phrase
	laneFlatEnd          // it ends a flat phrase
	laneFallStart        // it holds the nucleus and starts the phrase
	laneFallJoin         // it holds the nucleus and does not
	laneFallEnd          // it holds the nucleus and ends the phrase
	laneOwnStart         // the nucleus is its own accent, and it starts the phrase
	laneOwnJoin          // the nucleus is the accent that it has when it joins a phrase, and it does
	laneSecond           // the nucleus is its accent in the second dictionary
	laneRule             // the nucleus is where the rules put it
	laneFirst            // the nucleus is its first mora
	laneTail             // the nucleus is its last syllable; the next two lanes are those before

	// Lanes is the number of weights that a feature has.
	Lanes = laneTail + 3
)

// rowSize is the number of bytes in a row of a [Model].
const rowSize = Lanes + 1

// MaxWeight bounds the size of a weight, so that two rows can be added without a carry.
const MaxWeight = 63

// Model is a hash table of weights, used in place. It has a power of two rows. A
// row holds the weights of one feature, each a byte with 64 for zero, and a byte of
// padding. After the rows comes a check byte for each, by which a feature that has no
// row is told from the one that has without fetching it. The first row stands for
// those features, and its weights are zero.
type Model string

// NewModel returns the model in which the feature owners[i] has the weights rows[i].
func NewModel(owners []uint32, rows [][Lanes]int8) Model {
	table := make([]byte, len(rows)*(rowSize+1))
	for i, weights := range rows {
		for lane, w := range weights {
			table[i*rowSize+lane] = byte(MaxWeight + 1 + w)
		}
		_, table[len(rows)*rowSize+i] = Place(owners[i], len(rows))
	}
	return Model(table)
}

// Place returns the row that a feature may have in a Model of the given number of rows, and its check byte.
func Place(feature uint32, rows int) (row int, check byte) {
	return int(feature>>12) & (rows - 1), byte(feature >> 4)
}

// scores are the sums of a word's weights.
type scores [Lanes + 1]int32

// sum adds up the rows of f, whose length is even. It does not branch on whether a feature
// has a row, which the processor could not foresee. It overwrites f.
func (m Model) sum(f []uint32, s *scores) {
	m.locate(f)
	all0, odd0, all1, odd1 := m.add(f)
	zero := (MaxWeight + 1) * int32(len(f))
	unpack((*[8]int32)(s[:8]), all0-odd0<<8, odd0, zero)
	unpack((*[8]int32)(s[8:]), all1-odd1<<8, odd1, zero)
}

// locate replaces each feature by the offset of its row.
func (m Model) locate(f []uint32) {
	rows := len(m) / (rowSize + 1)
	checks := m[rows*rowSize:]
	mask := uint(len(checks) - 1)
	_ = checks[mask]
	for i, feature := range f {
		at := uint(feature>>12) & mask
		differs := int(checks[at] ^ byte(feature>>4))
		f[i] = uint32(at*rowSize) & uint32((differs-1)>>63)
	}
}

// add sums the rows at offsets, eight weights at a time: each half of them as it is, and its odd bytes by themselves.
func (m Model) add(offsets []uint32) (all0, odd0, all1, odd1 uint64) {
	const even = 0x00FF00FF00FF00FF
	table := unsafe.Pointer(unsafe.StringData(string(m))) // locate keeps the offsets inside it
	for i := 0; i < len(offsets)-1; i += 2 {
		a, b := (*row)(unsafe.Add(table, offsets[i])), (*row)(unsafe.Add(table, offsets[i+1]))
		lo := binary.LittleEndian.Uint64(a[:]) + binary.LittleEndian.Uint64(b[:])
		all0, odd0 = all0+lo, odd0+lo>>8&even
		hi := binary.LittleEndian.Uint64(a[8:]) + binary.LittleEndian.Uint64(b[8:])
		all1, odd1 = all1+hi, odd1+hi>>8&even
	}
	return all0, odd0, all1, odd1
}

type row [rowSize]byte

// unpack interleaves the 16-bit sums in even and odd, and removes their bias.
func unpack(s *[8]int32, even, odd uint64, zero int32) {
	s[0], s[1] = int32(uint16(even))-zero, int32(uint16(odd))-zero
	s[2], s[3] = int32(uint16(even>>16))-zero, int32(uint16(odd>>16))-zero
	s[4], s[5] = int32(uint16(even>>32))-zero, int32(uint16(odd>>32))-zero
	s[6], s[7] = int32(even>>48)-zero, int32(odd>>48)-zero
}
