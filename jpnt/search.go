package jpnt

import (
	"iter"
	"sync/atomic"
	"unicode/utf8"
)

// index stands in for binary search at wide nodes, for characters of the BMP.
type index struct {
	first [1 << 16]uint32 // offsets of the root's children
	// recent holds steps that searches have taken: the offset of a node's table,
	// then that of the child or 0. A slot is a hash of the first plus the
	// character, so the character need not be stored.
	recent [1 << 16]atomic.Uint64
}

// next follows s from n, the node of s[:i], to the next node that ends a key,
// and returns it with the key's length. The length is 0 if there is none.
func (t *Trie) next(n node, s string, i int) (node, int) {
	for n.count > 0 && i < len(s) {
		r, size := rune(s[i]), 1
		if r >= utf8.RuneSelf {
			// Kana and kanji: three bytes, with a lead that rules out overlong forms and surrogates.
			if r >= 0xE1 && r <= 0xEC && i+2 < len(s) && s[i+1]&0xC0 == 0x80 && s[i+2]&0xC0 == 0x80 {
				r, size = r&0x0F<<12|rune(s[i+1]&0x3F)<<6|rune(s[i+2]&0x3F), 3
			} else if r, size = utf8.DecodeRuneInString(s[i:]); size == 1 {
				break
			}
		}
		var at int
		switch {
		case t.index == nil || r > 0xFFFF || i > 0 && n.count < minRememberedChildren:
			at = t.find(n, r)
		case i == 0:
			at = int(t.index.first[uint16(r)])
		default:
			slot := &t.index.recent[uint16(uint32(n.table)*0x9E3779B1>>16)+uint16(r)]
			if step := slot.Load(); step>>32 == uint64(n.table) {
				at = int(uint32(step))
			} else if at = t.find(n, r); at >= 0 && at < len(t.data) {
				slot.Store(uint64(n.table)<<32 | uint64(at))
			}
		}
		if at == 0 {
			break
		}
		var ok bool
		if n, ok = t.node(at); !ok {
			break
		}
		i += size
		if n.value != 0 {
			return n, i
		}
	}
	return node{}, 0
}

// Lookup returns the value of key, which is empty for a word marker.
func (t *Trie) Lookup(key string) (value []byte, ok bool) {
	n := t.root
	for i := 0; i < len(key); {
		if n, i = t.next(n, key, i); i == 0 {
			return nil, false
		}
	}
	if n.value == 0 {
		return nil, false
	}
	return t.value(n), true
}

// Longest finds the longest key that s starts with; it is n bytes long. The
// value is empty for a word marker. The empty key never matches.
func (t *Trie) Longest(s string) (value []byte, n int, ok bool) {
	var best node
	for at, i := t.next(t.root, s, 0); i > 0; at, i = t.next(at, s, i) {
		best, n = at, i
		if at.count == 0 {
			break
		}
	}
	if n == 0 {
		return nil, 0, false
	}
	return t.value(best), n, true
}

// Match is like Longest, but tells markers from values in one descent. It
// returns the value and length in bytes of the longest key that has a value,
// and the length of the longest key of either kind. A length of 0 is no match.
func (t *Trie) Match(s string) (value []byte, valueKeyLen, keyLen int) {
	var best node
	for at, i := t.next(t.root, s, 0); i > 0; at, i = t.next(at, s, i) {
		keyLen = i
		if at.value < at.table {
			best, valueKeyLen = at, i
		}
		if at.count == 0 {
			break
		}
	}
	return t.value(best), valueKeyLen, keyLen
}

// Prefixes yields the length in bytes and the value of each key that s starts
// with, shortest first. The empty key never matches.
func (t *Trie) Prefixes(s string) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for at, i := t.next(t.root, s, 0); i > 0; at, i = t.next(at, s, i) {
			if !yield(i, t.value(at)) {
				return
			}
		}
	}
}
