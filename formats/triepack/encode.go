package triepack

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Encode writes items, which may be in any order and are left unchanged.
// Duplicate keys are an error. Nothing is written unless all can be.
func Encode(w io.Writer, items []Item) error {
	items = slices.Clone(items)
	slices.SortFunc(items, func(a, b Item) int { return strings.Compare(a.Key, b.Key) })
	for i := 1; i < len(items); i++ {
		if items[i].Key == items[i-1].Key {
			return format.Wrap(fmt.Errorf("duplicate key %s", wire.Quote(items[i].Key)))
		}
	}
	return writeSorted(w, items)
}

func writeSorted(w io.Writer, items []Item) error {
	e := encoder{items: items, w: wire.NewBitWriter(make([]byte, headerSize))}
	data, err := e.encode()
	if err == nil {
		_, err = w.Write(data)
	}
	return format.Wrap(err)
}

type encoder struct {
	items    []Item // sorted, with unique keys
	w        *wire.BitWriter
	codeBits int
	codes    [256]uint8 // by key byte
	skips    []uint32   // the distance of each SKIP, in the order of writing
}

func (e *encoder) encode() ([]byte, error) {
	if err := e.writeSymbols(); err != nil {
		return nil, err
	}
	trie := e.w.Len() - headerBits
	if len(e.items) > 0 {
		e.measure(0, len(e.items), 0)
		e.writeNode(0, len(e.items), 0)
	}
	store := e.w.Len() - headerBits

	var flags uint16
	if slices.ContainsFunc(e.items, hasValue) {
		flags = flagHasValues
		for _, item := range e.items {
			if err := writeValue(e.w, item.Value); err != nil {
				return nil, fmt.Errorf("value of %s: %w", wire.Quote(item.Key), err)
			}
		}
	}
	end := e.w.Len() - headerBits
	if end > math.MaxUint32 {
		return nil, fmt.Errorf("%w: the format holds less than 512 MiB", ErrLimit)
	}

	data := e.w.Bytes()
	copy(data, Magic)
	data[atMajor] = majorVersion
	binary.BigEndian.PutUint16(data[atFlags:], flags)
	binary.BigEndian.PutUint32(data[atKeys:], uint32(len(e.items)))
	binary.BigEndian.PutUint32(data[atTrie:], uint32(trie))
	binary.BigEndian.PutUint32(data[atStore:], uint32(store))
	binary.BigEndian.PutUint32(data[atEnd:], uint32(end))
	data = binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data))

	var text uint64
	for _, item := range e.items {
		text += uint64(len(item.Key))
	}
	return data, wire.CheckReadable(len(data), text)
}

func hasValue(item Item) bool {
	_, null := item.Value.(Null)
	return !null
}

func (e *encoder) writeSymbols() error {
	var used [256]bool
	for _, item := range e.items {
		for i := range len(item.Key) {
			used[item.Key[i]] = true
		}
	}
	var alphabet []byte
	for b, ok := range used {
		if ok {
			e.codes[b] = uint8(controls + len(alphabet))
			alphabet = append(alphabet, byte(b))
		}
	}
	count := controls + len(alphabet)
	if count > math.MaxUint8 {
		return errors.New("the keys use more than the 249 distinct bytes that the format holds")
	}
	e.codeBits = bits.Len(uint(count - 1))
	e.w.Bits(uint64(e.codeBits), 4)
	e.w.Bits(uint64(count), 8)
	for control := symEnd; control < symInvalid; control++ {
		e.control(control)
	}
	for _, b := range alphabet {
		e.w.Varint(uint64(b))
	}
	return nil
}

func (e *encoder) control(s symbol) { e.w.Bits(uint64(s-symEnd), e.codeBits) }

// node describes the subtree of items[lo:hi], which agree before depth: they
// share `shared` bytes, and those from firstChild on are longer than that.
func (e *encoder) node(lo, hi, depth int) (shared, firstChild int) {
	first, last := e.items[lo].Key, e.items[hi-1].Key
	for depth < len(first) && first[depth] == last[depth] {
		depth++
	}
	if depth == len(first) {
		lo++
	}
	return depth, lo
}

// childEnd returns where the items that have items[lo]'s byte at depth end.
func (e *encoder) childEnd(lo, hi, depth int) int {
	b := e.items[lo].Key[depth]
	for lo < hi && e.items[lo].Key[depth] == b {
		lo++
	}
	return lo
}

// measure returns the bits that writeNode will take, and notes the skips.
func (e *encoder) measure(lo, hi, depth int) uint64 {
	withNumber := func(n uint64) uint64 { return uint64(e.codeBits + 8*((bits.Len64(n|1)+6)/7)) }
	shared, child := e.node(lo, hi, depth)
	size := uint64((shared - depth) * e.codeBits)
	if child > lo && hasValue(e.items[lo]) {
		size += withNumber(uint64(lo))
	} else if child > lo {
		size += uint64(e.codeBits)
	}
	for children := uint64(1); child < hi; children++ {
		end := e.childEnd(child, hi, shared)
		if end == hi {
			return size + withNumber(children) + e.measure(child, end, shared)
		}
		skip := len(e.skips)
		e.skips = append(e.skips, 0)
		distance := e.measure(child, end, shared)
		e.skips[skip] = uint32(distance) // encode refuses a file in which this overflows
		size += withNumber(distance) + distance
		child = end
	}
	return size
}

func (e *encoder) writeNode(lo, hi, depth int) {
	shared, child := e.node(lo, hi, depth)
	for key := e.items[lo].Key; depth < shared; depth++ {
		e.w.Bits(uint64(e.codes[key[depth]]), e.codeBits)
	}
	if child > lo && hasValue(e.items[lo]) {
		e.control(symEndValue)
		e.w.Varint(uint64(lo))
	} else if child > lo {
		e.control(symEnd)
	}
	if child == hi {
		return
	}
	var children uint64
	for i := child; i < hi; i = e.childEnd(i, hi, shared) {
		children++
	}
	e.control(symBranch)
	e.w.Varint(children)
	for child < hi {
		end := e.childEnd(child, hi, shared)
		if end < hi {
			e.control(symSkip)
			e.w.Varint(uint64(e.skips[0]))
			e.skips = e.skips[1:]
		}
		e.writeNode(child, end, shared)
		child = end
	}
}
