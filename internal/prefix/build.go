package prefix

import (
	"errors"
	"fmt"
	"math/bits"
	"unicode/utf8"
	"unsafe"
)

// Tiers is the number of values of Entry.Tier.
const Tiers = 4

// Entry is a key and its value, neither of them empty.
type Entry struct {
	Key, Value string
	Tier       uint8 // how often text needs it, from 0 for most often
	Loose      bool  // the key is a piece of a word: see AppendRun
}

// branch is a node whose value and children are yet to be placed. Its keys share depth bytes.
type branch struct {
	node, depth int
	entries     []Entry
}

type builder struct {
	nodes    []node
	deferred [Tiers][]branch
}

// Build returns the image of an index of entries, which are sorted and distinct.
// It is for machines of one byte order.
func Build(entries []Entry) ([]byte, error) {
	for _, e := range entries {
		valid := e.Key != "" && e.Value != "" && len(e.Value) <= lengthMask
		for _, r := range e.Key {
			valid = valid && 0 < r && r <= runeMask
		}
		if !valid {
			return nil, fmt.Errorf("prefix: cannot index %q", e.Key)
		}
	}
	b := &builder{nodes: make([]node, 1, 5*len(entries)+1)}
	b.deferred[0] = []branch{{entries: entries}}
	for tier := range uint8(Tiers) {
		for _, br := range b.deferred[tier] {
			b.place(br, tier)
		}
	}
	if b.nodes = append(b.nodes, make([]node, stride/nodeSize)...); len(b.nodes) >= 1<<(64-tableShift) {
		return nil, errors.New("prefix: too many entries")
	}
	return b.bytes(), nil
}

func (b *builder) bytes() []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&b.nodes[0])), len(b.nodes)*nodeSize)
}

// first splits off the entries that go on as the first does, with the character r.
func (br branch) first() (child branch, r rune, tier uint8) {
	r, size := utf8.DecodeRuneInString(br.entries[0].Key[br.depth:])
	want, n := br.entries[0].Key[br.depth:][:size], 0
	for tier = Tiers - 1; n < len(br.entries); n++ {
		e := &br.entries[n]
		if len(e.Key) < br.depth+size || e.Key[br.depth:][:size] != want {
			break
		}
		tier = min(tier, e.Tier)
	}
	return branch{depth: br.depth + size, entries: br.entries[:n]}, r, tier
}

func (b *builder) place(br branch, now uint8) {
	if len(br.entries) > 0 && len(br.entries[0].Key) == br.depth {
		value := br.entries[0].Value
		b.nodes = append(b.nodes, make([]node, (len(value)+nodeSize-1)/nodeSize)...)
		copy(b.bytes()[len(b.nodes)*nodeSize-len(value):], value)
		b.nodes[br.node] |= node(len(value)) << lengthShift
		if br.entries[0].Loose {
			b.nodes[br.node] |= looseBit
		}
		br.entries = br.entries[1:]
	}
	table, slots := len(b.nodes), 0
	b.nodes[br.node] |= node(table) << tableShift
	for rest := br; len(rest.entries) > 0; slots++ {
		child, _, _ := rest.first()
		rest.entries = rest.entries[len(child.entries):]
	}
	if slots == 0 {
		return
	}
	if slots > 2 {
		slots += slots / 2 // free slots end a search early
	}
	order := bits.Len(uint(slots - 1))
	mask := 1<<order - 1
	b.nodes = append(b.nodes, make([]node, mask+1)...)
	b.nodes[br.node] |= node(order) << orderShift
	for len(br.entries) > 0 {
		child, r, tier := br.first()
		slot := int(r) & mask
		for b.nodes[table+slot] != 0 {
			slot = (slot + 1) & mask
		}
		child.node, b.nodes[table+slot] = table+slot, node(r)
		b.nodes[br.node] |= class(uint32(r))
		if tier > now {
			b.deferred[tier] = append(b.deferred[tier], child)
		} else {
			b.place(child, now)
		}
		br.entries = br.entries[len(child.entries):]
	}
}
