package prefix

// A walker holds at most windowSize characters, with the NUL that ends them.
const (
	windowSize = 2048
	inWindow   = windowSize - 1 // as a mask, it spares a check of bounds
)

// walker finds the keys that start at each of some characters.
//
// One search after another would wait for memory at each step, and guess wrongly where
// each key ends. A walker goes down the index from every character in step, without
// branching on what it finds, so that the cache misses overlap.
type walker struct {
	chars [windowSize]char
	// These nodes have the number of the character that their key starts at in place of their own.
	walks [windowSize]node // that may have the next character for a child
	hits  [windowSize]node // that have values
	alive uint32           // walks
}

// char is a character, above which is the number of its class's bit in a node.
type char uint32

const (
	charClassShift = 24
	charMask       = 1<<charClassShift - 1
)

func charOf(r rune) char { return char(r) | char(class(r))<<charClassShift }

// leadsTo is 1 if n may have c for a child, and otherwise 0.
func (n node) leadsTo(c char) uint32 { return uint32(n>>(c>>charClassShift&63)) & 1 }

// valued is 1 if n has a value, and otherwise 0.
func (n node) valued() uint32 { return -uint32(n&(lengthMask<<lengthShift)) >> 31 }

// from returns n if it is the node of r, and otherwise zero, with start for its character.
func (n node) from(r, start uint32) node {
	return n&^runeMask&node((int64(uint32(n)&runeMask^r)-1)>>63) | node(start)
}

// begin takes the first step from each of the first characters, and sets w.hits to
// the node of every one of them, with a value or not.
func (w *walker) begin(nodes []node, starts uint32) {
	root, alive := (*[rootSize]node)(nodes), uint32(0)
	for i := range starts {
		r := uint32(w.chars[i&inWindow]) & charMask
		n := root[uint16(r)]
		if n.displaces(r) {
			n = search(root[:], r)
		}
		n = n.from(r, i)
		w.hits[i&inWindow], w.walks[alive&inWindow] = n, n
		alive += n.leadsTo(w.chars[(i+1)&inWindow])
	}
	w.alive = alive
}

// valued returns the hits of begin that have values.
func (w *walker) valued(starts uint32) []node {
	hits := uint32(0)
	for _, n := range w.hits[:starts] {
		w.hits[hits&inWindow] = n
		hits += n.valued()
	}
	return w.hits[:hits]
}

// step takes the walks, which have read depth characters, one character on. It returns the hits.
func (w *walker) step(nodes []node, depth uint32) []node {
	homes := w.hits[:w.alive]
	for i := range homes {
		parent := w.walks[i&inWindow]
		first, mask := parent.table()
		homes[i] = node(first + uint32(w.chars[(uint32(parent)+depth)&inWindow])&mask)
	}
	// The shorter this loop, the more of its misses the processor has under way at once.
	for i, slot := range homes {
		homes[i] = nodes[slot]
	}
	var alive, hits uint32
	for i := range w.alive {
		n, parent := w.hits[i&inWindow], w.walks[i&inWindow]
		start := uint32(parent) & inWindow
		r := uint32(w.chars[(start+depth)&inWindow]) & charMask
		if n.displaces(r) {
			first, mask := parent.table()
			n = search(nodes[first:][:mask+1], r)
		}
		n = n.from(r, start)
		w.hits[hits&inWindow], w.walks[alive&inWindow] = n, n
		hits, alive = hits+n.valued(), alive+n.leadsTo(w.chars[(start+depth+1)&inWindow])
	}
	w.alive = alive
	return w.hits[:hits]
}
