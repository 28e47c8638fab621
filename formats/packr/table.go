package packr

import (
	"bytes"
	"hash/maphash"
)

const (
	tableSize = 64
	noSlot    = -1
)

var seed = maphash.MakeSeed()

// table holds the 64 most recently used texts. A text keeps its slot until it is
// the oldest of a full table and a new one takes it.
type table struct {
	used  int
	texts [tableSize]string
	marks [tableSize]byte // a byte of each text's hash, to search by
	// The slots form a ring by age, through a sentinel at index tableSize.
	older, newer [tableSize + 1]uint8
}

func (t *table) reset() {
	t.used = 0
	t.older[tableSize], t.newer[tableSize] = tableSize, tableSize
}

// get returns the text in a slot and makes it the newest.
func (t *table) get(slot int) (text string, ok bool) {
	if slot >= t.used {
		return "", false
	}
	t.touch(slot)
	return t.texts[slot], true
}

// put makes text the newest, and returns its slot and whether it was present.
func (t *table) put(text string) (slot int, present bool) {
	mark := byte(maphash.String(seed, text))
	for slot = 0; ; slot++ {
		i := bytes.IndexByte(t.marks[slot:t.used], mark)
		if i < 0 {
			break
		}
		if slot += i; t.texts[slot] == text {
			t.touch(slot)
			return slot, true
		}
	}
	if t.used < tableSize {
		slot = t.used
		t.older[slot], t.newer[slot] = uint8(slot), uint8(slot)
		t.used++
	} else {
		slot = int(t.newer[tableSize])
	}
	t.texts[slot], t.marks[slot] = text, mark
	t.touch(slot)
	return slot, false
}

func (t *table) touch(slot int) {
	t.newer[t.older[slot]], t.older[t.newer[slot]] = t.newer[slot], t.older[slot]
	newest := t.older[tableSize]
	t.older[slot], t.newer[slot] = newest, tableSize
	t.newer[newest], t.older[tableSize] = uint8(slot), uint8(slot)
}

// frameState is what a frame's tokens refer to. Each frame starts it afresh.
type frameState struct {
	fields, strings, macs table
	bases                 [tableSize]Value // by field slot: the number that a delta adds to
}

func (s *frameState) reset() {
	s.fields.reset()
	s.strings.reset()
	s.macs.reset()
}

// putField is put for a field name. A name that is new to its slot has no base.
func (s *frameState) putField(name string) (slot int, present bool) {
	if slot, present = s.fields.put(name); !present {
		s.bases[slot] = nil
	}
	return slot, present
}

// setBase notes a number that was stored under a field, if any.
func (s *frameState) setBase(field int, v Value) {
	if field != noSlot {
		s.bases[field] = v
	}
}
