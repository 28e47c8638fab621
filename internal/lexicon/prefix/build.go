package prefix

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// Tiers is the number of values of Entry.Tier.
const Tiers = 4

// Entry is a key and its value, neither of them empty.
type Entry struct {
	Key, Value string
	Tier       uint8 // how often text needs it, from 0 for most often
	Loose      bool  // the key is a piece of a word
	// Small says that the value is a number of eight bytes, below 1<<24, so that it fits into a node
	// that has no children. Only a [Lister] and [Index.Lookup] can search an index with such entries.
	Small bool
}

// branch is a node whose value and children are yet to be placed. Its keys share depth bytes.
type branch struct {
	node, depth int32
	from, to    int32 // its entries
	r           rune  // its character
	tier        uint8 // the least of its entries'
}

// queue holds branches in blocks, so that it takes no more memory than they need.
type queue [][]branch

func (q *queue) add(br branch) {
	const blockSize = 1024
	if n := len(*q); n == 0 || len((*q)[n-1]) == blockSize {
		*q = append(*q, make([]branch, 0, blockSize))
	}
	last := &(*q)[len(*q)-1]
	*last = append(*last, br)
}

type builder struct {
	entries  []Entry
	nodes    []node
	deferred [Tiers]queue
	overfull bool // some node has more children than a table holds
}

// Build returns the image of an index of entries, which are distinct and sorted, by any order of the characters.
// It is for machines of one byte order.
func Build(entries []Entry) ([]byte, error) {
	valueBytes := 0
	for _, e := range entries {
		valueBytes += len(e.Value) + nodeSize/2
		if e.Key == "" || Indexable(e.Key) < len(e.Key) || e.Value == "" || len(e.Value) > MaxValue {
			return nil, fmt.Errorf("prefix: cannot index %q", e.Key)
		}
	}
	b := &builder{entries: entries, nodes: make([]node, rootSize, rootSize+3*len(entries)+valueBytes/nodeSize)}
	b.fill(0, rootSize, b.children(nil, branch{to: int32(len(entries))}), 0)
	for tier := range uint8(Tiers) {
		for i, block := range b.deferred[tier] {
			for _, br := range block {
				b.place(br, tier)
			}
			b.deferred[tier][i] = nil
		}
	}
	if b.nodes = append(b.nodes, make([]node, Padding/nodeSize)...); len(b.nodes) >= 1<<(64-tableShift) || b.overfull {
		return nil, errors.New("prefix: too many entries")
	}
	return b.bytes(), nil
}

func (b *builder) bytes() []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&b.nodes[0])), len(b.nodes)*nodeSize)
}

// children appends the branches that br's entries go on to.
func (b *builder) children(dst []branch, br branch) []branch {
	for from := br.from; from < br.to; {
		rest := b.entries[from].Key[br.depth:]
		r, size := utf8.DecodeRuneInString(rest)
		to, tier := from+1, b.entries[from].Tier
		for ; to < br.to && strings.HasPrefix(b.entries[to].Key[br.depth:], rest[:size]); to++ {
			tier = min(tier, b.entries[to].Tier)
		}
		dst, from = append(dst, branch{depth: br.depth + int32(size), from: from, to: to, r: r, tier: tier}), to
	}
	return dst
}

func (b *builder) place(br branch, now uint8) {
	if first := &b.entries[br.from]; len(first.Key) == int(br.depth) {
		value := first.Value
		if first.Small && br.to == br.from+1 {
			b.nodes[br.node] |= node(binary.NativeEndian.Uint64([]byte(value)))<<tableShift | inNode<<lengthShift
			return
		}
		b.nodes = append(b.nodes, make([]node, (len(value)+nodeSize-1)/nodeSize)...)
		copy(b.bytes()[len(b.nodes)*nodeSize-len(value):], value)
		b.nodes[br.node] |= node(len(value)) << lengthShift
		if first.Loose {
			b.nodes[br.node] |= looseBit
		}
		br.from++
	}
	table := len(b.nodes)
	b.nodes[br.node] |= node(table) << tableShift
	var buf [4]branch
	children := b.children(buf[:0], br)
	slots := len(children)
	if slots == 0 {
		return
	}
	// Free slots leave fewer children displaced, which matters less in a small table that is seldom needed.
	if slots > 16 || slots > 2 && now == 0 {
		slots += slots / 2
	}
	order := min(bits.Len(uint(slots-1)), orderMask)
	b.nodes = append(b.nodes, make([]node, 1<<order)...)
	b.nodes[br.node] |= node(order) << orderShift
	for _, child := range children {
		b.nodes[br.node] |= 1 << class(child.r)
	}
	b.fill(table, 1<<order, children, now)
}

// fill puts children into a table, and places those that are not for a later tier.
func (b *builder) fill(table, size int, children []branch, now uint8) {
	if len(children) > size {
		b.overfull = true
		return
	}
	// Each slot goes to the most needed child that belongs in it, and then the others find room.
	slices.SortStableFunc(children, func(x, y branch) int { return cmp.Compare(x.tier, y.tier) })
	slots := b.nodes[table:][:size]
	for _, child := range children {
		if home := &slots[int(child.r)&(size-1)]; *home == 0 {
			*home = node(child.r)
		} else {
			*home |= crowdedBit
		}
	}
	for _, child := range children {
		slot := int(child.r) & (size - 1)
		for n := b.nodes[table+slot]; n != 0 && !n.is(uint32(child.r)); n = b.nodes[table+slot] {
			slot = (slot + 1) & (size - 1)
		}
		child.node = int32(table + slot)
		if b.nodes[child.node] |= node(child.r); child.tier > now {
			b.deferred[child.tier].add(child)
		} else {
			b.place(child, now)
		}
	}
}
