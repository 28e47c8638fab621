package weights

import (
	"cmp"
	"encoding/binary"
	"maps"
	"math"
	"math/bits"
	"slices"
	"unsafe"
)

// Sketch is a table for the hot path: smaller than a Table, but not exact. It has a [Row]
// for each owner, such as a word, so that the weights that are wanted together lie together.
//
// It starts with the number of slots in its directory, a power of two. Each slot is an owner and
// the offset of its row, which ends where that of the next slot starts; a free slot has an empty row.
// All numbers are little-endian, and these have 32 bits.
type Sketch string

// Row holds weights by the low 32 bits of their features, in buckets of eight. A few small weights
// find no room, and about one absent feature in 10,000 gets another's weight.
//
// First comes a byte of each feature, by which most absent ones are told without a further cache
// miss. Then each has another byte and its 16-bit weight, and a spare byte ends the row.
type Row []byte

const (
	directorySlot = 8
	bucketSlots   = 8
	valueSize     = 3
	bucketSize    = bucketSlots * (1 + valueSize)
)

func firstSlot(owner uint32, slots int) int { return int(owner*0x9E3779B1>>8) & (slots - 1) }

func bucketOf(f Feature, buckets int) int { return int(uint64(uint32(f)) * uint64(buckets) >> 32) }

func (s Sketch) bytes() []byte { return unsafe.Slice(unsafe.StringData(string(s)), len(s)) }

// Row returns that of owner, which may be empty.
func (s Sketch) Row(owner uint32) Row {
	start, end := s.bounds(owner)
	return s.bytes()[start:end]
}

func (s Sketch) bounds(owner uint32) (start, end int) {
	if s == "" {
		return 0, 0
	}
	slots := int(binary.LittleEndian.Uint32(s.bytes()))
	for i := firstSlot(owner, slots); ; i = (i + 1) & (slots - 1) {
		slot := s.bytes()[4+i*directorySlot:][:2*directorySlot]
		start, end = int(binary.LittleEndian.Uint32(slot[4:])), int(binary.LittleEndian.Uint32(slot[directorySlot+4:]))
		if binary.LittleEndian.Uint32(slot) == owner || start == end {
			return start, end
		}
	}
}

// Sum returns the total weight of features. A [Batch] is faster for many sums.
func (r Row) Sum(features ...Feature) (sum int) {
	buckets := len(r) / bucketSize
	if buckets == 0 {
		return 0
	}
	for _, f := range features {
		at := bucketOf(f, buckets) * bucketSlots
		if slot := slotIn(binary.LittleEndian.Uint64(r[at:]), uint16(f)); slot < bucketSlots {
			sum += weightIn(binary.LittleEndian.Uint32(r[buckets*bucketSlots+(at+slot)*valueSize:]), uint16(f))
		}
	}
	return sum
}

// slotIn returns the first slot of a bucket that has the low byte of check, or else bucketSlots.
func slotIn(bucket uint64, check uint16) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	differences := bucket ^ uint64(uint8(check))*ones
	return bits.TrailingZeros64((differences-ones)&^differences&highs) >> 3
}

// weightIn returns the weight in a value if that has the high byte of check, and otherwise zero.
func weightIn(value uint32, check uint16) int {
	if uint8(value) != uint8(check>>8) {
		return 0
	}
	return int(int16(value >> 8))
}

// BuildSketch returns the sketch of each owner's weights.
func BuildSketch(rows map[uint32]map[Feature]int16) Sketch {
	slots := 1 << bits.Len(uint(len(rows)*3/2))
	owners, built := make([]uint32, slots+1), make([]Row, slots+1)
	for _, owner := range slices.Sorted(maps.Keys(rows)) {
		i := firstSlot(owner, slots)
		for built[i] != nil {
			i = (i + 1) & (slots - 1)
		}
		owners[i], built[i] = owner, BuildRow(rows[owner])
	}
	b, offset := binary.LittleEndian.AppendUint32(nil, uint32(slots)), 4+len(built)*directorySlot
	for i, row := range built {
		b = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(b, owners[i]), uint32(offset))
		offset += len(row)
	}
	return Sketch(append(b, slices.Concat(built...)...))
}

// BuildRow returns the row of weights. Of several numbers of buckets, it takes the one that loses least.
func BuildRow(weights map[Feature]int16) (best Row) {
	const perBucket, tries = 5, 12
	size := func(f Feature) int { return max(int(weights[f]), -int(weights[f])) }
	features := slices.SortedFunc(maps.Keys(weights), func(a, b Feature) int {
		return cmp.Or(cmp.Compare(size(b), size(a)), cmp.Compare(a, b))
	})
	least := math.MaxInt
	for try := 0; try < tries && least > 0; try++ {
		buckets := len(weights)/perBucket + 1 + try
		row, used, lost := make(Row, buckets*bucketSize+1), make([]int, buckets), 0
		for _, f := range features {
			bucket := bucketOf(f, buckets)
			at := bucket*bucketSlots + used[bucket]
			if used[bucket] == bucketSlots || slices.Contains(row[bucket*bucketSlots:at], uint8(f)) {
				lost += size(f) * size(f)
				continue
			}
			value := row[buckets*bucketSlots+at*valueSize:]
			row[at], value[0] = uint8(f), uint8(f>>8)
			binary.LittleEndian.PutUint16(value[1:], uint16(weights[f]))
			used[bucket]++
		}
		if lost < least {
			best, least = row, lost
		}
	}
	return best
}
