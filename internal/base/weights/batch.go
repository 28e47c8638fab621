package weights

import (
	"encoding/binary"
	"unsafe"
)

// Batch works out many sums of one sketch together. Each by itself would wait twice for memory.
// Here the reads are in short loops of their own, so that the processor has many under way at once.
type Batch struct {
	sketch Sketch
	sums   []int
	probes [maxProbes]probe
	read   [maxProbes]uint64
	count  int // of probes
}

const maxProbes = 512

// probe is the search for one feature.
type probe struct {
	checks, values uint32 // the offsets of its bucket in the sketch
	sum            uint32
	check          uint16
}

// Reset empties b, for sums of s.
func (b *Batch) Reset(s Sketch) { b.sketch, b.sums, b.count = s, append(b.sums[:0], 0), 0 }

// Add asks for the total of owner's weights for features, which are at most 512. It returns the place of that among [Batch.Sums].
func (b *Batch) Add(owner uint32, features []Feature) int {
	start, end := b.sketch.bounds(owner)
	buckets := (end - start) / bucketSize
	if buckets == 0 {
		return 0
	}
	if b.count+len(features) > len(b.probes) {
		b.flush()
	}
	sum, values, probes := len(b.sums), start+buckets*bucketSlots, b.probes[b.count:][:len(features)]
	b.sums, b.count = append(b.sums, 0), b.count+len(features)
	for i, f := range features {
		at, p := bucketOf(f, buckets)*bucketSlots, &probes[i]
		p.checks, p.values, p.sum, p.check = uint32(start+at), uint32(values+at*valueSize), uint32(sum), uint16(f)
	}
	return sum
}

// Sums returns all that were asked for. The first is zero.
func (b *Batch) Sums() []int {
	b.flush()
	return b.sums
}

func (b *Batch) flush() {
	table := unsafe.Pointer(unsafe.StringData(string(b.sketch))) // Add keeps the offsets inside it
	probes, read := b.probes[:b.count], b.read[:b.count]
	for i := range probes {
		read[i] = binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(table, probes[i].checks))[:])
	}
	var found uint
	for i := range probes {
		from, to := &probes[i], &b.probes[found%maxProbes]
		slot := uint(slotIn(read[i], from.check))
		to.values, to.sum, to.check = from.values+uint32(slot*valueSize), from.sum, from.check
		found += 1 - slot/bucketSlots
	}
	probes, read = b.probes[:found], b.read[:found]
	for i := range probes {
		read[i] = uint64(binary.LittleEndian.Uint32((*[4]byte)(unsafe.Add(table, probes[i].values))[:]))
	}
	sums := b.sums
	for i := range probes {
		sums[probes[i].sum] += weightIn(uint32(read[i]), probes[i].check)
	}
	b.count = 0
}
