package trainreading

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/homograph"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
)

// choice is a word of a sentence that has right and wrong readings.
type choice struct {
	corpus   origin
	readings []option
}

type option struct {
	good     bool
	gap      float64
	bias     weights.Feature
	features []weights.Feature // the general ones, then the bias and the rest
}

func collectChoices(lex *lexicon.Lexicon, graphs []*graph) (choices []choice) {
	segmenter, chooser := segment.New(lex), homograph.Chooser{Lexicon: lex}
	for _, g := range graphs {
		u := &speech.Utterance{Text: g.text}
		words, _ := segmenter.Words(nil, u, speech.Span{End: int32(len(g.text))}, nil)
		for i, w := range words {
			// A phrase of a listed word teaches of single kanji, and where a name stands; not of that word.
			lexical := g.corpus != listed || w.Len() == len("者")
			c, good := choice{corpus: g.corpus}, 0
			for _, candidate := range chooser.Candidates(u, words, i) {
				o := option{
					good: slices.ContainsFunc(g.nodes, func(n node) bool {
						return n.good && n.entry == candidate.Entry && g.starts[n.start] == w.Start
					}),
					gap: float64(candidate.Gap), bias: chooser.Bias(candidate),
					features: slices.Clone(chooser.Features(u, words, i, candidate, lexical)),
				}
				if c.readings = append(c.readings, o); o.good {
					good++
				}
			}
			if 0 < good && good < len(c.readings) {
				choices = append(choices, c)
			}
		}
	}
	return choices
}

// contested returns the readings whose contexts are worth learning: those that are
// right somewhere, and meet another that is right somewhere.
func contested(choices []choice) map[weights.Feature]bool {
	right, set := map[weights.Feature]bool{}, map[weights.Feature]bool{}
	choices = slices.DeleteFunc(slices.Clone(choices), func(c choice) bool { return len(c.readings[0].features) == homograph.GeneralFeatures })
	for _, c := range choices {
		for _, o := range c.readings {
			right[o.bias] = right[o.bias] || o.good
		}
	}
	for _, c := range choices {
		rivals := slices.DeleteFunc(slices.Clone(c.readings), func(o option) bool { return !right[o.bias] })
		if len(rivals) > 1 || !c.readings[0].good {
			for _, o := range rivals {
				set[o.bias] = true
			}
		}
	}
	return set
}

// trainHomographs fits a softmax over each word's readings.
func trainHomographs(s settings, lex *lexicon.Lexicon, graphs []*graph) weights.Sketch {
	choices := collectChoices(lex, graphs)
	lexical := contested(choices)
	for _, c := range choices {
		for i, o := range c.readings {
			if !lexical[o.bias] {
				c.readings[i].features = o.features[:homograph.GeneralFeatures]
			}
		}
	}
	ps := average(s, func(random *rand.Rand) parameters {
		ps, habits := parameters{}, parameters{}
		for range s.choiceEpochs {
			for _, i := range random.Perm(len(choices)) {
				learnChoice(s, ps, habits, choices[i], random)
			}
		}
		return ps
	})
	rounded := ps.round(s.choiceTemperature, s.choiceLeast)
	for bias := range lexical {
		rounded[bias] |= 1 // never zero, which would mean that the reading was not learned
	}
	return weights.BuildSketch(rounded, func(f weights.Feature) bool { return lexical[f] })
}

// learnChoice takes one step on c. The habits are as in costTrainer, by bias.
func learnChoice(s settings, ps, habits parameters, c choice, random *rand.Rand) {
	// Leaving features out at random makes each of them learn to speak for itself.
	dropped := random.Uint64() & random.Uint64()
	odds := make([]float64, len(c.readings))
	var all, good float64
	for i, o := range c.readings {
		cost := o.gap / s.choiceTemperature
		if c.corpus == wiki {
			cost += habits.get(o.bias).value
		}
		for k, f := range o.features {
			if p := ps[f]; p != nil && dropped>>(k%64)&1 == 0 {
				cost += p.value * 4 / 3
			}
		}
		odds[i] = math.Exp(-cost)
		if all += odds[i]; o.good {
			good += odds[i]
		}
	}
	if good/all > 0.995 {
		return
	}
	for i, o := range c.readings {
		gradient := -odds[i] / all
		if o.good {
			gradient += odds[i] / good
		}
		if c.corpus == wiki {
			p := habits.get(o.bias)
			p.gradient, p.rate = s.weight(wiki)*gradient, s.habitRate
			p.step(1)
		}
		for k, f := range o.features {
			if dropped>>(k%64)&1 == 0 {
				p := ps.get(f)
				p.gradient, p.rate = s.weight(c.corpus)*gradient, s.choiceRate
				if k < homograph.GeneralFeatures {
					p.gradient *= s.generality(c.corpus)
				}
				p.step(1)
			}
		}
	}
}
