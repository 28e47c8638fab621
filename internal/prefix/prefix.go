// Package prefix is an index for the longest match in the built-in trie. It gives
// the trie's own answers several times as fast: a JPNT node is searched by halving
// and lies wherever its key sorts, while here a child is found by its hash, and
// the nodes of common words lie together.
package prefix

import (
	"errors"
	"unicode/utf8"
	"unsafe"
)

// node is a slot in the table of its parent's children; a free slot is all zero.
// The node's value and its own table are adjacent, to share a cache line.
type node struct {
	// packed holds the character, the length of the value, and the order of the
	// table: zero if there is none, or else it has 1<<(order-1) slots.
	packed uint32
	// table is the number of the table's first slot. The value ends where that starts.
	table uint32
}

const (
	runeBits   = 19
	runeMask   = 1<<runeBits - 1
	lengthMask = 0xFF
	orderShift = runeBits + 8
	nodeSize   = 8
)

// Index is read-only. Slot 0 is the root.
type Index struct {
	nodes []node
	bytes []byte // the same memory
}

// FromImage returns the index in image, which it borrows. The caller vouches for the nodes.
func FromImage(image []byte) (*Index, error) {
	if len(image) == 0 || len(image)%nodeSize != 0 {
		return nil, errors.New("prefix: the image is cut short")
	}
	return &Index{unsafe.Slice((*node)(unsafe.Pointer(&image[0])), len(image)/nodeSize), image}, nil
}

// Longest returns the value and the length in bytes of the longest key that text,
// which is valid UTF-8, starts with. The length is zero if there is none.
func (ix *Index) Longest(text string) (value []byte, size int) {
	nodes := ix.nodes
	var found node
search:
	for at, n := 0, nodes[0]; at < len(text) && n.packed>>orderShift != 0; {
		var r uint32
		if s := text[at:]; len(s) >= 3 && s[0]&0xF0 == 0xE0 {
			r, at = uint32(s[0]&0x0F)<<12|uint32(s[1]&0x3F)<<6|uint32(s[2]&0x3F), at+3
		} else {
			c, width := utf8.DecodeRuneInString(s)
			r, at = uint32(c), at+width
		}
		table, mask := n.table, uint32(1)<<(n.packed>>orderShift-1)-1
		for probe := uint32(0); ; probe++ {
			if n = nodes[table+(r+probe)&mask]; n.packed&runeMask == r {
				break
			}
			if n.packed == 0 || probe == mask {
				break search
			}
		}
		if n.packed>>runeBits&lengthMask != 0 {
			found, size = n, at
		}
	}
	end := found.table * nodeSize
	return ix.bytes[end-found.packed>>runeBits&lengthMask : end], size
}
