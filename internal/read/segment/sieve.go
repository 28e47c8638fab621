package segment

import (
	"math"
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/model"
)

// arc is a node of one sentence. Its units are numbered from one, as the word before a cut has the first.
type arc struct {
	model.Node
	start, end uint8
}

// sieve spares kagome the entries of a candidate that can be on no best path: those that cost more
// than another of its entries between any two of its neighbours. That changes no answer, and such a
// test costs a fraction of a node of kagome's.
type sieve struct {
	lex      *lexicon.Lexicon
	arcs     []arc
	starting [256][]model.Node // by unit
	ending   [256][]int16      // by unit: the classes of the arcs that end there
}

// edge is the node after a sentence.
var edge = []model.Node{{}}

// sift returns the nodes that may win before the first separator of g, in order of their starts, and
// last one for the separator. The first is the entry after, unless that is zero. It also returns the rest of g.
func (s *sieve) sift(g graph, after int32) (arcs []arc, rest graph) {
	origin := g.candidates[0].Start - 1
	count, nodes, first := 0, 0, 0
	for ; ; count++ {
		c := &g.candidates[count]
		if count > 0 && c.Start != g.candidates[count-1].Start {
			first = nodes
		}
		unit := uint8(c.Start - origin)
		if s.ending[unit] = s.ending[unit][:0]; c.Entry == 0 {
			s.starting[unit] = edge
			break
		}
		nodes += int(c.Entries)
		s.starting[unit] = g.nodes[first:nodes]
	}
	r := &s.lex.Records[after]
	if arcs, s.ending[1] = s.arcs[:0], append(s.ending[1], r.Class); after != 0 {
		arcs = append(arcs, arc{model.Node{Entry: after, Class: r.Class, Cost: r.Cost}, 0, 1})
	}
	own := g.nodes
	for i := range g.candidates[:count] {
		c := &g.candidates[i]
		arcs, own = s.appendKept(arcs, own[:c.Entries], uint8(c.Start-origin), uint8(c.End-origin)), own[c.Entries:]
	}
	s.arcs = append(arcs, arc{start: uint8(g.candidates[count].Start - origin)})
	return s.arcs, graph{g.candidates[count+1:], own}
}

// appendKept adds to dst, in order, those of a candidate's nodes that may win.
func (s *sieve) appendKept(dst []arc, nodes []model.Node, start, end uint8) []arc {
	first, leader := len(dst), len(dst)
	dst = append(dst, arc{nodes[0], start, end})
	for _, n := range nodes[1:] {
		least, most := s.excess(n, dst[leader].Node, s.ending[start], s.starting[end])
		if least > 0 {
			continue
		}
		if most < 0 {
			dst = slices.Delete(dst, leader, leader+1)
			leader = len(dst)
		}
		dst = append(dst, arc{n, start, end})
	}
	for _, a := range dst[first:] {
		s.ending[end] = append(s.ending[end], a.Class)
	}
	return dst
}

// excess returns the least and the most by which a path costs more with a than with b, between some neighbours.
func (s *sieve) excess(a, b model.Node, before []int16, after []model.Node) (least, most int) {
	matrix, classes := s.lex.Matrix, len(s.lex.Grammar)
	leastBefore, mostBefore := math.MaxInt32, math.MinInt32
	for _, class := range before {
		d := int(matrix[int(class)+int(a.Class)*classes]) - int(matrix[int(class)+int(b.Class)*classes])
		leastBefore, mostBefore = min(leastBefore, d), max(mostBefore, d)
	}
	leastAfter, mostAfter := math.MaxInt32, math.MinInt32
	for _, n := range after {
		d := int(matrix[int(a.Class)+int(n.Class)*classes]) - int(matrix[int(b.Class)+int(n.Class)*classes])
		leastAfter, mostAfter = min(leastAfter, d), max(mostAfter, d)
	}
	own := int(a.Cost) - int(b.Cost)
	return own + leastBefore + leastAfter, own + mostBefore + mostAfter
}
