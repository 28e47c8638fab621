package trainreading

import (
	"maps"
	"slices"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
)

// average adds up what several trainers have learned. Their lexicons have the same entries.
type average struct {
	count      float32
	sums       map[weights.Feature]parameter
	contextual map[int]bool // by entry
}

func newAverage() *average {
	return &average{sums: map[weights.Feature]parameter{}, contextual: map[int]bool{}}
}

func (a *average) add(t *trainer) {
	a.count++
	for _, p := range t.parameters {
		if p.value != 0 {
			p.value += a.sums[p.feature].value
			a.sums[p.feature] = p
		}
	}
	for entry := range t.lex.Records {
		if t.lex.Records[entry].Traits&lexicon.Contextual != 0 {
			a.contextual[entry] = true
		}
	}
}

// giveTo sets the parameters of t, which has been added, to the means.
func (a *average) giveTo(t *trainer) {
	for _, f := range slices.Sorted(maps.Keys(a.sums)) {
		i := t.parameter(f, a.sums[f].group)
		t.parameters[i].value = a.sums[f].value / a.count
	}
	for entry := range a.contextual {
		t.lex.Records[entry].Traits |= lexicon.Contextual
	}
	t.refreshAll()
}
