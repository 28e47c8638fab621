package trainreading

import (
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/speech"
)

// parameter is a cost in nats, which is trained by AdaGrad.
type parameter struct {
	feature                  weights.Feature
	value, gradient, squares float32
	group                    group
}

// trainer learns the weights in rounds. Each starts with a survey of the whole lattices, and then runs
// over the few nodes of the few sentences that a survey has found in doubt.
type trainer struct {
	settings
	*untrained
	connections
	prior      map[weights.Feature]int16 // added to the weights, but not learned
	base       []int16                   // by entry: its cost with the prior
	scorer     model.Scorer
	parameters []parameter
	index      map[weights.Feature]int32
	pairs      map[int]int32 // the parameters of byClass
}

// example is the live nodes of a graph. The cost of an arc is its own and that of its parameters.
type example struct {
	origin     origin
	arcs       []arc
	parameters [][]int32 // by arc
}

func newTrainer(s settings, u *untrained, prior map[weights.Feature]int16) *trainer {
	t := &trainer{
		settings: s, untrained: u, prior: prior, base: make([]int16, len(u.sources)), scorer: model.Scorer{Lexicon: u.lex},
		index: map[weights.Feature]int32{}, pairs: map[int]int32{},
	}
	for entry := 1; entry < len(t.base); entry++ {
		t.base[entry] = u.lex.Records[entry].Cost + prior[u.src.Features(u.sources[entry])[0]]
	}
	t.connections = newConnections(u.lex)
	for i := range posCount * posCount { // so that the parameter of byPOS[i] is i
		t.parameter(source.POSFeature(speech.POS(i%posCount), speech.POS(i/posCount)), ofPair)
	}
	return t
}

func (t *trainer) parameter(f weights.Feature, g group) int32 {
	i, ok := t.index[f]
	if !ok {
		i = int32(len(t.parameters))
		t.index[f], t.parameters = i, append(t.parameters, parameter{feature: f, group: g})
	}
	return i
}

// train sets t.parameters.
func (t *trainer) train(graphs []*graph) {
	random := rand.New(rand.NewPCG(t.seed, 0))
	for round, epochs := range t.epochs {
		last := round == len(t.epochs)-1
		some := graphs
		if round == 0 { // so much is in doubt at first that a part is enough
			some = nil
			for part := range slices.Chunk(graphs, 5) {
				some = append(some, part[0])
			}
		}
		if census := t.survey(some, last); round > 0 { // by now the fixed costs have done what they can
			t.markContextual(census)
		}
		examples := t.examples(some)
		for epoch := range epochs {
			decay, loss := float32(1), 0.0
			if last { // or the weights would depend on which sentences came last
				decay = float32(math.Pow(1-float64(epoch)/float64(epochs), 2))
			}
			learner := t.newLearner()
			for _, i := range random.Perm(len(examples)) {
				loss += learner.learn(&examples[i], decay)
			}
			t.regularise(decay)
			log.Printf("round %d: %d sentences in doubt, with a loss of %.0f", round+1, len(examples), loss)
		}
		t.publish()
	}
}

// examples returns those of the active graphs.
func (t *trainer) examples(graphs []*graph) (all []example) {
	var nodes []model.Node
	var features []weights.Feature
	for _, g := range graphs {
		if !g.active {
			continue
		}
		t.scorer.Context = g.context
		nodes = t.scorer.AppendNodes(nodes[:0], g.candidates)
		ex, i := example{origin: g.origin}, 0
		for k := range g.candidates {
			c := &g.candidates[k]
			seen := t.scorer.Look(c)
			for end := i + int(c.Entries); i < end; i++ {
				if g.marks[i]&live == 0 {
					continue
				}
				n, cost := nodes[i], int(nodes[i].Cost)
				var own []int32
				add := func(features []weights.Feature, g group) {
					own = slices.Grow(own, len(features))
					for _, f := range features {
						own = append(own, t.parameter(f, g))
					}
				}
				switch fixed := g.marks[i]&contested == 0 || n.Entry == 0; {
				case fixed, g.origin == rare && g.target != speech.Span{Start: int32(c.Start), End: int32(c.End)}:
				case g.origin == rare:
					f := t.src.Features(t.sources[n.Entry])
					add(f[:1], ofWord)
					cost -= int(t.parameters[own[0]].value * model.Nat)
				default:
					cost = int(t.base[n.Entry]) + int(c.Extra)*lexicon.ExtraUnit
					f, traits := t.src.Features(t.sources[n.Entry]), t.lex.Records[n.Entry].Traits
					add(f[:source.LexicalFeatures], ofWord)
					add(f[source.LexicalFeatures:], ofKind)
					if seen {
						features = appendOwned(features[:0], t.scorer.Kind(&t.lex.Records[n.Entry]), t.scorer.Shape())
						add(features, ofShape)
					}
					if seen && traits&lexicon.Contextual != 0 {
						if features = appendOwned(features[:0], t.lex.Lemma(n.Entry), t.scorer.Facts()); g.marks[i]&overruled != 0 {
							add(features, ofContext)
						} else { // it makes no new parameters, of which most would never move
							row := t.scorer.Weights.Row(t.lex.Lemma(n.Entry))
							add(slices.DeleteFunc(features, func(f weights.Feature) bool { return row.Sum(f) == 0 || t.index[f] == 0 }), ofContext)
						}
					}
					if g.origin == wikipedia && traits&lexicon.Ambiguous != 0 {
						add([]weights.Feature{weights.Feature(ofStyle).With(t.lex.Lemma(n.Entry))}, ofStyle)
					}
				}
				ex.arcs = append(ex.arcs, t.arc(g, i, c, n.Class, cost))
				ex.parameters = append(ex.parameters, own)
			}
		}
		all = append(all, ex)
	}
	return all
}

// appendOwned adds the names of owner's weights for facts. Each has the owner in its high half.
func appendOwned(dst []weights.Feature, owner uint32, facts []weights.Feature) []weights.Feature {
	for _, f := range facts {
		dst = append(dst, weights.Feature(owner)<<32|f)
	}
	return dst
}

// learner takes the steps of one epoch.
type learner struct {
	*trainer
	crf
	arcs    []arc
	touched []pairStep
}

// pairStep is a connection's part of the gradient.
type pairStep struct {
	a, b     int16
	gradient float32
}

func (t *trainer) newLearner() *learner {
	l := &learner{trainer: t}
	l.crf = crf{connections: &t.connections, onPair: func(a, b int16, gradient float64) {
		l.touched = append(l.touched, pairStep{a, b, float32(gradient)})
	}}
	return l
}

// learn takes a step for ex, and returns its loss.
func (l *learner) learn(ex *example, decay float32) float64 {
	l.arcs, l.touched = append(l.arcs[:0], ex.arcs...), l.touched[:0]
	for i, own := range ex.parameters {
		for _, p := range own {
			l.arcs[i].cost += l.parameters[p].value
		}
	}
	t, loss, weight := l.trainer, l.loss(l.arcs), &l.weight[ex.origin]
	if !(loss > 1e-4 && loss < t.maxLoss) {
		return 0
	}
	for i, own := range ex.parameters {
		for _, p := range own {
			t.parameters[p].gradient += float32(l.labelled[i] - l.all[i])
		}
	}
	if weight[ofPair] == 0 {
		l.touched = nil
	}
	for _, s := range l.touched {
		p := t.pairParameter(s.a, s.b)
		t.parameters[p].gradient += s.gradient
		t.parameters[t.posPair(s.a, s.b)].gradient += s.gradient
	}
	step := func(i int32) {
		if p := &t.parameters[i]; p.gradient != 0 {
			g := p.gradient * weight[p.group]
			p.squares += g * g
			p.value, p.gradient = p.value-decay*t.stepSize(p)*g, 0
		}
	}
	for _, own := range ex.parameters {
		for _, p := range own {
			step(p)
		}
	}
	for _, s := range l.touched {
		step(t.pairParameter(s.a, s.b))
		step(int32(t.posPair(s.a, s.b)))
		t.refresh(s.a, s.b)
	}
	return loss * float64(weight[ofWord])
}

// stepSize has the sum of squares start from one, so that a small first gradient makes a small step.
func (t *trainer) stepSize(p *parameter) float32 {
	return t.rate[p.group] / float32(math.Sqrt(float64(1+p.squares)))
}

func (t *trainer) pairParameter(a, b int16) int32 {
	p, ok := t.pairs[t.pair(a, b)]
	if !ok {
		p = t.parameter(source.ConnectionFeature(uint16(a), uint16(b)), ofPair)
		t.pairs[t.pair(a, b)] = p
	}
	return p
}

// refresh brings the factors of class b after class a up to date.
func (t *trainer) refresh(a, b int16) {
	cost := float64(t.lex.Connection(a, b))/model.Nat + float64(t.parameters[t.pairs[t.pair(a, b)]].value)
	t.byClass[t.pair(a, b)] = float32(math.Exp(-cost))
	t.byPOS[t.posPair(a, b)] = float32(math.Exp(-float64(t.parameters[t.posPair(a, b)].value)))
}

// regularise takes an epoch's proximal step for the penalties.
func (t *trainer) regularise(decay float32) {
	for i := range t.parameters {
		p := &t.parameters[i]
		size := decay * t.stepSize(p)
		slack := size * t.l1[p.group]
		p.value = (p.value - min(max(p.value, -slack), slack)) / (1 + size*t.l2[p.group])
	}
	t.refreshAll()
}

func (t *trainer) refreshAll() {
	for pair := range t.pairs {
		t.refresh(int16(pair%len(t.pos)), int16(pair/len(t.pos)))
	}
}

// publish rounds the weights, and gives them to the lexicon and the scorer.
func (t *trainer) publish() models {
	const least = 30
	clamp := func(cost int) int16 { return int16(min(max(cost, math.MinInt16), math.MaxInt16)) }
	fixed, context, count := map[weights.Feature]int16{}, map[uint32]map[weights.Feature]int16{}, 0
	for _, p := range t.parameters {
		switch cost := clamp(int(math.Round(float64(p.value) * model.Nat))); {
		case -least < cost && cost < least, p.group == ofStyle:
		case p.group >= ofShape:
			owner := uint32(p.feature >> 32)
			if count++; context[owner] == nil {
				context[owner] = map[weights.Feature]int16{}
			}
			context[owner][p.feature] = cost
		default:
			fixed[p.feature] = cost
		}
	}
	learned := weights.Build(fixed)
	inParallel(len(t.base)-1, func() bool { return true }, func(_ bool, i int) {
		cost := int(t.base[i+1])
		for _, f := range t.src.Features(t.sources[i+1]) {
			cost += learned.Get(f)
		}
		t.lex.Records[i+1].Cost = clamp(cost)
	})
	t.scorer.Weights = weights.BuildSketch(context)
	for f, cost := range t.prior {
		fixed[f] = clamp(int(fixed[f]) + int(cost))
	}
	log.Printf("%d fixed weights and %d of context", len(fixed), count)
	return models{costs: weights.Build(fixed), context: t.scorer.Weights}
}
