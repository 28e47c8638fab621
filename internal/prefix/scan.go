package prefix

import (
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/cjk"
)

// A scan decodes at most windowSize characters, and finds the keys that start before the last maxKey.
const (
	windowSize = 2048
	inWindow   = windowSize - 1 // as a mask, it spares a check of bounds
)

// Scanner divides text into its longest keys. It is the scratch space of one goroutine.
//
// One match after another would wait for memory at each step, and guess wrongly
// where each key ends. A scanner instead walks down the index from every character
// in step, without branching on what it finds, and only then picks out the matches
// that follow one another. That is twice the steps in a fraction of the time.
type Scanner struct {
	chars   [windowSize]char
	offsets [windowSize]uint16 // in the text
	// best holds the node of the longest key that starts at each character, with
	// the number of the character after the key in place of its own.
	best    [windowSize]node
	walks   [windowSize]walk
	homes   [windowSize]node
	touched byte
}

// char is a character, above which is the number of its class's bit in a node.
type char uint32

const (
	charClassShift = 24
	charMask       = 1<<charClassShift - 1
)

func charOf(r rune) char { return char(r) | char(class(r))<<charClassShift }

// walk has come from the character start to parent, whose child may be the character at.
type walk struct {
	parent    node
	start, at uint32
}

// Scan returns the first matches of text, which is valid UTF-8: at least one, unless
// text is empty. They cover it without gaps, and are valid until the next call.
func (s *Scanner) Scan(ix *Index, text string) []Match {
	starts := s.decode(text)
	for alive := s.start(ix.nodes, starts); alive > 0; {
		s.fetch(ix.nodes, alive)
		alive = s.step(ix.nodes, alive)
	}
	matches := s.chain(starts)
	s.touched += touch(ix.bytes, matches)
	return matches
}

// touch reads the values of matches, which are wanted next, so that their misses overlap.
func touch(image []byte, matches []Match) (sum byte) {
	for _, m := range matches {
		start := int(m>>tableShift)*nodeSize - m.ValueLen()
		sum += image[start+Padding-1] + image[start]
	}
	return sum
}

// decode fills the window, and returns the number of characters at which a match may start.
func (s *Scanner) decode(text string) (starts uint32) {
	n, at := uint32(0), 0
	for ; n < windowSize-1 && at < len(text); n++ {
		s.offsets[n] = uint16(at)
		if cjk.Starts(text[at]) {
			s.chars[n], at = charOf(cjk.At(text, at)), at+cjk.Size
		} else {
			r, size := utf8.DecodeRuneInString(text[at:])
			s.chars[n], at = charOf(r), at+size
		}
	}
	s.chars[n&inWindow], s.offsets[n&inWindow] = charOf(0), uint16(at) // no key holds a NUL
	if at < len(text) {
		return n - maxKey
	}
	return n
}

// leadsTo is 1 if n may have c for a child, and otherwise 0.
func (n node) leadsTo(c char) uint32 { return uint32(n>>(c>>charClassShift&63)) & 1 }

// only returns n if it is the node of r, and otherwise zero, without a branch.
func (n node) only(r uint32) node { return n & node((int64(uint32(n)&runeMask^r)-1)>>63) }

// start takes the first step from each character, and returns the number of walks that go on.
func (s *Scanner) start(nodes []node, starts uint32) (alive uint32) {
	root := (*[rootSize]node)(nodes)
	for i := range starts {
		r := uint32(s.chars[i&inWindow]) & charMask
		n := root[uint16(r)]
		if n.displaces(r) {
			n = search(root[:], r)
		}
		n = n.only(r)
		s.best[i&inWindow] = n&^runeMask | node(i+1)
		s.walks[alive&inWindow] = walk{n, i, i + 1}
		alive += n.leadsTo(s.chars[(i+1)&inWindow])
	}
	return alive
}

// fetch sets s.homes to the slot in which each of the first walks looks first.
func (s *Scanner) fetch(nodes []node, walks uint32) {
	homes := s.homes[:walks]
	for i := range homes {
		w := &s.walks[i&inWindow]
		first, mask := w.parent.table()
		homes[i] = node(first + uint32(s.chars[w.at&inWindow])&mask)
	}
	// The shorter this loop, the more of its misses the processor has under way at once.
	for i, slot := range homes {
		homes[i] = nodes[slot]
	}
}

// step takes the first walks one character on, and returns the number that go on.
func (s *Scanner) step(nodes []node, walks uint32) (alive uint32) {
	for i := range walks {
		n, w := s.homes[i&inWindow], &s.walks[i&inWindow]
		start, at := w.start, w.at
		r := uint32(s.chars[at&inWindow]) & charMask
		if n.displaces(r) {
			first, mask := w.parent.table()
			n = search(nodes[first:][:mask+1], r)
		}
		n = n.only(r)
		// What has no value is written to the last place, where no match starts.
		valueless := uint32((int64(n&(lengthMask<<lengthShift)) - 1) >> 63)
		s.best[(start|valueless)&inWindow] = n&^runeMask | node(at+1)
		s.walks[alive&inWindow] = walk{n, start, at + 1}
		alive += n.leadsTo(s.chars[(at+1)&inWindow])
	}
	return alive
}

// chain returns the matches that follow one another from the first character, in the memory of s.best.
func (s *Scanner) chain(starts uint32) []Match {
	found := 0
	for i := uint32(0); i < starts; found++ {
		n := s.best[i&inWindow]
		next := uint32(n) & inWindow
		s.best[found&inWindow] = n&^runeMask | node(s.offsets[next]-s.offsets[i&inWindow])
		i = next
	}
	return s.best[:found]
}
