package segment

import (
	"math"
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon"
)

// node is an entry of a candidate.
type node struct {
	entry         int32 // in the lexicon
	weight, class int16
}

// sieve spares kagome the entries of a candidate that can be on no best path: those that cost more
// than another of its entries between any two of its neighbours. That changes no answer, and such a
// test costs a fraction of a node of kagome's.
type sieve struct {
	lex *lexicon.Lexicon
	// nodes holds those of all the candidates, and last the sentence's edge.
	nodes    []node
	next     int                    // the first of the candidate that is next
	starting [maxPlaces + 2]int32   // by place: the first of nodes that starts there
	ending   [maxPlaces + 1][]int16 // by place: the classes of the nodes that end there, and have been kept
}

// load takes the candidates of a sentence that has so many places. They are in order of their starts.
func (s *sieve) load(candidates []lexicon.Candidate, places int) {
	nodes := s.nodes[:0]
	for i := range candidates {
		c := &candidates[i]
		for entry := c.Entry; entry < c.Entry+int32(c.Entries); entry++ {
			nodes = append(nodes, node{entry: entry, weight: int16(c.Extra) * lexicon.ExtraUnit})
		}
		s.starting[c.Start+1] = int32(len(nodes))
	}
	for i := range nodes { // in a loop of its own, so that the cache misses overlap
		n := &nodes[i]
		m := s.lex.Morphs[n.entry]
		n.class, n.weight = m.LeftID, int16(min(int(m.Weight)+int(n.weight), math.MaxInt16))
	}
	s.nodes, s.next = append(nodes, node{}), 0
	s.starting[places+1] = int32(len(s.nodes))
	for i := range s.ending[:places+1] {
		s.ending[i] = s.ending[i][:0]
	}
	s.ending[0] = append(s.ending[0], 0)
}

// appendKept adds to dst, in order, the nodes of c that may win. It takes each candidate in turn.
func (s *sieve) appendKept(dst []node, c *lexicon.Candidate) []node {
	own, first := s.nodes[s.next:][:c.Entries], len(dst)
	s.next += len(own)
	dst = append(dst, own[0])
	leader := first
	for _, n := range own[1:] {
		least, most := s.excess(n, dst[leader], c)
		if least > 0 {
			continue
		}
		if most < 0 {
			dst = slices.Delete(dst, leader, leader+1)
			leader = len(dst)
		}
		dst = append(dst, n)
	}
	for _, n := range dst[first:] {
		s.ending[c.End] = append(s.ending[c.End], n.class)
	}
	return dst
}

// excess returns the least and the most by which a path costs more with a than with b, two nodes of c.
func (s *sieve) excess(a, b node, c *lexicon.Candidate) (least, most int) {
	leastBefore, mostBefore := math.MaxInt32, math.MinInt32
	for _, class := range s.ending[c.Start] {
		d := s.lex.Connection(class, a.class) - s.lex.Connection(class, b.class)
		leastBefore, mostBefore = min(leastBefore, d), max(mostBefore, d)
	}
	leastAfter, mostAfter := math.MaxInt32, math.MinInt32
	for _, n := range s.nodes[s.starting[c.End]:s.starting[c.End+1]] {
		d := s.lex.Connection(a.class, n.class) - s.lex.Connection(b.class, n.class)
		leastAfter, mostAfter = min(leastAfter, d), max(mostAfter, d)
	}
	own := int(a.weight) - int(b.weight)
	return own + leastBefore + leastAfter, own + mostBefore + mostAfter
}
