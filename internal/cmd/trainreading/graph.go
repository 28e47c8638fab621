package trainreading

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// node is an entry at a place in a sentence, in the segmenter's units.
type node struct {
	start, end int16
	entry      int32
	extra      int16    // what an unlisted word costs beyond its entry
	guess      *guessed // and its reading
	good       bool     // it is on a path that reads as the label does
}

// graph holds every entry that a sentence could have, in the order of their starts.
type graph struct {
	*sentence
	nodes  []node
	starts []int32 // the offset of each unit, and of the end
}

// guessed is the reading of an unlisted word.
type guessed struct{ spoken, spelled []mora.Mora }

type guessKey struct {
	surface string
	kind    guess.Kind
}

// guesses remembers what a model has guessed.
type guesses struct {
	guess.Model
	known map[guessKey]*guessed
}

func (g *guesses) of(surface string, kind guess.Kind) *guessed {
	key := guessKey{surface, kind}
	r, ok := g.known[key]
	if !ok {
		if best := g.Readings(surface, kind, segment.GuessBeam); len(best) > 0 {
			r = &guessed{best[0].AppendSpoken(nil), mora.Must(best[0].Kana())}
		}
		g.known[key] = r
	}
	return r
}

// lore is what training knows beside its sentences and the lexicon.
type lore struct {
	guesses   guesses
	templates templates
	endings   string               // endings.tsv
	preferred map[[2]string]string // the rows of preferred.tsv: a reading, by the surface and the other one
}

// grapher makes graphs over one compiled lexicon.
type grapher struct {
	src     *source.Source
	lex     *lexicon.Lexicon
	sources []*source.Entry // by entry
	finder  *lexicon.Finder
	*lore
}

func newGrapher(src *source.Source, l *lore) (*grapher, error) {
	lex, sources, err := lexicon.Compile(src)
	if err != nil {
		return nil, err
	}
	return &grapher{src, lex, sources, lex.NewFinder(), l}, nil
}

func (gr *grapher) graphs(sentences []*sentence) (all []*graph) {
	for _, s := range sentences {
		g := gr.unlabelled(s)
		if s.corpus == made {
			g.markParts(gr)
		} else {
			g.align(gr.lex)
			g.prefer(gr)
		}
		all = append(all, g)
	}
	return all
}

// unlikely is the estimate beyond which an unlisted word is left out of a graph, as it wins nowhere.
const unlikely = 24000

func (gr *grapher) unlabelled(s *sentence) *graph {
	g, lex := &graph{sentence: s}, gr.lex
	var codes []uint16
	var w segment.Window
	for rest := (speech.Span{End: int32(len(s.text))}); rest.Len() > 0; rest.Start = w.Starts[len(w.Starts)-1] {
		w.Encode(lex, s.text, rest)
		codes, g.starts = append(codes, w.Codes...), append(g.starts, w.Starts[:len(w.Codes)]...)
	}
	g.starts = append(g.starts, int32(len(s.text)))
	unknown := lex.KatakanaEntry()
	ended := append(slices.Clip(codes), lexicon.Separator)
	for unit := range codes {
		var lengths uint64
		for length, o := range lex.Prefixes(codes[unit:]) {
			lengths |= 1 << length
			for entry, last := lex.Siblings(o.Entry); entry < last; entry++ {
				g.nodes = append(g.nodes, node{start: int16(unit), end: int16(unit + length), entry: entry})
			}
		}
		for length := 2; length <= 3; length++ {
			for _, c := range gr.finder.AppendUnlisted(nil, ended, unit, length, unlikely) {
				n := node{start: int16(c.Start), end: int16(c.End), entry: c.Entry, extra: int16(c.Extra) * lexicon.ExtraUnit}
				if span := g.span(n); lengths>>length&1 == 0 {
					n.guess = gr.guesses.of(s.text[span.Start:span.End], guess.KindOf(lex.Grammar[lex.Morphs[c.Entry].LeftID].POS))
				}
				if n.guess != nil {
					g.nodes = append(g.nodes, n)
				}
			}
		}
		end := unit
		for end < len(codes) && cjk.IsKatakana(g.firstRune(end)) {
			end++
		}
		if end > unit {
			g.nodes = append(g.nodes, node{start: int16(unit), end: int16(end), entry: unknown})
		}
	}
	return g
}

func (g *graph) firstRune(unit int) rune {
	r, _ := utf8.DecodeRuneInString(g.text[g.starts[unit]:])
	return r
}

func (g *graph) span(n node) speech.Span {
	return speech.Span{Start: g.starts[n.start], End: g.starts[n.end]}
}

// edge leads from one place in the text and the label to another. It is a node,
// or else a unit that is passed over at a cost: a number, or a word that the
// lexicon lacks.
type edge struct {
	from, to int
	node     int // -1 for none
	cost     int
}

// align marks the nodes of the paths that miss the label least. Where the best
// path passes a unit over, the label says nothing, and all nodes there are good.
func (g *graph) align(lex *lexicon.Lexicon) {
	units, width := len(g.starts)-1, len(g.label)+1
	cost := slices.Repeat([]int{math.MaxInt32}, (units+1)*width)
	cost[0] = 0
	var edges []edge
	add := func(e edge) {
		if c := cost[e.from] + e.cost; c <= cost[e.to] {
			cost[e.to], edges = c, append(edges, e)
		}
	}
	first := 0
	for unit := range units {
		end := first
		for end < len(g.nodes) && int(g.nodes[end].start) == unit {
			end++
		}
		const beam = 3
		limit, most := slices.Min(cost[unit*width:][:width])+beam, 4
		if g.firstRune(unit) < utf8.RuneSelf {
			most = 24
		}
		for j := range width {
			from := unit*width + j
			if cost[from] > limit {
				continue
			}
			for i := first; i < end; i++ {
				g.match(lex, g.nodes[i], j, func(to int) { add(edge{from, int(g.nodes[i].end)*width + to, i, 0}) })
			}
			for to := j; to < min(j+most+1, width); to++ {
				add(edge{from, (unit+1)*width + to, -1, 1})
			}
		}
		first = end
	}
	onPath, passed := make([]bool, len(cost)), make([]bool, units)
	onPath[len(cost)-1] = true
	for _, e := range slices.Backward(edges) {
		if onPath[e.to] && cost[e.from]+e.cost == cost[e.to] {
			if onPath[e.from] = true; e.node >= 0 {
				g.nodes[e.node].good = true
			} else {
				passed[e.from/width] = true
			}
		}
	}
	for i, n := range g.nodes {
		g.nodes[i].good = n.good || !onPath[0] || slices.Contains(passed[n.start:n.end], true)
	}
}

// prefer moves the label from a word's lesser reading to its preferred one.
func (g *graph) prefer(gr *grapher) {
	for i, n := range g.nodes {
		e := gr.sources[n.entry]
		better, ok := gr.preferred[[2]string{e.Surface, e.Spelled}]
		if !ok || !n.good || g.corpus == own {
			continue
		}
		g.nodes[i].good = false
		for j, other := range g.nodes {
			g.nodes[j].good = other.good && j != i || other.start == n.start && other.end == n.end && gr.sources[other.entry].Spelled == better
		}
	}
}

// match calls found with each place in the label where n can end if it starts at j.
func (g *graph) match(lex *lexicon.Lexicon, n node, j int, found func(int)) {
	r, span := &lex.Records[n.entry], g.span(n)
	spoken, spelled := lex.Spoken(r), lex.Spelled(r)
	if n.guess != nil {
		spoken, spelled = n.guess.spoken, n.guess.spelled
	} else if len(spoken) == 0 {
		spoken, _ = mora.Append(nil, g.text[span.Start:span.End])
	}
	if len(spelled) != len(spoken) {
		spelled = spoken
	}
	numeral := lex.Grammar[lex.Morphs[n.entry].LeftID].POS == speech.Numeral
	var step func(i, j int)
	step = func(i, j int) {
		if j < len(g.label) {
			if gap := g.label[j].gap; gap.Len() > 0 && gap.Start < span.End && span.Start < gap.End {
				if span.End < gap.End {
					found(j)
					return
				}
				for k := i; k <= len(spoken); k++ {
					step(k, j+1)
				}
				return
			}
		}
		switch {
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
func (g *graph) sounds(j int, spoken, spelled mora.Mora) bool {
	same := func(a, b mora.Mora) bool {
		return a == b || a.Vowel() != mora.None && a.Vowel() == b.Vowel() && a.Consonant() == b.Consonant()
	}
	b := g.label[j]
	if same(b.mora, spoken) || same(b.mora, spelled) && (!b.spoken || spoken == mora.Long) {
		return true
	}
	if j == 0 {
		return false
	}
	long := func(m mora.Mora) bool { return m == mora.Long || mora.Lengthens(g.label[j-1].mora, m) }
	return long(b.mora) && long(spoken)
}
