package trainreading

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// The corpora show few of the frequent words, and those in few places, so 開催すべき may fall into
// 開|催す and 状態と into 状|態と. Sentences are therefore made in which it is known where those
// words are, though not how they are read: the corpora's own with other words put in, and
// verbs and adjectives with their endings.

// part is a word of a made sentence.
type part struct {
	speech.Span
	entry int32
	open  bool // any usual reading of it will do
}

func (s *sentence) addPart(surface string, entry int32, open bool) {
	start := int32(len(s.text))
	s.text += surface
	s.parts = append(s.parts, part{speech.Span{Start: start, End: int32(len(s.text))}, entry, open})
}

// markParts marks the nodes that agree with the parts of a made sentence.
func (g *graph) markParts(gr *grapher) {
	for i, n := range g.nodes {
		span := g.span(n)
		g.nodes[i].good = !slices.ContainsFunc(g.parts, func(p part) bool {
			if p.Span != span {
				return p.Start < span.End && span.Start < p.End
			}
			return p.entry != n.entry && (!p.open || !gr.servesFor(gr.sources[n.entry], gr.sources[p.entry]))
		})
	}
}

// servesFor reports whether e is the same kind of word as drawn, and about as usual a reading of its surface.
func (gr *grapher) servesFor(e, drawn *source.Entry) bool {
	a, b := gr.src.Classes[e.Class], gr.src.Classes[drawn.Class]
	return source.GroupOf(a.POS) == source.GroupOf(b.POS) && a.Form == b.Form && e.Provider != source.ByKanjiTable &&
		(e.Spelled == drawn.Spelled || e.Cost <= drawn.Cost || !drawn.Usual && 0 <= e.Opinion.GroupGap && e.Opinion.GroupGap <= usualGap)
}

// maker makes such sentences of the entries of one lexicon.
type maker struct {
	*grapher
	random *rand.Rand
	// pools holds the frequent words of each open class, the commoner ones several times.
	pools map[uint16][]int32
	// particles holds the entries of the particles は and へ, by others that stand where they may.
	particles map[string]int32
}

func newMaker(s settings, g *grapher) *maker {
	const flatness = 0.7 // 1 would follow the frequencies of text
	m := &maker{g, rand.New(rand.NewPCG(s.seed, 1)), map[uint16][]int32{}, map[string]int32{}}
	frequent := frequentWords(g.src)
	for entry, e := range g.sources {
		if e == nil {
			continue
		}
		switch class := g.src.Classes[e.Class]; {
		case e.Surface == "は" && class.POS == speech.ParticleBinding:
			m.particles["が"], m.particles["も"], m.particles["を"] = int32(entry), int32(entry), int32(entry)
		case e.Surface == "へ" && class.POS == speech.ParticleCase:
			m.particles["に"] = int32(entry)
		case isOpen(class) && rankOf(e, class) > 0 && frequent(e) && (e.Usual || class.Form != 0 || e.Opinion.AnyGap <= usualGap):
			times := int(math.Exp2(flatness * float64(16-max(rankOf(e, class), 8))))
			if class.Form == 0 && len(e.Surface) == len("進") { // its rank is mostly that of a part of compounds
				times = 1
			}
			m.pools[e.Class] = append(m.pools[e.Class], slices.Repeat([]int32{int32(entry)}, times)...)
		}
	}
	for _, pool := range m.pools { // so that the draws do not depend on the layout
		slices.SortFunc(pool, func(a, b int32) int {
			return cmp.Or(strings.Compare(g.sources[a].Surface, g.sources[b].Surface), strings.Compare(g.sources[a].Spelled, g.sources[b].Spelled))
		})
	}
	return m
}

func isOpen(c source.Class) bool {
	return c.Word == "*" && (c.POS.IsCommonNoun() || c.POS.IsProper()) || c.POS == speech.Verb || c.POS == speech.Adjective
}

// swapped returns the sentence of g with half of its content words changed for others of their
// classes. Some particles become は or へ, which the next word must then not swallow: 人はいない.
func (m *maker) swapped(g *graph) *sentence {
	_, path := g.cheapest(m.lex, func(n node) bool { return n.good })
	slices.Reverse(path)
	joins := func(at int) bool {
		if at < 0 || at >= len(path) {
			return false
		}
		pos := m.src.Classes[m.sources[g.nodes[path[at]].entry].Class].POS
		return pos.IsNoun() || pos.IsPrefix()
	}
	s := &sentence{corpus: made}
	for at, i := range path {
		n, span := g.nodes[i], g.span(g.nodes[i])
		if particle, ok := m.particles[g.text[span.Start:span.End]]; ok && joins(at-1) && m.random.IntN(4) == 0 {
			s.addPart(m.sources[particle].Surface, particle, false)
			continue
		}
		if pool := m.pools[m.sources[n.entry].Class]; len(pool) > 0 && m.random.IntN(2) == 0 {
			entry := pool[m.random.IntN(len(pool))]
			// One character beside a noun would be taken for an affix.
			if surface := m.sources[entry].Surface; utf8.RuneCountInString(surface) > 1 || !joins(at-1) && !joins(at+1) {
				s.addPart(surface, entry, true)
				continue
			}
		}
		s.addPart(g.text[span.Start:span.End], n.entry, false)
	}
	return s
}

// takesEndings reports whether e is plainly a word before the endings of its class. One
// character is not, unless it is a kanji and the stem of a verb or an adjective.
func takesEndings(e *source.Entry, class source.Class, endings []string) bool {
	return len(endings) > 0 && (len(e.Surface) > len("し") || class.Form != 0 && strings.ContainsFunc(e.Surface, kanji.Is))
}

// inflected returns a phrase for every third place in the pools of the classes that have endings.
func (m *maker) inflected(endings [][]string) (all []*sentence) {
	frames := m.templates["verb"]
	for class, list := range endings {
		for _, entry := range m.pools[uint16(class)] {
			e := m.sources[entry]
			if !takesEndings(e, m.src.Classes[class], list) || m.random.IntN(3) != 0 {
				continue
			}
			s := &sentence{corpus: made, text: frames[m.random.IntN(len(frames))].before}
			s.addPart(e.Surface, entry, true)
			s.text += list[m.random.IntN(len(list))]
			all = append(all, s)
		}
	}
	return all
}

// sentences returns so many swapped copies of each of text's that is from a corpus, and the inflected words.
func (m *maker) sentences(copies int, text []*graph, endings [][]string) (all []*sentence) {
	for _, g := range text {
		for i := 0; i < copies && g.corpus != own; i++ {
			all = append(all, m.swapped(g))
		}
	}
	return append(all, m.inflected(endings)...)
}
