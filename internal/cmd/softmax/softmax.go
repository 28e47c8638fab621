// Package softmax learns a linear model that chooses one of several options.
package softmax

import (
	"math"

	"github.com/jpserve/jpserve/internal/base/weights"
)

// Model is trained by AdaGrad. The zero value, with a Rate, is ready.
type Model struct {
	Rate       float64
	parameters map[weights.Feature]*parameter

	found []*parameter // of the options in hand, one after another
	ends  []int
	odds  []float64
}

type parameter struct{ value, squares float32 }

// Offer adds an option to the choice in hand.
func (m *Model) Offer(features []weights.Feature) {
	if m.parameters == nil {
		m.parameters = map[weights.Feature]*parameter{}
	}
	score := 0.0
	for _, f := range features {
		p := m.parameters[f]
		if p == nil {
			p = new(parameter)
			m.parameters[f] = p
		}
		m.found, score = append(m.found, p), score+float64(p.value)
	}
	m.ends, m.odds = append(m.ends, len(m.found)), append(m.odds, math.Exp(score))
}

// Learn moves the model towards the option that was offered in that turn, from 0, and
// ends the choice. The step is in proportion to weight.
func (m *Model) Learn(right int, weight float64) {
	total, start := 0.0, 0
	for _, odds := range m.odds {
		total += odds
	}
	for i, end := range m.ends {
		gradient := -m.odds[i] / total
		if i == right {
			gradient++
		}
		gradient *= weight
		for _, p := range m.found[start:end] {
			// The sum of squares starts from one, so that a small first gradient makes a small step.
			p.squares += float32(gradient * gradient)
			p.value += float32(m.Rate * gradient / math.Sqrt(1+float64(p.squares)))
		}
		start = end
	}
	m.found, m.ends, m.odds = m.found[:0], m.ends[:0], m.odds[:0]
}

// Weights returns the weights in units of which nat make one, less those that are under least.
func (m *Model) Weights(nat, least float64) map[weights.Feature]int16 {
	rounded := map[weights.Feature]int16{}
	for f, p := range m.parameters {
		if w := float64(p.value) * nat; math.Abs(w) >= least {
			rounded[f] = int16(math.Round(min(max(w, math.MinInt16), math.MaxInt16)))
		}
	}
	return rounded
}
