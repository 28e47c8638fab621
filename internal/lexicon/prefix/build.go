package prefix

import (
	"cmp"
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
}

// branch is a node whose value and children are yet to be placed. Its keys share depth bytes.
type branch struct {
	node, depth int
	entries     []Entry
	r           rune  // its character
	tier        uint8 // the least of its entries'
}

type builder struct {
	nodes    []node
	deferred [Tiers][]branch
	overfull bool // some node has more children than a table holds
}

// Build returns the image of an index of entries, which are sorted and distinct.
// It is for machines of one byte order.
func Build(entries []Entry) ([]byte, error) {
	for _, e := range entries {
		valid := e.Key != "" && utf8.RuneCountInString(e.Key) <= maxKey && e.Value != "" && len(e.Value) <= lengthMask
		for _, r := range e.Key {
			valid = valid && r != 0 && r != '\n' && r <= runeMask
		}
		if !valid {
			return nil, fmt.Errorf("prefix: cannot index %q", e.Key)
		}
	}
	b := &builder{nodes: make([]node, rootSize, rootSize+5*len(entries))}
	b.fill(0, rootSize, branch{entries: entries}.children(nil), 0)
	for tier := range uint8(Tiers) {
		for _, br := range b.deferred[tier] {
			b.place(br, tier)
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
func (br branch) children(dst []branch) []branch {
	for rest := br.entries; len(rest) > 0; {
		r, size := utf8.DecodeRuneInString(rest[0].Key[br.depth:])
		want, n, tier := rest[0].Key[br.depth:][:size], 0, uint8(Tiers-1)
		for ; n < len(rest) && strings.HasPrefix(rest[n].Key[br.depth:], want); n++ {
			tier = min(tier, rest[n].Tier)
		}
		dst, rest = append(dst, branch{depth: br.depth + size, entries: rest[:n], r: r, tier: tier}), rest[n:]
	}
	return dst
}

func (b *builder) place(br branch, now uint8) {
	if len(br.entries[0].Key) == br.depth {
		value := br.entries[0].Value
		b.nodes = append(b.nodes, make([]node, (len(value)+nodeSize-1)/nodeSize)...)
		copy(b.bytes()[len(b.nodes)*nodeSize-len(value):], value)
		b.nodes[br.node] |= node(len(value)) << lengthShift
		if br.entries[0].Loose {
			b.nodes[br.node] |= looseBit
		}
		br.entries = br.entries[1:]
	}
	table := len(b.nodes)
	b.nodes[br.node] |= node(table) << tableShift
	var buf [4]branch
	children := br.children(buf[:0])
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
		child.node = table + slot
		if b.nodes[child.node] |= node(child.r); child.tier > now {
			b.deferred[child.tier] = append(b.deferred[child.tier], child)
		} else {
			b.place(child, now)
		}
	}
}
