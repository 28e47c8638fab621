package trainreading

import (
	"log"
	"math"
	"strings"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// tally is what a survey found of an entry. It counts in thousandths, as a sum of integers
// does not depend on the number of cores.
type tally struct {
	visits    int64 // to the lattices of text
	wins      int64 // the times that it is expected on the path
	overruled int64 // how far the labels moved that
}

const once = 1000

// surveyor holds the scratch space of one goroutine, and its tallies by entry.
type surveyor struct {
	crf
	scorer  model.Scorer
	nodes   []model.Node
	arcs    []arc
	indexes []int // of the arcs, among the nodes
	census  []tally
}

// survey reads the graphs as the segmenter would, and marks what is in doubt; with keep, beside what was before.
// It returns the tallies by entry.
func (t *trainer) survey(graphs []*graph, keep bool) []tally {
	surveyors := inParallel(len(graphs), func() *surveyor {
		return &surveyor{
			crf: crf{connections: &t.connections}, scorer: model.Scorer{Lexicon: t.lex, Weights: t.scorer.Weights}, census: make([]tally, len(t.sources)),
		}
	}, func(s *surveyor, i int) {
		s.visit(graphs[i], &t.settings, keep)
	})
	census := surveyors[0].census
	for _, s := range surveyors[1:] {
		for entry, more := range s.census {
			sum := &census[entry]
			*sum = tally{sum.visits + more.visits, sum.wins + more.wins, sum.overruled + more.overruled}
		}
	}
	return census
}

// arc returns node i of g, which is of c.
func (s *settings) arc(g *graph, i int, c *lexicon.Candidate, class int16, cost int) arc {
	a := arc{c.Start, c.End, class, g.marks[i]&good != 0, float32(cost) / model.Nat}
	if !a.good && g.context.HasKanji(c.Start, c.End) {
		a.cost -= s.margin[g.origin]
	}
	return a
}

func (s *surveyor) visit(g *graph, settings *settings, keep bool) {
	const hopelessUnder, liveFrom, contestedFrom, overruledFrom, winsFrom = 1e-6, 5e-4, 3e-3, 0.03, 0.1
	s.scorer.Context = g.context
	s.nodes, s.arcs, s.indexes = s.scorer.AppendNodes(s.nodes[:0], g.candidates), s.arcs[:0], s.indexes[:0]
	i := 0
	for _, c := range g.candidates {
		for end := i + int(c.Entries); i < end; i++ {
			n := s.nodes[i]
			if g.origin.isText() {
				s.census[n.Entry].visits++
			}
			if !keep {
				g.marks[i] &= good | hopeless
			}
			if g.marks[i]&hopeless == 0 {
				s.arcs, s.indexes = append(s.arcs, settings.arc(g, i, &c, n.Class, int(n.Cost))), append(s.indexes, i)
			}
		}
	}
	loss, activeFrom := s.loss(s.arcs), 0.01
	if !g.origin.isText() {
		activeFrom = 0.08
	}
	if g.active = g.active && keep || loss > activeFrom; !(loss < settings.maxLoss) {
		g.active = false
		return
	}
	for k, i := range s.indexes {
		a, chance, moved := s.arcs[k], max(s.all[k], s.labelled[k]), math.Abs(s.all[k]-s.labelled[k])
		if chance < hopelessUnder && !g.context.HasKanji(a.start, a.end) {
			g.marks[i] |= hopeless
		}
		if chance < liveFrom {
			continue
		}
		sum := &s.census[s.nodes[i].Entry]
		if s.labelled[k] > winsFrom {
			sum.wins += int64(once * s.labelled[k])
		}
		if g.marks[i] |= live; moved > contestedFrom {
			g.marks[i] |= contested
		}
		if moved > overruledFrom {
			g.marks[i] |= overruled
			sum.overruled += int64(once * moved * settings.evidence(g.origin))
		}
	}
}

// markContextual gives features of their own to the lemmas that one cost does not suit everywhere.
func (t *trainer) markContextual(census []tally) {
	overruled := map[uint32]int64{}
	for entry, sum := range census {
		if sum.overruled > 0 && t.lex.Records[entry].SpokenLen > 0 {
			overruled[t.lex.Lemma(int32(entry))] += sum.overruled
		}
	}
	for entry := range census {
		if float64(overruled[t.lex.Lemma(int32(entry))]) >= t.contextFrom*once {
			t.lex.Records[entry].Traits |= lexicon.Contextual
		}
	}
}

// isIdle reports whether e has been visited often, and has all but never won. A word in kana
// has others that sound the same to fall back on, so it may have won a few times.
func (t tally) isIdle(e *source.Entry) bool {
	const often, visitsPerWin = 10, 500
	limit := int64(once / 10)
	if cjk.AllHiragana(e.Surface) && !strings.ContainsAny(e.Surface, "はへ") {
		limit = min(t.visits*once/visitsPerWin, 10*once)
	}
	return t.visits >= often && t.wins < limit && e.Provider != source.ByProject
}

// usage returns the table that package lexicon describes.
func (t *trainer) usage(census []tally) weights.Table {
	table, classes := map[weights.Feature]int16{}, map[uint16]int64{}
	var before, after, contextual int64
	for entry, sum := range census[1:] {
		e := t.sources[entry+1]
		if lemma := lexicon.ContextFeature(t.lex.Lemma(int32(entry + 1))); t.lex.Records[entry+1].Traits&lexicon.Contextual != 0 && table[lemma] == 0 {
			table[lemma], contextual = 1, contextual+1
		}
		if before += sum.visits; sum.visits > 2 && e.Spelled != "" {
			surface := lexicon.VisitsFeature(normalize.String(e.Surface))
			table[surface] = max(table[surface], int16(min(sum.visits, math.MaxInt16)))
		}
		if sum.isIdle(e) {
			table[lexicon.IdleFeature(e)] = 1
		} else {
			classes[e.Class], after = classes[e.Class]+sum.visits, after+sum.visits
		}
	}
	for class, n := range classes {
		table[lexicon.ClassFeature(class)] = int16(math.Sqrt(float64(n)))
	}
	log.Printf("the lattice keeps %d of %d nodes; %d lemmas have features of context", after, before, contextual)
	return weights.Build(table)
}
