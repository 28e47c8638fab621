package prefix

import (
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Scanner divides text into its longest keys, or lists all its keys. It is the scratch space of one goroutine.
//
// It finds the longest key at every character, and only then picks out those that follow
// one another. That is nearly twice the steps, in a fraction of the time.
type Scanner struct {
	walker
	offsets [windowSize]uint16 // of the characters in the text
	starts  uint32             // of them, those that were loaded
	// best holds the node of the longest key that starts at each character, with
	// the number of the character after the key in place of its own.
	best [windowSize]node
}

// Scan returns the first matches of text, which is valid UTF-8: at least one, unless
// text is empty. They cover it without gaps, and are valid until the next call.
// Of keys of one length, that of the later index wins. There are at most [MaxLayers].
func (s *Scanner) Scan(text string, layers ...*Index) []Match {
	starts, nodes := s.decode(text), layers[0].nodes
	s.begin(nodes, starts)
	s.keep(s.hits[:starts], 1)
	for depth := uint32(1); s.alive > 0; depth++ {
		s.keep(s.step(nodes, depth), depth+1)
	}
	for layer := 1; layer < len(layers); layer++ {
		nodes = layers[layer].nodes
		s.begin(nodes, starts)
		s.overlay(s.hits[:starts], 1, layer)
		for depth := uint32(1); s.alive > 0; depth++ {
			s.overlay(s.step(nodes, depth), depth+1, layer)
		}
	}
	return s.chain(starts)
}

// Key is a match, and where it starts in the text.
type Key struct {
	Match
	Start int
}

// Load takes the first characters of text, which is valid UTF-8, for AppendKeys. It returns their size.
func (s *Scanner) Load(text string) (size int) {
	s.starts = s.decode(text)
	return int(s.offsets[s.starts])
}

// AppendKeys adds every key that starts among the characters of the last Load, the shorter first.
func (s *Scanner) AppendKeys(dst []Key, ix *Index) []Key {
	s.begin(ix.nodes, s.starts)
	dst = s.appendKeys(dst, s.valued(s.starts), 1)
	for depth := uint32(1); s.alive > 0; depth++ {
		dst = s.appendKeys(dst, s.step(ix.nodes, depth), depth+1)
	}
	return dst
}

func (s *Scanner) appendKeys(dst []Key, hits []node, length uint32) []Key {
	for _, n := range hits {
		start, end := s.offsets[n&inWindow], s.offsets[(uint32(n)+length)&inWindow]
		dst = append(dst, Key{n&^runeMask | node(end-start), int(start)})
	}
	return dst
}

// MaxLayers is the most indexes that one scan takes.
const MaxLayers = 256

// classBits hold the layer in a match, which has no use for classes.
const classBits = 0xFF << classShift

// overlay is like keep, for those of hits that have values and are no shorter than the best.
func (s *Scanner) overlay(hits []node, length uint32, layer int) {
	for _, n := range hits {
		best, match := s.best[n&inWindow], n&^classBits+node(layer)<<classShift+node(length)
		reach := (uint32(match) & inWindow) * n.valued()
		if reach >= uint32(best)&inWindow {
			best = match
		}
		s.best[n&inWindow] = best
	}
}

// keep makes hits, which have one length, the best at their starts.
func (s *Scanner) keep(hits []node, length uint32) {
	for _, n := range hits {
		s.best[n&inWindow] = n&^classBits + node(length)
	}
}

// decode fills the window, and returns the number of characters at which a match may start:
// a key that starts later might go on beyond it.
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
