package trieff

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/bits"

	"github.com/jpserve/jpserve/formats/internal/wire"
	"github.com/jpserve/jpserve/jpnt"
)

const (
	// maxAlphabet is the most characters that are written as an alphabet. Nodes
	// grow with it, so other keys become digits of their bytes.
	maxAlphabet = 64
	// digitDegree gives the smallest files for Japanese keys.
	digitDegree = 4
	// defaultMaxSteps is what the format's own tool puts in place of 0.
	defaultMaxSteps = 20
)

// WriteDictionary writes entries, which may be in any order, as a file and its
// sidecar. The nodes are streamed: memory grows with the entries, not with the
// file. Duplicate keys and invalid UTF-8 are errors, found before any write.
//
// Addresses are as narrow as the entries allow, which leaves little room for
// additions. CreateDictionary makes a file that is meant to grow.
func WriteDictionary(trie, values io.Writer, entries []jpnt.Entry) error {
	entries, err := jpnt.Sorted(entries)
	if err != nil {
		return format.Wrap(err)
	}
	p, err := newPlan(entries)
	if err != nil {
		return format.Wrap(err)
	}
	if _, err := values.Write(p.values); err != nil {
		return format.Wrap(err)
	}
	return format.Wrap(p.write(trie))
}

// chain is the run of nodes that one key adds to those of the keys before it.
// In pre-order these are consecutive, so all addresses are known beforehand.
type chain struct {
	depth   int    // of its first node; the first key's chain starts at the root
	first   uint32 // the number of its first node
	step    uint32 // from the parent to its first node
	next    int    // the next chain whose depth is no greater
	address uint64 // of the key's value
}

type plan struct {
	layout
	entries []jpnt.Entry
	chains  []chain
	values  []byte // the sidecar
}

func newPlan(entries []jpnt.Entry) (*plan, error) {
	h := Header{Degree: digitDegree, AddressBytes: 1, DataBytes: 1}
	if alphabet := alphabetOf(entries); len(alphabet) > 0 {
		h.Degree, h.Alphabet = uint32(len(alphabet)), string(alphabet)
	}
	l, err := newLayout(h)
	if err != nil {
		return nil, err
	}
	p := &plan{layout: l, entries: entries, chains: make([]chain, len(entries))}
	text, err := p.placeNodes()
	if err != nil {
		return nil, err
	}
	p.AddressBytes = bytesFor(uint64(p.lastNode))
	p.DataBytes = bytesFor(p.placeValues())
	p.nodeSize = int64(p.Degree*p.AddressBytes + p.DataBytes)
	if p.MaxSteps == 0 {
		p.MaxSteps = defaultMaxSteps
	}
	return p, wire.CheckReadable(int(p.end())+len(p.values), text)
}

func bytesFor(v uint64) uint32 { return uint32(bits.Len64(v|1)+7) / 8 }

// alphabetOf returns the characters of the keys in order, or nil if they are too
// many or any takes two UTF-16 code units.
func alphabetOf(entries []jpnt.Entry) []rune {
	var used [math.MaxUint16 + 1]bool
	count := 0
	for _, e := range entries {
		for _, r := range e.Key {
			if r > math.MaxUint16 || !used[r] && count == maxAlphabet {
				return nil
			}
			if !used[r] {
				used[r] = true
				count++
			}
		}
	}
	var alphabet []rune
	for r := rune(0); len(alphabet) < count; r++ {
		if used[r] {
			alphabet = append(alphabet, r)
		}
	}
	return alphabet
}

// placeNodes numbers the nodes, and returns the text that a reader will charge.
func (p *plan) placeNodes() (text uint64, err error) {
	var (
		steps, previous []uint32
		nodes           uint64
	)
	for i, e := range p.entries {
		steps, _ = p.appendSteps(steps[:0], e.Key)
		c := &p.chains[i]
		if i == 0 {
			p.MinSteps = uint32(len(steps))
		} else {
			shared := 0
			for shared < len(previous) && steps[shared] == previous[shared] {
				shared++
			}
			c.depth, c.step, c.first = shared+1, steps[shared], uint32(nodes)
		}
		if nodes += uint64(len(steps) + 1 - c.depth); nodes-1 > math.MaxUint32 {
			return 0, fmt.Errorf("%w: the format holds at most 2^32 nodes", ErrLimit)
		}
		p.lastNode = uint32(nodes - 1)
		p.MinSteps, p.MaxSteps = min(p.MinSteps, uint32(len(steps))), max(p.MaxSteps, uint32(len(steps)))
		text += p.keyCost(len(steps)) + uint64(len(e.Value))
		steps, previous = previous, steps
	}
	for i := len(p.chains) - 1; i >= 0; i-- {
		next := i + 1
		for next < len(p.chains) && p.chains[next].depth > p.chains[i].depth {
			next = p.chains[next].next
		}
		p.chains[i].next = next
	}
	return text, nil
}

// placeValues builds the sidecar and returns the highest address in it.
func (p *plan) placeValues() (highest uint64) {
	addresses := make(map[string]uint64, len(p.entries)/2)
	for i, e := range p.entries {
		address, ok := addresses[e.Value]
		if !ok {
			address = uint64(len(p.values)) + 1
			addresses[e.Value], highest = address, address
			p.values = appendValue(p.values, e.Value)
		}
		p.chains[i].address = address
	}
	return highest
}

func (p *plan) write(out io.Writer) error {
	w := bufio.NewWriterSize(out, 256<<10)
	node := make([]byte, p.nodeSize)
	link := func(step, child uint32) { putUint(node[step*p.AddressBytes:][:p.AddressBytes], uint64(child)) }

	head := p.appendHead(nil)
	if len(p.entries) == 0 {
		head = append(head, node...)
	}
	if _, err := w.Write(head); err != nil {
		return err
	}
	var (
		steps []uint32
		forks []chain // the chains that leave this one, deepest first
	)
	for i, c := range p.chains {
		steps, _ = p.appendSteps(steps[:0], p.entries[i].Key)
		for j := i + 1; j < c.next; j = p.chains[j].next {
			forks = append(forks, p.chains[j])
		}
		for depth, number := c.depth, c.first; depth <= len(steps); depth, number = depth+1, number+1 {
			clear(node)
			if depth < len(steps) {
				link(steps[depth], number+1)
			} else {
				putUint(node[p.Degree*p.AddressBytes:], c.address)
			}
			for top := len(forks) - 1; top >= 0 && forks[top].depth == depth+1; top-- {
				link(forks[top].step, forks[top].first)
				forks = forks[:top]
			}
			if _, err := w.Write(node); err != nil {
				return err
			}
		}
	}
	return w.Flush()
}
