package segment

import (
	"math"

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
		start, end, kept := uint8(c.Start-origin), uint8(c.End-origin), own[:c.Entries]
		if own = own[c.Entries:]; len(kept) > 1 {
			kept = s.undominated(kept, s.ending[start], s.starting[end])
		}
		for _, n := range kept {
			arcs = append(arcs, arc{})
			a := &arcs[len(arcs)-1]
			a.Node, a.start, a.end = n, start, end
			s.ending[end] = append(s.ending[end], n.Class)
		}
	}
	s.arcs = append(arcs, arc{start: uint8(g.candidates[count].Start - origin)})
	return s.arcs, graph{g.candidates[count+1:], own}
}

// undominated moves to the front, and returns, those of a candidate's nodes that may win between some neighbours.
func (s *sieve) undominated(nodes []model.Node, before []int16, after []model.Node) []model.Node {
	kept, leader := 1, 0
	for i := 1; i < len(nodes); i++ {
		least, most := s.excess(&nodes[i], &nodes[leader], before, after)
		if least > 0 {
			continue
		}
		if most < 0 {
			copy(nodes[leader:], nodes[leader+1:kept])
			kept--
			leader = kept
		}
		nodes[kept] = nodes[i]
		kept++
	}
	return nodes[:kept]
}

// excess returns the least and the most by which a path costs more with a than with b, between some neighbours.
func (s *sieve) excess(a, b *model.Node, before []int16, after []model.Node) (least, most int) {
	own := int(a.Cost) - int(b.Cost)
	if a.Class == b.Class {
		return own, own
	}
	matrix, classes, classA, classB := s.lex.Matrix, len(s.lex.Grammar), int(a.Class), int(b.Class)
	leastBefore, mostBefore := math.MaxInt32, math.MinInt32
	rowA, rowB := classA*classes, classB*classes
	for _, class := range before {
		d := int(matrix[rowA+int(class)]) - int(matrix[rowB+int(class)])
		leastBefore, mostBefore = min(leastBefore, d), max(mostBefore, d)
	}
	leastBefore, mostBefore = leastBefore+own, mostBefore+own
	leastAfter, mostAfter := math.MaxInt32, math.MinInt32
	for i := range after {
		row := int(after[i].Class) * classes
		d := int(matrix[row+classA]) - int(matrix[row+classB])
		leastAfter, mostAfter = min(leastAfter, d), max(mostAfter, d)
	}
	return leastBefore + leastAfter, mostBefore + mostAfter
}
