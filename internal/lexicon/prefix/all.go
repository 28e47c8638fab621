package prefix

import "slices"

// MaxChars is the most characters that a [Lister] takes at once.
const MaxChars = windowSize - 1

// Found is a key among some characters, in an index whose values are all eight bytes long.
type Found struct {
	Value      uint64 // in the machine's byte order
	Start, End uint16
}

// Lister finds all the keys in some characters. It is the scratch space of one goroutine.
type Lister struct{ walker }

// Append adds every key that chars has to dst, the shorter first. A NUL is in none.
func (l *Lister) Append(dst []Found, ix *Index, chars []uint16) []Found {
	for i, r := range chars {
		l.chars[i] = charOf(rune(r))
	}
	l.chars[len(chars)] = charOf(0)
	l.begin(ix.nodes, uint32(len(chars)))
	first := len(dst)
	dst = appendHits(dst, l.valued(uint32(len(chars))), 1)
	for depth := uint32(1); l.alive > 0; depth++ {
		dst = appendHits(dst, l.step(ix.nodes, depth), uint16(depth+1))
	}
	found, nodes := dst[first:], ix.nodes
	for i := range found {
		found[i].Value = node(found[i].Value).number(nodes)
	}
	return dst
}

// appendHits adds keys of one length, with their nodes in place of their values.
func appendHits(dst []Found, hits []node, length uint16) []Found {
	dst = slices.Grow(dst, len(hits))
	added := dst[len(dst):][:len(hits)]
	for i, n := range hits {
		added[i] = Found{uint64(n), uint16(n), uint16(n) + length}
	}
	return dst[:len(dst)+len(hits)]
}
