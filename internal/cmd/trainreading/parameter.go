package trainreading

import (
	"math"
	"math/rand/v2"
	"sync"

	"github.com/jpserve/jpserve/internal/base/weights"
)

// parameter is a cost in nats, trained by AdaGrad.
type parameter struct {
	value, gradient, squares, rate float64
}

// step applies and clears the gradient. The sum of squares starts from one, so that
// a small first gradient makes a small step.
func (p *parameter) step(decay float64) {
	if g := p.gradient; g != 0 {
		p.squares += g * g
		p.value -= decay * p.rate * g / math.Sqrt(1+p.squares)
		p.gradient = 0
	}
}

type parameters map[weights.Feature]*parameter

func (ps parameters) get(f weights.Feature) *parameter {
	if ps[f] == nil {
		ps[f] = new(parameter)
	}
	return ps[f]
}

// round returns the values in the lattice's units, less those that are under least.
func (ps parameters) round(temperature, least float64) map[weights.Feature]int16 {
	rounded := map[weights.Feature]int16{}
	for f, p := range ps {
		if cost := p.value * temperature; math.Abs(cost) >= least {
			rounded[f] = int16(math.Round(min(max(cost, math.MinInt16), math.MaxInt16)))
		}
	}
	return rounded
}

// average returns the mean of s.runs trainings, each with its own random order. One
// alone depends on the order by as much as most changes to the data gain.
func average(s settings, train func(*rand.Rand) parameters) parameters {
	results := make([]parameters, s.runs)
	var wg sync.WaitGroup
	for run := range results {
		wg.Go(func() { results[run] = train(rand.New(rand.NewPCG(s.seed, uint64(run)))) })
	}
	wg.Wait()
	mean := parameters{}
	for _, ps := range results {
		for f, p := range ps {
			mean.get(f).value += p.value / float64(s.runs)
		}
	}
	return mean
}
