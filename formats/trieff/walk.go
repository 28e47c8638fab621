package trieff

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// image is a whole file in memory.
type image struct {
	layout
	data        []byte
	interrupted bool // as the last walk found; see [Interrupted]
}

func load(data []byte) (*image, error) {
	l, err := readLayout(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	return &image{layout: l, data: data}, nil
}

// Verify checks all of a .trieff file, without its sidecar. ReadDictionary
// checks the two together.
func Verify(trie []byte) error {
	m, err := load(trie)
	if err != nil {
		return err
	}
	_, err = m.count()
	return err
}

// count checks the trie and returns its number of keys. It spells none, so that
// shared prefixes which expand beyond the limit cost nothing to refuse.
func (m *image) count() (keys int, err error) {
	text := &wire.NewBudget(len(m.data)).Text
	err = m.walk(func(steps []uint32, _ []byte) error {
		keys++
		return text.Spend(m.keyCost(len(steps)))
	})
	return keys, err
}

// nodeSet is a set of node numbers.
type nodeSet []uint64

func (s nodeSet) has(node uint32) bool { return s[node/64]>>(node%64)&1 != 0 }
func (s nodeSet) add(node uint32)      { s[node/64] |= 1 << (node % 64) }

// walk checks the trie and calls visit, in pre-order, for each node with data.
// It keeps its own stack, since a trie is as deep as its keys.
func (m *image) walk(visit func(steps []uint32, data []byte) error) error {
	var (
		seen        = make(nodeSet, m.lastNode/64+1)
		path, steps []uint32 // the ancestors of node, and the step taken from each
		node, next  uint32
	)
	seen.add(0)
	if err := m.enter(0, nil, visit); err != nil {
		return err
	}
	for {
		step, address := m.nextChild(node, next)
		if address == 0 {
			top := len(path) - 1
			if top < 0 {
				return m.checkUnreached(seen)
			}
			node, next = path[top], steps[top]+1
			path, steps = path[:top], steps[:top]
			continue
		}
		switch at := m.childAt(node, step); {
		case address > uint64(m.lastNode):
			return m.errNoSuchNode(at, address)
		case seen.has(uint32(address)):
			return format.At(int(at), fmt.Errorf("node %d has two parents, or is its own ancestor", address))
		case m.slots != nil && m.steps[m.slots[step]] != step:
			return format.At(int(at), errors.New("a child is under a repeated character of the alphabet, where no query finds it"))
		}
		path, steps = append(path, node), append(steps, step)
		node, next = uint32(address), 0
		seen.add(node)
		if err := m.enter(node, steps, visit); err != nil {
			return err
		}
	}
}

// nextChild returns the first child of node from step on; address 0 means none.
func (m *image) nextChild(node, step uint32) (uint32, uint64) {
	rest := m.data[m.childAt(node, step):m.dataAt(node)]
	for i, c := range rest {
		if c != 0 {
			skipped := uint32(i) / m.AddressBytes
			return step + skipped, getUint(rest[i : (skipped+1)*m.AddressBytes])
		}
	}
	return 0, 0
}

func (m *image) enter(node uint32, steps []uint32, visit func([]uint32, []byte) error) error {
	at := m.dataAt(node)
	data := m.data[at:][:m.DataBytes]
	if isZero(data) {
		return nil
	}
	if !m.allowsLength(len(steps)) {
		return format.At(int(at), fmt.Errorf("a key has %d steps, but the head allows %d to %d", len(steps), m.MinSteps, m.MaxSteps))
	}
	return format.At(int(at), visit(steps, data))
}

// checkUnreached checks that nodes without a parent, spare ones included, are
// blank. One that is not holds keys that a damaged address has cut off.
func (m *image) checkUnreached(seen nodeSet) error {
	for node, at := int64(0), m.nodeAt(0); at < int64(len(m.data)); node, at = node+1, at+m.nodeSize {
		if (node >= m.nodes() || !seen.has(uint32(node))) && !isZero(m.data[at:at+m.nodeSize]) {
			return format.At(int(at), fmt.Errorf("node %d is not blank, yet no path leads to it", node))
		}
	}
	unlinked, err := m.unlinked(seen)
	m.interrupted = unlinked > 0
	return err
}
