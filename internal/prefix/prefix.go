// Package prefix is an index for the longest match in the built-in trie. It gives
// the trie's own answers several times as fast: a JPNT node is searched by halving
// and lies wherever its key sorts, while here a child is found by its hash, and
// the nodes of common words lie together.
package prefix

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"unicode/utf8"
	"unsafe"
)

// node is a slot in the table of its parent's children; a free slot is all zero.
type node struct {
	packed   uint32 // the character, the length of the value, and the order of the children's table
	children uint32 // where that table starts; it has 1<<order slots, or none if this is zero
	value    uint32 // where the value starts
}

const (
	runeBits   = 19
	runeMask   = 1<<runeBits - 1
	lengthMask = 0xFF
	orderShift = runeBits + 8
	nodeSize   = int(unsafe.Sizeof(node{}))
)

// Index is read-only. Node 0 is the root.
type Index struct {
	nodes  []node
	values []byte
}

// Longest returns the value and the length in bytes of the longest key that text
// starts with. The length is zero if there is none.
func (ix *Index) Longest(text string) (value []byte, size int) {
	nodes := ix.nodes
	n, found := &nodes[0], &nodes[0]
	for at := 0; at < len(text) && n.children != 0; {
		var r uint32
		if s := text[at:]; len(s) >= 3 && s[0]&0xF0 == 0xE0 {
			r, at = uint32(s[0]&0x0F)<<12|uint32(s[1]&0x3F)<<6|uint32(s[2]&0x3F), at+3
		} else {
			c, width := utf8.DecodeRuneInString(s)
			r, at = uint32(c), at+width
		}
		base, mask := n.children, uint32(1)<<(n.packed>>orderShift)-1
		for probe := uint32(0); ; probe++ {
			if n = &nodes[base+(r+probe)&mask]; n.packed&runeMask == r {
				break
			}
			if n.packed == 0 || probe == mask {
				return ix.values[found.value:][:found.packed>>runeBits&lengthMask], size
			}
		}
		if n.packed>>runeBits&lengthMask != 0 {
			found, size = n, at
		}
	}
	return ix.values[found.value:][:found.packed>>runeBits&lengthMask], size
}

// Entry is a key and its value, neither of them empty.
type Entry struct {
	Key, Value string
	Common     bool
}

// branch is a node whose children are yet to be placed. Its keys share depth bytes.
type branch struct {
	node, depth int
	entries     []Entry
}

type builder struct {
	Index
	rare []branch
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
	b := &builder{Index: Index{nodes: make([]node, 1, 2*len(entries)+1)}}
	b.place(branch{entries: entries}, true)
	for _, br := range b.rare {
		b.place(br, false)
	}
	nodes := unsafe.Slice((*byte)(unsafe.Pointer(&b.nodes[0])), len(b.nodes)*nodeSize)
	image := binary.NativeEndian.AppendUint32(make([]byte, 0, 4+len(nodes)+len(b.values)), uint32(len(b.nodes)))
	return append(append(image, nodes...), b.values...), nil
}

// next returns the character that follows the shared bytes in the first of entries,
// and how many of them have it.
func (br branch) next(entries []Entry) (r rune, size, count int) {
	r, size = utf8.DecodeRuneInString(entries[0].Key[br.depth:])
	want := entries[0].Key[br.depth:][:size]
	for count < len(entries) && len(entries[count].Key) >= br.depth+size && entries[count].Key[br.depth:][:size] == want {
		count++
	}
	return r, size, count
}

func (b *builder) place(br branch, onlyCommon bool) {
	if len(br.entries) > 0 && len(br.entries[0].Key) == br.depth {
		n, value := &b.nodes[br.node], br.entries[0].Value
		n.value, n.packed = uint32(len(b.values)), n.packed|uint32(len(value))<<runeBits
		b.values, br.entries = append(b.values, value...), br.entries[1:]
	}
	children := 0
	for rest := br.entries; len(rest) > 0; children++ {
		_, _, count := br.next(rest)
		rest = rest[count:]
	}
	if children == 0 {
		return
	}
	if children > 2 {
		children += children / 2 // free slots end a search early
	}
	order, base := bits.Len(uint(children-1)), len(b.nodes)
	b.nodes = append(b.nodes, make([]node, 1<<order)...)
	b.nodes[br.node].children = uint32(base)
	b.nodes[br.node].packed |= uint32(order) << orderShift
	for rest := br.entries; len(rest) > 0; {
		r, size, count := br.next(rest)
		slot := int(r) & (1<<order - 1)
		for b.nodes[base+slot].packed != 0 {
			slot = (slot + 1) & (1<<order - 1)
		}
		b.nodes[base+slot].packed = uint32(r)
		child := branch{base + slot, br.depth + size, rest[:count]}
		if onlyCommon && !slices.ContainsFunc(child.entries, func(e Entry) bool { return e.Common }) {
			b.rare = append(b.rare, child)
		} else {
			b.place(child, onlyCommon)
		}
		rest = rest[count:]
	}
}

// FromImage returns the index in image, which it borrows. The caller vouches for the nodes.
func FromImage(image []byte) (*Index, error) {
	if len(image) >= 4 {
		if n := int64(binary.NativeEndian.Uint32(image)); n > 0 && n*int64(nodeSize) <= int64(len(image)-4) {
			return &Index{unsafe.Slice((*node)(unsafe.Pointer(&image[4])), n), image[4+int(n)*nodeSize:]}, nil
		}
	}
	return nil, errors.New("prefix: the image is cut short")
}
