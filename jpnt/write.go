package jpnt

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/bits"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/atomicfile"
)

// Build returns the file that holds entries. Their order does not matter, though
// sorted entries are faster; the same entries always give the same bytes.
// An entry that cannot be stored is an [*EntryError].
func Build(entries []Entry, v Version) ([]byte, error) {
	if v != V1 && v != V2 {
		return nil, fmt.Errorf("jpnt: version %d is not supported; 1 and 2 are", v)
	}
	entries, err := Sorted(entries)
	if err != nil {
		return nil, fmt.Errorf("jpnt: %w", err)
	}
	values := 0
	for _, e := range entries {
		if v == V1 && len(e.Value) > math.MaxUint16 {
			reason := fmt.Sprintf("its value has %d bytes, and version 1 holds at most %d; use version 2", len(e.Value), math.MaxUint16)
			return nil, fmt.Errorf("jpnt: %w", &EntryError{e.Key, reason})
		}
		if e.Value != "" {
			values++
		}
	}
	b := builder{v2: v == V2}
	b.layOut(entries)
	size := headerSize - b.at
	if b.v2 && size > math.MaxInt32 {
		return nil, fmt.Errorf("jpnt: the file would have %d bytes, and version 2 holds less than 2 GiB; use version 1", size)
	}
	b.out, b.at = make([]byte, size), size
	b.layOut(entries)
	copy(b.out, Magic)
	binary.LittleEndian.PutUint16(b.out[4:], uint16(v))
	binary.LittleEndian.PutUint32(b.out[8:], uint32(values))
	binary.LittleEndian.PutUint32(b.out[12:], uint32(len(entries)-values))
	binary.LittleEndian.PutUint64(b.out[16:], headerSize)
	return b.out, nil
}

// Write writes to w the file that [Build] returns.
func Write(w io.Writer, entries []Entry, v Version) error {
	b, err := Build(entries, v)
	if err != nil {
		return err
	}
	_, err = w.Write(b)
	return err
}

// WriteFile is like [Write], but replaces the file at path in one step. A failure
// leaves an earlier file as it was, and those who have it open are undisturbed.
func WriteFile(path string, entries []Entry, v Version) error {
	return atomicfile.Write(path, func(w io.Writer) error { return Write(w, entries, v) })
}

// builder lays nodes out from the last to the first, so that a node's children
// have their places before it is written. While out is nil it only measures.
type builder struct {
	v2      bool
	out     []byte
	at      int    // offset of the node written last
	orphans []edge // nodes whose parents are still to come; the top is the first in the file
}

type edge struct {
	parentKeyLen int
	label        rune
	at           int
}

// layOut writes, for each entry, the nodes that no earlier key passes through.
func (b *builder) layOut(entries []Entry) {
	var rootEntry *Entry
	for i := len(entries) - 1; i >= 0; i-- {
		entry := &entries[i]
		key, shared := entry.Key, 0
		if key == "" {
			rootEntry = entry
		}
		if i > 0 {
			shared = sharedPrefix(entries[i-1].Key, key)
		}
		for len(key) > shared {
			b.prepend(len(key), entry)
			label, size := utf8.DecodeLastRuneInString(key)
			key, entry = key[:len(key)-size], nil
			b.orphans = append(b.orphans, edge{len(key), label, b.at})
		}
	}
	b.prepend(0, rootEntry)
}

// sharedPrefix returns the bytes of the characters that start both a and b, for a < b.
func sharedPrefix(a, b string) int {
	n := 0
	for n < len(a) && a[n] == b[n] {
		n++
	}
	for !utf8.RuneStart(b[n]) {
		n--
	}
	return n
}

// prepend writes the node of a key of keyLen bytes. entry is nil if no key ends there.
func (b *builder) prepend(keyLen int, entry *Entry) {
	first := len(b.orphans)
	for first > 0 && b.orphans[first-1].parentKeyLen == keyLen {
		first--
	}
	children := b.orphans[first:]
	b.orphans = b.orphans[:first]
	var flags byte
	var value string
	if entry != nil {
		flags, value = flagValue, entry.Value
	}
	if b.v2 {
		b.prependV2(flags, value, children)
	} else {
		b.prependV1(flags, value, children)
	}
}

func (b *builder) prependV1(flags byte, value string, children []edge) {
	b.at -= 7 + len(value) + len(children)*entrySizeV1
	if b.out == nil {
		return
	}
	out := append(b.out[:b.at], flags)
	out = binary.LittleEndian.AppendUint16(out, uint16(len(value)))
	out = append(out, value...)
	out = binary.LittleEndian.AppendUint32(out, uint32(len(children)))
	for i := len(children) - 1; i >= 0; i-- {
		out = binary.LittleEndian.AppendUint32(out, uint32(children[i].label))
		out = binary.LittleEndian.AppendUint64(out, uint64(children[i].at))
	}
}

func (b *builder) prependV2(flags byte, value string, children []edge) {
	count := len(children)
	head := make([]byte, 0, 1+2*binary.MaxVarintLen64)
	switch {
	case count < wideCount:
		head = append(head, flags|byte(count)<<1)
	case count < reservedCount:
		// Padded to two bytes: one could be taken for the length of a value.
		head = append(head, flags|flagCount, 0x80|byte(count), 0)
	default:
		head = binary.AppendUvarint(append(head, flags|flagCount), uint64(count))
	}
	if flags&flagValue != 0 {
		head = binary.AppendUvarint(head, uint64(len(value)))
	}
	b.at -= len(head) + len(value) + count*entrySizeV2
	if b.out == nil {
		return
	}
	out := append(append(b.out[:b.at], head...), value...)
	for i := count - 1; i >= 0; i-- {
		c := children[i]
		out = append(out, byte(c.label), byte(c.label>>8), byte(c.label>>16))
		out = binary.LittleEndian.AppendUint32(out, uint32(c.at-len(out)-4))
	}
}

func varintSize(n int) int { return (bits.Len(uint(n)|1) + 6) / 7 }
