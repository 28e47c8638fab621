package trainreading

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
)

// costTrainer retunes the lattice as a conditional random field. It raises the
// probability of all paths that read as the label does, so it needs no labelled
// segmentation, and leaves alone what does not change a reading.
type costTrainer struct {
	settings
	*grapher

	parameters  parameters
	features    []*[source.FeatureCount]*parameter // by entry
	connections []parameter
	// habits take up what Wikipedia's labels prefer and speakers do not (他 as た). They
	// apply to its sentences alone, and are thrown away. The key is a Record's Stem.
	habits  parameters
	factors []float64 // e to the minus each connection's cost

	potential, forward, backward, gradient []float64 // by node
	ends                                   [][]int   // the nodes that end at each unit
	pairs                                  map[int]float64
}

func newCostTrainer(s settings, g *grapher) *costTrainer {
	lex := g.lex
	t := &costTrainer{
		settings: s, grapher: g, parameters: parameters{}, habits: parameters{},
		features: make([]*[source.FeatureCount]*parameter, len(g.sources)), pairs: map[int]float64{},
		connections: make([]parameter, len(lex.Matrix)), factors: make([]float64, len(lex.Matrix)),
	}
	for i, cost := range lex.Matrix {
		t.factors[i] = math.Exp(-float64(cost) / s.temperature)
	}
	return t
}

// trainCosts needs a lexicon whose classes are in the order of the source's.
func trainCosts(s settings, g *grapher, graphs []*graph) map[weights.Feature]int16 {
	mean := average(s, func(random *rand.Rand) parameters {
		return newCostTrainer(s, g).train(graphs, random)
	})
	return mean.round(s.temperature, 40)
}

func (t *costTrainer) train(graphs []*graph, random *rand.Rand) parameters {
	for epoch := range t.epochs {
		for _, i := range random.Perm(len(graphs)) {
			t.learn(graphs[i], 1-float64(epoch)/float64(t.epochs+1))
		}
	}
	classes := len(t.src.Classes)
	for i := range t.connections {
		if p := &t.connections[i]; p.value != 0 {
			t.parameters[source.ConnectionFeature(uint16(i%classes), uint16(i/classes))] = p
		}
	}
	return t.parameters
}

func (t *costTrainer) featuresOf(entry int32) *[source.FeatureCount]*parameter {
	ps := t.features[entry]
	if ps == nil {
		ps = new([source.FeatureCount]*parameter)
		for i, f := range t.src.Features(t.sources[entry]) {
			ps[i] = t.parameters.get(f)
		}
		t.features[entry] = ps
	}
	return ps
}

func (t *costTrainer) habit(g *graph, n node) *parameter {
	if r := &t.lex.Records[n.entry]; g.corpus == wiki && r.Traits&lexicon.Ambiguous != 0 {
		return t.habits.get(weights.Feature(r.Stem))
	}
	return nil
}

// prepare prices the nodes of g, lists them by their ends, and clears the gradients.
func (t *costTrainer) prepare(g *graph) {
	const costPerUnit = 2000 // taken off every path alike, to keep the sums in range
	t.potential, t.gradient = t.potential[:0], append(t.gradient[:0], make([]float64, len(g.nodes))...)
	t.ends = slices.Grow(t.ends[:0], len(g.starts))[:len(g.starts)]
	for unit := range t.ends {
		t.ends[unit] = t.ends[unit][:0]
	}
	for i, n := range g.nodes {
		cost := float64(int(t.lex.Morphs[n.entry].Weight)+int(n.extra)-costPerUnit*int(n.end-n.start)) / t.temperature
		for _, p := range t.featuresOf(n.entry) {
			cost += p.value
		}
		if p := t.habit(g, n); p != nil {
			cost += p.value
		}
		t.potential, t.ends[n.end] = append(t.potential, math.Exp(-cost)), append(t.ends[n.end], i)
	}
	clear(t.pairs)
}

func (t *costTrainer) learn(g *graph, decay float64) {
	t.prepare(g)
	weight, generality := t.weight(g.corpus), t.generality(g.corpus)
	loss := math.Log(t.expect(g, false, -weight) / t.expect(g, true, weight))
	// A label that only an absurd path can reach is wrong, or has a word that the lexicon lacks.
	if !(loss > 0.002 && loss < t.maxLoss) {
		return
	}
	for i, n := range g.nodes {
		if p := t.habit(g, n); p != nil {
			p.gradient, p.rate = p.gradient+t.gradient[i], t.habitRate
		}
		lexical, general := t.shares(g, n)
		for k, p := range t.featuresOf(n.entry) {
			if k < source.LexicalFeatures {
				p.gradient, p.rate = p.gradient+lexical*t.gradient[i], t.wordRate
			} else {
				p.gradient, p.rate = p.gradient+general*t.gradient[i], t.kindRate
			}
		}
	}
	for _, n := range g.nodes {
		if p := t.habit(g, n); p != nil {
			p.step(decay)
		}
		for _, p := range t.featuresOf(n.entry) {
			p.step(decay)
		}
	}
	for i, gradient := range t.pairs {
		if classes := len(t.lex.Grammar); g.corpus == listed && !t.isName(i%classes) && !t.isName(i/classes) && (!t.inCompound(i%classes) || !t.inCompound(i/classes)) {
			continue
		}
		p := &t.connections[i]
		p.gradient, p.rate = generality*gradient, t.connectionRate
		p.step(decay)
		t.factors[i] = math.Exp(-float64(t.lex.Matrix[i])/t.temperature - p.value)
	}
}

func (t *costTrainer) isName(class int) bool {
	pos := t.lex.Grammar[class].POS
	return pos.IsProper() || pos == speech.SuffixPerson || pos == speech.SuffixPlace
}

func (t *costTrainer) inCompound(class int) bool {
	pos := t.lex.Grammar[class].POS
	return pos.IsCommonNoun() || pos == speech.Suffix || pos == speech.PrefixNoun
}

// shares returns how much g counts for the features that name the word of n, and for the rest.
// A phrase of a listed word is no sample of text: it teaches of names and unlisted words alone,
// and a little of the single kanji that they would otherwise fall into.
func (t *costTrainer) shares(g *graph, n node) (lexical, general float64) {
	switch general = t.generality(g.corpus); {
	case g.corpus != listed, n.guess != nil, t.isName(int(t.lex.Morphs[n.entry].LeftID)):
		return 1, general
	case n.end-n.start == 1:
		return t.pieceShare, 0
	}
	return 0, 0
}

// expect adds scale times the probability of each node and connection to its
// gradient, over all paths or only the good ones. It returns the paths' total.
func (t *costTrainer) expect(g *graph, onlyGood bool, scale float64) (total float64) {
	classes, last := len(t.lex.Grammar), int16(len(g.starts)-1)
	class := func(i int) int { return int(t.lex.Morphs[g.nodes[i].entry].LeftID) }
	t.forward = append(t.forward[:0], make([]float64, len(g.nodes))...)
	t.backward = append(t.backward[:0], make([]float64, len(g.nodes))...)
	for i, n := range g.nodes {
		if onlyGood && !n.good {
			continue
		}
		row, sum := t.factors[class(i)*classes:], 0.0
		if n.start == 0 {
			sum = row[0]
		}
		for _, j := range t.ends[n.start] {
			sum += t.forward[j] * row[class(j)]
		}
		if t.forward[i] = sum * t.potential[i]; n.end == last {
			t.backward[i] = t.factors[class(i)]
			total += t.forward[i] * t.backward[i]
		}
	}
	for i := len(g.nodes) - 1; i >= 0; i-- {
		if t.forward[i] == 0 {
			continue
		}
		t.gradient[i] += scale * t.forward[i] * t.backward[i] / total
		for _, j := range t.ends[g.nodes[i].start] {
			pair := class(i)*classes + class(j)
			rest := t.factors[pair] * t.potential[i] * t.backward[i]
			t.backward[j] += rest
			if p := t.forward[j] * rest / total; p > 1e-3 {
				t.pairs[pair] += scale * p
			}
		}
	}
	return total
}
