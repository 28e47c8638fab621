package trainreading

import (
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/speech"
)

// arc is a node as the forward-backward algorithm sees it.
type arc struct {
	start, end uint16
	class      int16
	good       bool
	cost       float32 // in nats
}

const posCount = int(speech.SymbolSpace) + 1

// connections holds e to the minus the cost of each pair of classes, as a product of two factors.
type connections struct {
	pos     []speech.POS // by class
	byClass []float32    // indexed as lexicon.Lexicon.Matrix is
	byPOS   [posCount * posCount]float32
}

func newConnections(lex *lexicon.Lexicon) (c connections) {
	for _, g := range lex.Grammar {
		c.pos = append(c.pos, g.POS)
	}
	for _, cost := range lex.Matrix {
		c.byClass = append(c.byClass, float32(math.Exp(-float64(cost)/model.Nat)))
	}
	for i := range c.byPOS {
		c.byPOS[i] = 1
	}
	return c
}

func (c *connections) pair(a, b int16) int    { return int(a) + int(b)*len(c.pos) }
func (c *connections) posPair(a, b int16) int { return int(c.pos[a]) + int(c.pos[b])*posCount }

func (c *connections) factor(a, b int16) float64 {
	return float64(c.byClass[c.pair(a, b)] * c.byPOS[c.posPair(a, b)])
}

// crf finds the chance of each arc of a lattice, over all its paths and over the good ones. The difference
// is the gradient of the loss, so a label needs to say no more of the words than is known.
type crf struct {
	*connections
	// onPair, if it is set, is given each connection's part of the gradient.
	onPair func(a, b int16, gradient float64)

	all, labelled                []float64 // the chances, by arc
	potential, forward, backward []float64
	ends                         [][]int32 // the arcs that end at each place
}

func zeros(s []float64, n int) []float64 { return append(s[:0], make([]float64, n)...) }

// loss returns minus the logarithm of the label's chance, and sets the chances. The arcs are
// in order of their starts, and the last is the sentence's edge.
func (c *crf) loss(arcs []arc) float64 {
	const perUnit = 1.7 // nats that are taken off every path alike, to keep the sums in range
	c.potential = c.potential[:0]
	for _, a := range arcs {
		c.potential = append(c.potential, math.Exp(perUnit*float64(a.end-a.start)-float64(a.cost)))
	}
	c.all, c.labelled = zeros(c.all, len(arcs)), zeros(c.labelled, len(arcs))
	return math.Log(c.expect(arcs, false, c.all) / c.expect(arcs, true, c.labelled))
}

// expect sets the chances of arcs, and returns the total of the paths.
func (c *crf) expect(arcs []arc, onlyGood bool, chances []float64) (total float64) {
	last := len(arcs) - 1
	c.forward, c.backward = zeros(c.forward, len(arcs)), zeros(c.backward, len(arcs))
	c.ends = slices.Grow(c.ends[:0], int(arcs[last].end)+1)[:arcs[last].end+1]
	for place := range c.ends {
		c.ends[place] = c.ends[place][:0]
	}
	for i, a := range arcs {
		if onlyGood && !a.good {
			continue
		}
		sum := 0.0
		if a.start == 0 {
			sum = c.factor(0, a.class)
		}
		for _, j := range c.ends[a.start] {
			sum += c.forward[j] * c.factor(arcs[j].class, a.class)
		}
		c.forward[i], c.ends[a.end] = sum*c.potential[i], append(c.ends[a.end], int32(i))
	}
	sign := -1.0
	if onlyGood {
		sign = 1
	}
	const negligible, slight = 1e-7, 1e-3
	total, c.backward[last] = c.forward[last], 1
	for i, a := range slices.Backward(arcs) {
		if chances[i] = c.forward[i] * c.backward[i] / total; !(chances[i] > negligible) {
			continue
		}
		if a.start == 0 && c.onPair != nil && chances[i] > slight {
			c.onPair(0, a.class, sign*chances[i])
		}
		for _, j := range c.ends[a.start] {
			rest := c.factor(arcs[j].class, a.class) * c.potential[i] * c.backward[i]
			if c.backward[j] += rest; c.onPair != nil && c.forward[j]*rest > slight*total {
				c.onPair(arcs[j].class, a.class, sign*c.forward[j]*rest/total)
			}
		}
	}
	return total
}

// inParallel calls work for each index under n, on all cores. It returns the cores' states.
func inParallel[S any](n int, newState func() S, work func(state S, i int)) []S {
	states := make([]S, runtime.GOMAXPROCS(0))
	var wg sync.WaitGroup
	for core := range states {
		states[core] = newState()
		wg.Go(func() {
			for i := core; i < n; i += len(states) {
				work(states[core], i)
			}
		})
	}
	wg.Wait()
	return states
}
