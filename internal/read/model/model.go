// Package model gives each node of the lattice its cost.
//
// The reader is one conditional random field. The weights of a word by itself and of two
// adjacent classes are the same in every sentence, so they are compiled into the lexicon.
// This package adds the weights of the word's surroundings.
package model

import (
	"math"
	"slices"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
)

// Nat is the cost that makes a path e times less likely.
const Nat = 1200

// Node is an entry of a candidate, with its cost in that place.
type Node struct {
	Entry       int32
	Class, Cost int16
}

// Scorer holds the scratch space of one goroutine.
type Scorer struct {
	Lexicon *lexicon.Lexicon
	Weights weights.Sketch
	// Explains says that [Scorer.Origins] is wanted.
	Explains bool
	// Relative says that only the order of the paths is wanted, so costs may leave out the weights that every path has.
	Relative bool
	Context

	view  view
	batch weights.Batch
	terms []term
}

// term says that a sum of the batch, which is that of a lemma, is to be added to the cost of a node.
type term struct {
	node      *Node
	lemma     uint32
	cost, sum int32
}

// AppendNodes adds the nodes of candidates, which are in s.Context, in their order.
func (s *Scorer) AppendNodes(dst []Node, candidates []lexicon.Candidate) []Node {
	first := len(dst)
	for i := range candidates {
		c := &candidates[i]
		for entry := c.Entry; entry < c.Entry+int32(c.Entries); entry++ {
			dst = append(dst, Node{Entry: entry})
		}
	}
	nodes, records := dst[first:], s.Lexicon.Records
	for i := range nodes { // in a loop of its own, so that the cache misses overlap
		r := &records[nodes[i].Entry]
		nodes[i].Class, nodes[i].Cost = r.Class, r.Cost
	}
	s.batch.Reset(s.Weights)
	s.terms = s.terms[:0]
	var reach uint16 // of the candidates so far
	for i := range candidates {
		c := &candidates[i]
		alone := s.Relative && reach <= c.Start && i+1 < len(candidates) && candidates[i+1].Start == c.End
		if (!alone || c.Entries > 1) && s.Look(c) {
			s.weigh(nodes[:c.Entries], alone)
		}
		nodes, reach = nodes[c.Entries:], max(reach, c.End)
	}
	sums := s.batch.Sums()
	for _, t := range s.terms {
		t.node.setCost(int(t.cost) + sums[t.sum])
	}
	return dst
}

func (n *Node) setCost(cost int) { n.Cost = int16(min(max(cost, math.MinInt16), math.MaxInt16)) }

// weigh adds the weights of their shapes to the nodes of the candidate in view, and asks for those of their
// lemmas, unless it has but one and is alone: taken by every path.
func (s *Scorer) weigh(nodes []Node, alone bool) {
	lex, earlier := s.Lexicon, len(s.terms)
	lemma := lex.Lemma(nodes[0].Entry)
	settled := alone && !slices.ContainsFunc(nodes[1:], func(n Node) bool { return lex.Lemma(n.Entry) != lemma })
	for i := range nodes {
		n := &nodes[i]
		r := &lex.Records[n.Entry]
		cost := int(n.Cost) + int(s.view.Extra)*lexicon.ExtraUnit + s.Weights.Row(s.Kind(r)).Sum(s.Shape()...)
		if settled || r.Traits&lexicon.Contextual == 0 {
			n.setCost(cost)
			continue
		}
		t := term{node: n, lemma: lex.Lemma(n.Entry), cost: int32(cost)}
		if k := slices.IndexFunc(s.terms[earlier:], func(o term) bool { return o.lemma == t.lemma }); k >= 0 {
			t.sum = s.terms[earlier+k].sum
		} else {
			t.sum = int32(s.batch.Add(t.lemma, s.Facts()))
		}
		s.terms = append(s.terms, t)
	}
}
