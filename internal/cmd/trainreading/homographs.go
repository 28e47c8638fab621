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
	slots    []int32           // the number of each among all features
}

func collectChoices(lex *lexicon.Lexicon, graphs []*graph) (choices []choice) {
	segmenter, chooser := segment.New(lex), homograph.Chooser{Lexicon: lex}
	for _, g := range graphs {
		u := &speech.Utterance{Text: g.text}
		words, _ := segmenter.Words(nil, u, speech.Span{End: int32(len(g.text))}, nil)
		for i, w := range words {
			if g.corpus == made && !slices.ContainsFunc(g.parts, func(p part) bool { return p.open && p.Span == w.Span }) {
				continue // the other words have lost the context that chose their readings
			}
			// A phrase of a listed word teaches of single kanji, of rendaku, and where a name stands; not of that word.
			candidates := chooser.Candidates(u, words, i)
			lexical := g.corpus != listed || w.Len() == len("者") || i > 0 && words[i-1].POS.IsNoun() && !w.POS.IsProper() &&
				slices.ContainsFunc(candidates, func(c homograph.Candidate) bool { return lex.Records[c.Entry].Traits&lexicon.Rendaku != 0 })
			c, good := choice{corpus: g.corpus}, 0
			for _, candidate := range candidates {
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
	slots := map[weights.Feature]int32{}
	for _, c := range choices {
		for i := range c.readings {
			o := &c.readings[i]
			if !lexical[o.bias] {
				o.features = o.features[:homograph.GeneralFeatures]
			}
			for _, f := range o.features {
				if _, ok := slots[f]; !ok {
					slots[f] = int32(len(slots))
				}
				o.slots = append(o.slots, slots[f])
			}
		}
	}
	ps := average(s, func(random *rand.Rand) parameters {
		values, habits := make([]parameter, len(slots)), parameters{}
		for range s.choiceEpochs {
			for _, i := range random.Perm(len(choices)) {
				learnChoice(s, values, habits, choices[i], random)
			}
		}
		ps := parameters{}
		for f, slot := range slots {
			if values[slot].value != 0 {
				ps[f] = &values[slot]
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
func learnChoice(s settings, values []parameter, habits parameters, c choice, random *rand.Rand) {
	// Leaving features out at random makes each of them learn to speak for itself.
	dropped := random.Uint64() & random.Uint64()
	odds := make([]float64, len(c.readings))
	var all, good float64
	for i, o := range c.readings {
		cost := o.gap / s.choiceTemperature
		if c.corpus == wiki {
			cost += habits.get(o.bias).value
		}
		for k, slot := range o.slots {
			if dropped>>(k%64)&1 == 0 {
				cost += values[slot].value * 4 / 3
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
		for k, slot := range o.slots {
			if dropped>>(k%64)&1 == 0 {
				p := &values[slot]
				p.gradient, p.rate = s.weight(c.corpus)*gradient, s.choiceRate
				if k < homograph.GeneralFeatures {
					p.gradient *= s.generality(c.corpus)
				}
				p.step(1)
			}
		}
	}
}
