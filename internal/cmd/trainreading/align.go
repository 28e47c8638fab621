package trainreading

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// edge leads from one place in the text and the label to another. It is a node,
// or else a unit that is passed over at a cost: a number, or a word that the
// lexicon lacks.
type edge struct {
	from, to int
	node     int // -1 for none
	cost     int
}

// align marks the nodes of the paths that miss the label least, and reports whether there are any. A path may be
// beam units behind another at a place. Where the best passes a unit over, the label says nothing, and all nodes there are good.
func (g *grapher) align(beam int) bool {
	units, width := len(g.starts)-1, len(g.label)+1
	cost := slices.Repeat([]int{math.MaxInt32}, (units+1)*width)
	cost[0], g.edges = 0, g.edges[:0]
	add := func(e edge) {
		if c := cost[e.from] + e.cost; c <= cost[e.to] {
			cost[e.to], g.edges = c, append(g.edges, e)
		}
	}
	for unit, first := 0, 0; unit < units; unit++ {
		end := first
		for end < len(g.nodes) && int(g.nodes[end].Start) == unit {
			end++
		}
		limit, most := min(slices.Min(cost[unit*width:][:width])+beam, math.MaxInt16), 4
		if at := int(g.starts[unit]); at < len(g.text) && g.text[at] < utf8.RuneSelf {
			most = 24
		}
		for j := range width {
			from := unit*width + j
			if cost[from] > limit {
				continue
			}
			for i := first; i < end; i++ {
				g.match(&g.nodes[i], j, func(to int) { add(edge{from, int(g.nodes[i].End)*width + to, i, 0}) })
			}
			for to := j; beam > 0 && to < min(j+most+1, width); to++ {
				add(edge{from, (unit+1)*width + to, -1, 1})
			}
		}
		first = end
	}
	onPath, passed := make([]bool, len(cost)), make([]bool, units)
	onPath[len(cost)-1] = true
	for _, e := range slices.Backward(g.edges) {
		if onPath[e.to] && cost[e.from]+e.cost == cost[e.to] {
			if onPath[e.from] = true; e.node >= 0 {
				g.nodes[e.node].good = true
			} else {
				passed[e.from/width] = true
			}
		}
	}
	for i, n := range g.nodes {
		g.nodes[i].good = n.good || slices.Contains(passed[n.Start:n.End], true)
	}
	return onPath[0]
}

// match calls found with each place in the label where n can end if it starts at j.
func (g *grapher) match(n *node, j int, found func(int)) {
	inGap := func(j int) bool {
		return j < len(g.label) && g.label[j].gap.Start < n.text.End && n.text.Start < g.label[j].gap.End
	}
	if inGap(j) && n.text.End < g.label[j].gap.End {
		found(j)
		return
	}
	spoken, spelled := g.reading(n)
	numeral := g.lex.Grammar[g.lex.Records[n.entry].Class].POS == speech.Numeral
	var step func(i, j int)
	step = func(i, j int) {
		switch {
		case inGap(j) && n.text.End < g.label[j].gap.End:
			found(j)
		case inGap(j):
			for k := i; k <= len(spoken); k++ {
				step(k, j+1)
			}
		case i == len(spoken):
			found(j)
		case j == len(g.label) || g.label[j].gap.Len() > 0:
		case g.sounds(j, spoken[i], spelled[i]),
			numeral && i == len(spoken)-1 && g.label[j].mora == mora.Geminate: // イチ in イッポン
			step(i+1, j+1)
		}
	}
	step(0, j)
}

// sounds reports whether beat j of the label can be a mora that is spoken and spelled so.
func (s *sentence) sounds(j int, spoken, spelled mora.Mora) bool {
	same := func(a, b mora.Mora) bool {
		return a == b || a.Vowel() != mora.None && a.Vowel() == b.Vowel() && a.Consonant() == b.Consonant()
	}
	b := s.label[j]
	if same(b.mora, spoken) || same(b.mora, spelled) && (!b.spoken || spoken == mora.Long) {
		return true
	}
	if j == 0 {
		return false
	}
	long := func(m mora.Mora) bool { return m == mora.Long || mora.Lengthens(s.label[j-1].mora, m) }
	return long(b.mora) && long(spoken)
}

// prefer moves the label from a word's lesser reading to its preferred one.
func (g *grapher) prefer() {
	for i, n := range g.nodes {
		if !n.good || n.entry == 0 {
			continue
		}
		e := g.sources[n.entry]
		if better, ok := g.preferred[spelling{e.Surface, e.Spelled}]; ok && (!better.inTalk || g.origin == agreed || g.origin == labelled || g.origin == swapped) {
			for j, other := range g.nodes {
				g.nodes[j].good = other.good && j != i || other.text == n.text && g.sources[other.entry].Spelled == better.reading
			}
		}
	}
}

// narrow keeps of the good nodes those that agree with the pieces, unless no path is then left. Every division of
// kana reads alike, so nothing else stops training from drifting to とおしゃ|べり; and the accent depends on them.
func (g *grapher) narrow() {
	g.before = append(g.before[:0], g.nodes...)
	for _, p := range g.pieces {
		whole, fits := false, false // whether a good node is the piece, and of its class
		for i := range g.nodes {
			if n := &g.nodes[i]; n.good && n.text == p.Span && p.class != severalWords {
				whole, fits = true, fits || g.fits(n, p)
			}
		}
		for i := range g.nodes {
			switch n := &g.nodes[i]; {
			case !n.good || n.text.End <= p.Start || p.End <= n.text.Start:
			case n.text == p.Span:
				n.good = !fits || g.fits(n, p)
			case p.Start <= n.text.Start && n.text.End <= p.End:
				n.good = !whole
			case p.accepts != nil || p.withheld:
				n.good = false
			default: // it crosses a border, which a compound may, and a word that the other readers lack
				e := g.sources[n.entry]
				n.good = e.Spelled != "" && (e.Provider == source.ByProject ||
					n.text.Start <= p.Start && p.End <= n.text.End && !cjk.AllHiragana(e.Surface))
			}
		}
	}
	reached := make([]bool, len(g.starts))
	reached[0] = true
	for _, n := range g.nodes {
		reached[n.End] = reached[n.End] || n.good && reached[n.Start]
	}
	if !reached[len(reached)-1] {
		copy(g.nodes, g.before)
	}
}

func (g *grapher) fits(n *node, p piece) bool {
	e := g.sources[n.entry]
	if p.accepts != nil {
		return p.accepts(e)
	}
	return p.class == oneWord || p.class == classOf(g.lex.Grammar[e.Class].POS)
}
