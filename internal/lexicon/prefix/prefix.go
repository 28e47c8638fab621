// Package prefix is an index that finds keys in text: the words of the lexicon, and the
// longest matches of the built-in trie. It is several times as fast as a trie: a JPNT
// node is searched by halving and lies wherever its key sorts, while here a child is
// found by its hash, and the nodes of common words lie together.
package prefix

import (
	"errors"
	"unicode/utf8"
	"unsafe"
)

// node is a slot in the table of its parent's children; a free slot is zero. A child
// is at the slot of its character's low bits, or else in the next that was free. From
// the low end a node holds:
//
//	18 bits  the character
//	 1 bit   Entry.Loose
//	 8 bits  the length of the value
//	 1 bit   whether a sibling that belongs in this slot lies further on
//	 4 bits  the order of the children's table, which has 1<<order slots
//	 8 bits  the classes of the children: see class
//	24 bits  the number of the table's first slot
//
// The value ends where the table starts, so that they share a cache line. An Entry.Small
// value with no table takes the place of its number, and has inNode for a length.
type node uint64

const (
	runeMask    = 1<<18 - 1
	looseBit    = 1 << 18
	lengthShift = 19
	lengthMask  = 0xFF
	crowdedBit  = 1 << 27
	orderShift  = 28
	orderMask   = 15
	classShift  = 32
	tableShift  = 40
	nodeSize    = 8
	inNode      = 1

	// The root has no node, and a table with a slot for each character below U+10000.
	rootSize = 1 << 16
	// maxKey is the most characters that a key may have.
	maxKey = 64
)

// Padding is the number of spare bytes that end the image, so that a short value can be copied whole, without a loop.
const Padding = 16

// classes sorts the characters from U+3000 that most often follow a word.
var classes = func() (c [256]uint8) {
	for r := '　'; r < 'ぁ'; r++ {
		c[r&0xFF] = 1 // punctuation
	}
	for i, runes := range [...]string{"・", "の", "にを", "はが", "とでも"} {
		for _, r := range runes {
			c[r&0xFF] = uint8(i + 1)
		}
	}
	for r := 'ァ'; r <= 'ヺ'; r++ {
		c[r&0xFF] = 6
	}
	return c
}()

// class returns the number of the bit that a node has if it may have r for a child.
// It saves most of the searches that would fail, and the cache miss of each.
func class(r rune) uint32 {
	other := uint32(-(r>>8 ^ 0x30) >> 31)
	return classShift + (uint32(classes[uint8(r)])|other)&7
}

func (n node) is(r uint32) bool { return uint32(n&runeMask) == r }

// displaces reports whether the node of r, which belongs in the slot of n, may lie further on.
func (n node) displaces(r uint32) bool { return n&crowdedBit != 0 && !n.is(r) }

// table returns the first slot of n's children, and their number of slots less one.
func (n node) table() (first, mask uint32) {
	return uint32(n >> tableShift), 1<<(n>>orderShift&orderMask) - 1
}

// search returns the node of r in table, or zero.
func search(table []node, r uint32) node {
	for probe := range table {
		if n := table[(int(r)+probe)&(len(table)-1)]; n.is(r) || n == 0 {
			return n
		}
	}
	return 0
}

// Index is read-only.
type Index struct {
	nodes []node
	bytes []byte // the same memory
}

// FromImage returns the index in image, which it borrows. The caller vouches for the nodes.
func FromImage(image []byte) (*Index, error) {
	if len(image) < rootSize*nodeSize+Padding || len(image)%nodeSize != 0 {
		return nil, errors.New("prefix: the image is cut short")
	}
	return &Index{unsafe.Slice((*node)(unsafe.Pointer(&image[0])), len(image)/nodeSize), image}, nil
}

// Longest returns the value and the length in bytes of the longest key that text,
// which is valid UTF-8, starts with. The length is zero if there is none.
func (ix *Index) Longest(text string) (value []byte, size int) {
	var best, n node
	table := ix.nodes[:rootSize]
	for at, r := range text {
		if at > 0 && n>>class(r)&1 == 0 {
			break
		}
		if n = search(table, uint32(r)); n.ValueLen() > 0 {
			best, size = n, at+utf8.RuneLen(r)
		}
		first, mask := n.table()
		table = ix.nodes[first:][:mask+1]
	}
	return ix.Value(best), size
}

// Lookup returns the value of the key that consists of chars, or zero. The values are as for a [Lister].
func (ix *Index) Lookup(chars []uint16) uint64 {
	n, first, mask := node(0), uint32(0), uint32(rootSize-1)
	for i, char := range chars {
		r := uint32(char)
		if i > 0 && n>>class(rune(r))&1 == 0 {
			return 0
		}
		if n = ix.nodes[first+r&mask]; n.displaces(r) {
			n = search(ix.nodes[first:][:mask+1], r)
		}
		if !n.is(r) {
			return 0
		}
		first, mask = n.table()
	}
	if n.ValueLen() == 0 {
		return 0
	}
	return n.number(ix.nodes)
}

// number returns the value of n, in an index whose values are all eight bytes long.
func (n node) number(nodes []node) uint64 {
	if n.ValueLen() == inNode {
		return uint64(n >> tableShift)
	}
	return uint64(nodes[n>>tableShift-1])
}

// MaxValue is the most bytes that a value may have.
const MaxValue = lengthMask

// Indexable returns the length of the longest start of key that can be a key of an index.
func Indexable(key string) int {
	n := 0
	for at, r := range key {
		if n++; n > maxKey || r == 0 || r == '\n' || r > runeMask {
			return at
		}
	}
	return len(key)
}

// CanStart reports whether the first character of text, which is valid UTF-8 and not empty, may be in a key.
func CanStart(text string) bool { return text[0] != 0 && text[0] <= 0xF0 }

// Match is a key in some text, or a character that starts none. It is the key's
// node, with the length in bytes in place of the character.
type Match = node

// Size returns the number of bytes of text that n covers.
func (n Match) Size() int { return int(n & runeMask) }

// ValueLen returns the length of the value, which is zero if n is no key.
func (n Match) ValueLen() int { return int(n >> lengthShift & lengthMask) }

// Layer returns the place of the key's index among those that a [Scanner] was given.
func (n Match) Layer() int { return int(uint8(n >> classShift)) }

// Loose returns Entry.Loose.
func (n Match) Loose() bool { return n&looseBit != 0 }

// Value returns the value of m. Its capacity is at least [Padding].
func (ix *Index) Value(m Match) []byte {
	end := int(m>>tableShift) * nodeSize
	return ix.bytes[end-m.ValueLen() : end]
}
