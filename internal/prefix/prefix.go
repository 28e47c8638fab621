// Package prefix is an index for the longest match in the built-in trie. It gives
// the trie's own answers several times as fast: a JPNT node is searched by halving
// and lies wherever its key sorts, while here a child is found by its hash, and
// the nodes of common words lie together.
package prefix

import (
	"errors"
	"slices"
	"unicode/utf8"
	"unsafe"
)

// node is a slot in the table of its parent's children; a free slot is zero. From
// the low end it holds:
//
//	18 bits  the character
//	 1 bit   Entry.Loose
//	 8 bits  the length of the value
//	 5 bits  the order of the children's table, which has 1<<order slots
//	 8 bits  the classes of the children: see class
//	24 bits  the number of the table's first slot
//
// The value ends where the table starts, so that they share a cache line.
type node uint64

const (
	runeMask    = 1<<18 - 1
	looseBit    = 1 << 18
	lengthShift = 19
	lengthMask  = 0xFF
	orderShift  = 27
	orderMask   = 31
	classShift  = 32
	tableShift  = 40
	nodeSize    = 8
	// stride is how much of a value is copied at once. The image ends with so much padding.
	stride = 32
)

// classes sorts the characters from U+3000 that most often follow a word.
var classes = func() (c [256]uint8) {
	for i, runes := range [...]string{"、。「」・", "の", "にを", "はが", "とでも"} {
		for _, r := range runes {
			c[r&0xFF] = uint8(i + 1)
		}
	}
	for r := 'ァ'; r <= 'ヺ'; r++ {
		c[r&0xFF] = 6
	}
	return c
}()

// class returns the bit that a node has if it may have r for a child. It saves most
// of the searches that would fail, and the cache miss of each.
func class(r uint32) node {
	c := classes[uint8(r)]
	if r>>8 != 0x30 {
		c = 7
	}
	return 1 << classShift << (c & 7)
}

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
	n, size := ix.longest(text)
	start, end := n.value()
	return ix.bytes[start:end], size
}

func (n node) value() (start, end int) {
	end = int(n>>tableShift) * nodeSize
	return end - int(n>>lengthShift&lengthMask), end
}

func (ix *Index) longest(text string) (found node, size int) {
	nodes := ix.nodes
	for at, n := 0, nodes[0]; ; {
		var r uint32
		if s := text[at:]; len(s) >= 3 && s[0]&0xF0 == 0xE0 {
			r, at = uint32(s[0]&0x0F)<<12|uint32(s[1]&0x3F)<<6|uint32(s[2]&0x3F), at+3
		} else if s == "" || s[0] == 0 {
			return found, size
		} else {
			c, width := utf8.DecodeRuneInString(s)
			r, at = uint32(c), at+width
		}
		if n&class(r) == 0 {
			return found, size
		}
		table, mask := uint32(n>>tableShift), uint32(1)<<(n>>orderShift&orderMask)-1
		for probe := uint32(0); ; probe++ {
			if n = nodes[table+(r+probe)&mask]; uint32(n&runeMask) == r {
				break
			}
			if n == 0 || probe == mask {
				return found, size
			}
		}
		if n&(lengthMask<<lengthShift) != 0 {
			found, size = n, at
		}
	}
}

// AppendRun adds to dst the values of the longest keys of text, one after another,
// as far as there are any. A space goes between two unless both are loose, and
// before the first if spaced is set. It also returns the bytes of text that it read.
func (ix *Index) AppendRun(dst []byte, text string, spaced bool) ([]byte, int) {
	// Keys are found first and their values copied afterwards, so that the cache
	// misses of the values overlap.
	var found [32]node
	for at, last := 0, node(0); ; {
		count, room := 0, stride
		for ; count < len(found); count++ {
			n, size := ix.longest(text[at:])
			if size == 0 {
				break
			}
			found[count], at, room = n, at+size, room+1+int(n>>lengthShift&lengthMask)
		}
		out := len(dst)
		dst = slices.Grow(dst, room)[:out+room]
		for _, n := range found[:count] {
			if dst[out] = ' '; spaced {
				out += int(^(n & last) & looseBit / looseBit)
			}
			start, end := n.value()
			for i := 0; i < end-start; i += stride {
				part := [stride]byte(ix.bytes[start+i:]) // by way of registers, with no call
				*(*[stride]byte)(dst[out+i:]) = part
			}
			out, last, spaced = out+end-start, n, true
		}
		if dst = dst[:out]; count < len(found) {
			return dst, at
		}
	}
}
