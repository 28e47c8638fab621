package trainreading

import (
	"math"
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// cheapest returns the cost of the best path through the nodes that are allowed, and their indexes.
func (g *graph) cheapest(lex *lexicon.Lexicon, allowed func(node) bool) (cost int, path []int) {
	ends, costs, prev := make([][]int, len(g.starts)), make([]int, len(g.nodes)), make([]int, len(g.nodes))
	reach := func(unit int, class int16) (least, from int) {
		if unit == 0 {
			return lex.Connection(0, class), -1
		}
		least, from = math.MaxInt32, -1
		for _, i := range ends[unit] {
			if c := costs[i] + lex.Connection(lex.Morphs[g.nodes[i].entry].RightID, class); c < least {
				least, from = c, i
			}
		}
		return least, from
	}
	for i, n := range g.nodes {
		if m := lex.Morphs[n.entry]; allowed(n) {
			costs[i], prev[i] = reach(int(n.start), m.LeftID)
			costs[i], ends[n.end] = costs[i]+int(m.Weight)+int(n.extra), append(ends[n.end], i)
		}
	}
	cost, last := reach(len(ends)-1, 0)
	for ; last >= 0; last = prev[last] {
		path = append(path, last)
	}
	return cost, path
}

// keepGrammar narrows the label to the words in hiragana that lex itself would choose. Any
// division of those reads alike, so nothing else stops training from drifting to そ|の, or from
// taking the particle で for the copula; and the accent depends on them.
func (g *graph) keepGrammar(lex *lexicon.Lexicon) {
	_, path := g.cheapest(lex, func(n node) bool { return n.good })
	for i, n := range g.nodes {
		span := g.span(n)
		if len(path) > 0 && !slices.Contains(path, i) && cjk.AllHiragana(g.text[span.Start:span.End]) {
			g.nodes[i].good = false
		}
	}
}
