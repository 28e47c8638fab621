package jpnt

import (
	"encoding/binary"
	"unicode/utf8"
)

// A version 1 node is a flags byte, a u16 length and the value, a u32 count, and
// for each child a u32 code point and a u64 offset from the start of the file.
//
// A version 2 node is a flags byte whose upper seven bits count the children, a
// varint count if those bits are 64, a varint length and the value if there is
// one, and for each child a u24 code point and an i32 offset from the entry's end.
const (
	flagValue = 0x01
	flagCount = 0x80 // version 2: a varint count follows, or there are 64 children

	entrySizeV1 = 12
	entrySizeV2 = 7

	wideCount     = flagCount >> 1 // the least count that needs a varint
	reservedCount = 127            // never stored in the flags
	codePointMask = 1<<24 - 1
)

// node locates the parts of a node, all of which lie inside the file.
type node struct {
	value int // offset of the value, which ends at table; 0 if there is none
	table int // offset of the children's entries
	count int
}

func (t *Trie) value(n node) []byte { return t.data[n.value:n.table:n.table] }

// end returns the offset of the byte after n.
func (t *Trie) end(n node) int {
	if t.v2 {
		return n.table + n.count*entrySizeV2
	}
	return n.table + 4 + n.count*entrySizeV1
}

// node parses the node at an offset. It fails if that is not a whole node.
func (t *Trie) node(at int) (node, bool) {
	b := t.data
	if at < headerSize || at >= len(b) {
		return node{}, false
	}
	if !t.v2 {
		return nodeV1(b, at)
	}
	flags := b[at]
	n := node{table: at + 1, count: int(flags >> 1)}
	if flags >= flagCount {
		return wideNodeV2(b, at)
	}
	if flags&flagValue != 0 {
		if n.table >= len(b) || b[n.table] >= 0x80 {
			return bodyV2(b, n.table, flags, n.count)
		}
		n.value = n.table + 1
		n.table = n.value + int(b[n.table])
	}
	return n, n.table+n.count*entrySizeV2 <= len(b)
}

// nodeV1 leaves table at the count that precedes the entries.
func nodeV1(b []byte, at int) (node, bool) {
	if len(b)-at < 7 || b[at] > flagValue {
		return node{}, false
	}
	length := int(binary.LittleEndian.Uint16(b[at+1:]))
	n := node{table: at + 3 + length}
	if len(b)-n.table < 4 {
		return node{}, false
	}
	if b[at] == flagValue {
		n.value = at + 3
	} else if length != 0 {
		return node{}, false
	}
	count := binary.LittleEndian.Uint32(b[n.table:])
	n.count = int(count)
	return n, uint64(count)*entrySizeV1 <= uint64(len(b)-n.table-4)
}

// wideNodeV2 parses a node of 64 or more children.
func wideNodeV2(b []byte, at int) (node, bool) {
	flags := b[at]
	if count := int(flags >> 1); count != wideCount {
		n, ok := bodyV2(b, at+1, flags, count)
		return n, ok && count != reservedCount
	}
	if n, ok := bodyV2(b, at+1, flags, wideCount); ok && isInline64(b, at, n) {
		return n, true
	}
	count, size := binary.Uvarint(b[at+1:])
	if size <= 0 || count < wideCount || count > utf8.MaxRune {
		return node{}, false
	}
	return bodyV2(b, at+1+size, flags, int(count))
}

// bodyV2 parses what follows a node's count.
func bodyV2(b []byte, at int, flags byte, count int) (node, bool) {
	n := node{table: at, count: count}
	if flags&flagValue != 0 {
		length, size := binary.Uvarint(b[at:])
		if size <= 0 || length > uint64(len(b)-at-size) {
			return node{}, false
		}
		n.value = at + size
		n.table = n.value + int(length)
	}
	return n, count*entrySizeV2 <= len(b)-n.table
}

// isInline64 reports whether n, the node at an offset read as having exactly 64
// children, is sound. The original writer uses the same flags for that and for
// "a varint count follows", and only the rest of the node tells them apart.
func isInline64(b []byte, at int, n node) bool {
	if binary.LittleEndian.Uint32(b[n.table+3:]) != (wideCount-1)*entrySizeV2 {
		return false // the first child does not follow the table
	}
	if n.value != 0 && (n.value-at-1 != varintSize(n.table-n.value) || !utf8.Valid(b[n.value:n.table])) {
		return false
	}
	last := rune(-1)
	for i := range wideCount {
		r, target := entryV2(b, n.table+i*entrySizeV2)
		if r <= last || !utf8.ValidRune(r) || target < headerSize || target >= len(b) {
			return false
		}
		last = r
	}
	return true
}

func entryV1(b []byte, at int) (r rune, target int) {
	offset := min(binary.LittleEndian.Uint64(b[at+4:]), uint64(len(b)))
	return rune(binary.LittleEndian.Uint32(b[at:])), int(offset)
}

func entryV2(b []byte, at int) (r rune, target int) {
	e := b[at : at+entrySizeV2]
	return rune(binary.LittleEndian.Uint32(e) & codePointMask), at + entrySizeV2 + int(int32(binary.LittleEndian.Uint32(e[3:])))
}

// entryAt returns the offset of the entry for n's child i.
func (t *Trie) entryAt(n node, i int) int {
	n.count = i
	return t.end(n)
}

// child returns the code point and the offset, both unchecked, of n's child i.
func (t *Trie) child(n node, i int) (r rune, at int) {
	if t.v2 {
		return entryV2(t.data, t.entryAt(n, i))
	}
	return entryV1(t.data, t.entryAt(n, i))
}

// find returns the unchecked offset of n's child for r, or 0. n has children.
func (t *Trie) find(n node, r rune) int {
	b, at, size := t.data, n.table, entrySizeV2
	if !t.v2 {
		at, size = at+4, entrySizeV1
	}
	// Which half holds r is unpredictable, so the search has no branch on it.
	for count := n.count; count > 1; {
		half := count >> 1
		step := half * size
		probe := int(binary.LittleEndian.Uint32(b[at+step:at+step+4]) & codePointMask)
		at += step & ((probe - int(r) - 1) >> 31)
		count -= half
	}
	var found rune
	if t.v2 {
		found, at = entryV2(b, at)
	} else {
		found, at = entryV1(b, at)
	}
	if found != r {
		return 0
	}
	return at
}

// checkedNode parses a node and checks its value and its table.
func (t *Trie) checkedNode(at int) (node, error) {
	n, ok := t.node(at)
	if !ok {
		return node{}, damaged(at, "the node is malformed or runs past the end of the file (%d bytes)", len(t.data))
	}
	if n.value != 0 && !utf8.Valid(t.value(n)) {
		return node{}, damaged(n.value, "the value is not valid UTF-8")
	}
	last := rune(-1)
	for i := range n.count {
		r, target := t.child(n, i)
		switch {
		case !utf8.ValidRune(r):
			return node{}, damaged(t.entryAt(n, i), "%#x is not a Unicode character", uint32(r))
		case r <= last:
			return node{}, damaged(t.entryAt(n, i), "the child %U is out of order after %U", r, last)
		case target < headerSize || target >= len(t.data):
			return node{}, damaged(t.entryAt(n, i), "the child %U lies outside the file (%d bytes), which is cut short or damaged", r, len(t.data))
		}
		last = r
	}
	return n, nil
}
