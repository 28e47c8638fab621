package triepack

import (
	"errors"
	"fmt"
)

// trieReader reads the trie. A leaf has no end mark, so its end field is kept at
// the end of the current subtree.
type trieReader struct {
	bitReader
	file *File
	last uint64 // where the latest symbol starts
}

func (f *File) trieReader() trieReader {
	return trieReader{bitReader: bitReader{data: f.data, pos: f.trie, end: f.store}, file: f}
}

func (r *trieReader) symbol() symbol {
	r.last = r.pos
	code := r.bits(r.file.codeBits)
	if r.err != nil || code >= uint64(len(r.file.symbols)) {
		return symInvalid
	}
	return r.file.symbols[code]
}

func (r *trieReader) unexpected(got symbol, want string) {
	r.failAt(r.last, fmt.Errorf("found %v where %s should be", got, want))
}

// valueIndex reads what follows END_VAL.
func (r *trieReader) valueIndex() uint64 {
	index := r.varint()
	if stored := len(r.file.slots); index >= uint64(stored) {
		r.failAt(r.last, fmt.Errorf("value index %d, but the store holds %d", index, stored))
	}
	return index
}

// children reads the count of a branch, whose first symbol s has been read.
func (r *trieReader) children(s symbol) uint64 {
	if s != symBranch {
		r.unexpected(s, "BRANCH")
	}
	n := r.varint()
	if n == 0 || n > 256 {
		r.failAt(r.last, fmt.Errorf("a branch with %d children", n))
	}
	return n
}

// enterChild narrows the reader to the next child of a branch that ends at end,
// and returns the child's first byte.
func (r *trieReader) enterChild(end uint64, isLast bool) byte {
	r.end = end
	if !isLast {
		if s := r.symbol(); s != symSkip {
			r.unexpected(s, "SKIP")
		}
		distance := r.varint()
		if distance > end-r.pos {
			r.failAt(r.last, fmt.Errorf("a skip of %d bits leaves its branch", distance))
			return 0
		}
		r.end = r.pos + distance
	}
	s := r.symbol()
	if !s.isByte() {
		r.unexpected(s, "a key byte")
	}
	return byte(s)
}

// Lookup finds a key by following skip pointers. It checks only the part of the
// trie that it passes through.
func (f *File) Lookup(key string) (v Value, ok bool, err error) {
	if f.trie == f.store {
		return nil, false, nil
	}
	r := f.trieReader()
	for r.err == nil {
		s := r.symbol()
		if s.isByte() {
			if key == "" || key[0] != byte(s) {
				return nil, false, nil
			}
			key = key[1:]
			continue
		}
		if s == symEnd && key == "" {
			return Null{}, true, nil
		}
		if s == symEndValue {
			if index := r.valueIndex(); key == "" && r.err == nil {
				return f.slotAt(index).value(), true, nil
			}
		}
		if s == symEnd || s == symEndValue {
			if r.pos == r.end {
				break
			}
			s = r.symbol()
		}
		if n := r.children(s); key == "" || !r.findChild(n, key[0]) {
			break
		}
		key = key[1:]
	}
	return nil, false, r.err
}

func (r *trieReader) findChild(children uint64, first byte) bool {
	for end := r.end; children > 0 && r.err == nil; children-- {
		if r.enterChild(end, children == 1) == first {
			return true
		}
		r.pos = r.end
	}
	return false
}

// branch is a node whose children are being walked.
type branch struct {
	end      uint64
	keyLen   int
	left     uint16 // children to come
	previous int16  // the first byte of the child before, or -1
}

// walk checks the trie and calls visit for each key in order. The key is valid
// during the call. It keeps its own stack, since a trie is as deep as its keys.
func (f *File) walk(visit func(key []byte, rank uint64) error) error {
	var (
		r     = f.trieReader()
		key   []byte
		stack []branch
		rank  uint64
	)
	for more := f.trie < f.store; more && r.err == nil; {
		s := r.symbol()
		for ; s.isByte(); s = r.symbol() {
			key = append(key, byte(s))
		}
		isLeaf := false
		if s == symEnd || s == symEndValue {
			if r.checkTerminal(s, rank); r.err != nil {
				break
			}
			if err := visit(key, rank); err != nil {
				r.failAt(r.last, err)
			}
			rank++
			if isLeaf = r.pos == r.end; !isLeaf {
				s = r.symbol()
			}
		}
		if !isLeaf {
			stack = append(stack, branch{end: r.end, keyLen: len(key), left: uint16(r.children(s)), previous: -1})
		}
		if more = len(stack) > 0; more {
			b := &stack[len(stack)-1]
			b.left--
			first := r.enterChild(b.end, b.left == 0)
			if int16(first) <= b.previous {
				r.failAt(r.last, errors.New("the children of a branch do not ascend"))
			}
			b.previous, key = int16(first), append(key[:b.keyLen], first)
			if b.left == 0 {
				stack = stack[:len(stack)-1]
			}
		}
	}
	if rank != f.keys {
		r.failAt(8*atKeys, fmt.Errorf("the header states %d keys, but the trie holds %d", f.keys, rank))
	}
	return r.err
}

// checkTerminal checks that the key which s ends owns the slot of its rank.
func (r *trieReader) checkTerminal(s symbol, rank uint64) {
	switch {
	case rank >= r.file.keys:
		r.failAt(r.last, fmt.Errorf("more keys than the %d that the header states", r.file.keys))
	case s == symEndValue:
		if index := r.valueIndex(); index != rank {
			r.failAt(r.last, fmt.Errorf("key %d points to value %d", rank, index))
		}
	case r.file.slotAt(rank).tag != tagNull:
		r.failAt(r.last, fmt.Errorf("key %d ends in END, but the store has a value for it", rank))
	}
}
