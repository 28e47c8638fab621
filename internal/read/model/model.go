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
	Context

	view   view
	batch  weights.Batch
	terms  []term
	lemmas []uint32 // of the last terms, which are those of the candidate in view
}

// term says what is to be added to the cost of a node: its candidate's extra cost, and two sums of the batch.
type term struct{ node, extra, shape, own int32 }

// AppendNodes adds the nodes of candidates, which are in s.Context, in their order.
func (s *Scorer) AppendNodes(dst []Node, candidates []lexicon.Candidate) []Node {
	first := len(dst)
	for i := range candidates {
		c := &candidates[i]
		for entry := c.Entry; entry < c.Entry+int32(c.Entries); entry++ {
			dst = append(dst, Node{Entry: entry})
		}
	}
	nodes := dst[first:]
	for i := range nodes { // in a loop of its own, so that the cache misses overlap
		r := &s.Lexicon.Records[nodes[i].Entry]
		nodes[i].Class, nodes[i].Cost = r.Class, r.Cost
	}
	s.batch.Reset(s.Weights)
	s.terms, first = s.terms[:0], 0
	for i := range candidates {
		c := &candidates[i]
		if s.Look(c) {
			s.addTerms(c, first)
		}
		first += int(c.Entries)
	}
	sums := s.batch.Sums()
	for _, t := range s.terms {
		n := &nodes[t.node]
		n.Cost = int16(min(max(int(n.Cost)+int(t.extra)+sums[t.shape]+sums[t.own], math.MinInt16), math.MaxInt16))
	}
	return dst
}

// addTerms asks for the weights of the surroundings of c, which is in view and has the nodes from first on.
func (s *Scorer) addTerms(c *lexicon.Candidate, first int) {
	lex, earlier := s.Lexicon, len(s.terms)
	s.lemmas = s.lemmas[:0]
	for i := range int32(c.Entries) {
		r, lemma := &lex.Records[c.Entry+i], uint32(0)
		t := term{node: int32(first) + i, extra: int32(c.Extra) * lexicon.ExtraUnit, shape: int32(s.batch.Add(s.Kind(r), s.Shape()))}
		if r.Traits&lexicon.Contextual != 0 {
			lemma = lex.Lemma(c.Entry + i)
			if k := slices.Index(s.lemmas, lemma); k >= 0 {
				t.own = s.terms[earlier+k].own
			} else {
				t.own = int32(s.batch.Add(lemma, s.Facts()))
			}
		}
		s.terms, s.lemmas = append(s.terms, t), append(s.lemmas, lemma)
	}
}
