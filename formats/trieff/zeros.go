package trieff

import (
	"bytes"
	"errors"
	"fmt"
)

// A crash can leave the end of a file as zeros, and the format has no checksum. Blank nodes and
// empty values are valid, so this file tells such an end from what editing in place leaves.

var errZeroed = errors.New("the rest is zeros, as a crash leaves a file, and entries are lost")

// unlinked counts the nodes that have no parent among the blank ones that the trie ends with.
// Deleting leaves none. An addition that was cut short leaves the last few, at most a key's steps.
func (m *image) unlinked(seen nodeSet) (count int64, err error) {
	first := m.nodes()
	for first > 1 && isZero(m.data[m.nodeAt(uint32(first-1)):][:m.nodeSize]) {
		first--
	}
	for node := first; node < m.nodes(); node++ {
		linked := seen.has(uint32(node))
		if !linked {
			count++
		}
		if linked && count > 0 || count > int64(m.MaxSteps) {
			return 0, format.At(int(m.nodeAt(uint32(first))), fmt.Errorf("from node %d of %d %w", first, m.nodes(), errZeroed))
		}
	}
	return count, nil
}

// Interrupted reports whether a valid file ends as one does whose last addition was cut short.
// The loss of its last few nodes looks the same.
func Interrupted(trie []byte) bool {
	m, err := load(trie)
	if err != nil || !isZero(m.data[m.nodeAt(m.lastNode):m.end()]) {
		return false
	}
	return m.walk(func([]uint32, []byte) error { return nil }) == nil && m.interrupted
}

// zeroTail follows the values in the zeros that a sidecar ends with. Each marker that was added
// is one zero, whereas values that have become zeros are markers with gaps between them.
type zeroTail struct {
	start, size int64
	markers     map[int64]bool
	cut         bool // a value with text reaches into it
}

func zeroTailOf(values []byte) zeroTail {
	start := len(bytes.TrimRight(values, "\x00"))
	return zeroTail{start: int64(start), size: int64(len(values) - start), markers: map[int64]bool{}}
}

func (z *zeroTail) note(start, end int64) {
	switch {
	case end <= z.start:
	case start < end:
		z.cut = true
	default:
		z.markers[start] = true
	}
}

func (z *zeroTail) check() error {
	const shortest, shortestValue = 16, 3 // bytes
	if n := int64(len(z.markers)); z.size >= shortest && n*shortestValue <= z.size && (n > 1 || n == 1 && z.cut) {
		return format.Wrap(fmt.Errorf("from byte %d of the sidecar %w", z.start, errZeroed))
	}
	return nil
}
