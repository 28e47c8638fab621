package letters

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// Example is a word with the sounds of each of its letters.
type Example struct {
	Word
	Sounds []string
}

// Train fits a model with the given number of weights by stochastic gradient
// descent, and returns it in the form that [Load] reads. It is deterministic.
func Train(examples []Example, size, epochs int) string {
	t := trainer{choices: commonChoices(examples), weights: make([]float32, size)}
	random := rand.New(rand.NewPCG(1, 1))
	for epoch := range epochs {
		for n, i := range random.Perm(len(examples)) {
			done := (float32(epoch) + float32(n)/float32(len(examples))) / float32(epochs)
			t.learn(examples[i], learningRate*(1-done))
		}
	}
	var file []byte
	for _, choices := range t.choices {
		file = append(append(file, strings.Join(choices, ",")...), '\n')
	}
	for _, w := range t.weights {
		file = append(file, byte(int8(max(-127, min(127, math.Round(float64(w)*weightScale))))))
	}
	return string(file)
}

const learningRate = 0.05

// commonChoices returns the most frequent sounds of each letter.
func commonChoices(examples []Example) (choices [26][]string) {
	var counts [26]map[string]int
	for i := range counts {
		counts[i] = map[string]int{"": 1}
	}
	for _, e := range examples {
		for i, s := range e.Sounds {
			counts[e.Letters[i]-'a'][s]++
		}
	}
	for i, count := range counts {
		all := slices.SortedFunc(maps.Keys(count), func(a, b string) int {
			return cmp.Or(count[b]-count[a], cmp.Compare(a, b))
		})
		n := 1
		for n < min(len(all), MaxChoices) && count[all[n]]*2000 >= count[all[0]] {
			n++
		}
		choices[i] = all[:n]
	}
	return choices
}

type trainer struct {
	choices  [26][]string
	weights  []float32
	features []uint32
}

func (t *trainer) learn(e Example, rate float32) {
	var h history
	for i, sounds := range e.Sounds {
		choices := t.choices[e.Letters[i]-'a']
		if right := slices.Index(choices, sounds); right >= 0 {
			t.features = e.appendHistory(e.appendContext(t.features[:0], i), i, h)
			t.step(len(choices), right, rate)
		}
		h = h.then(sounds)
	}
}

// step moves the weights of t.features towards the right one of n choices.
func (t *trainer) step(n, right int, rate float32) {
	var buf [MaxChoices]float32
	scores := buf[:n]
	for _, f := range t.features {
		for c, w := range t.weights[slot(f, len(t.weights)):][:n] {
			scores[c] += w
		}
	}
	top, sum := slices.Max(scores), float32(0)
	for c, s := range scores {
		scores[c] = 0
		if top-s < 2*hopeless {
			scores[c] = float32(math.Exp(float64(s - top)))
		}
		sum += scores[c]
	}
	for c, s := range scores {
		gradient := -s / sum
		if c == right {
			gradient++
		}
		// Leaving out tiny steps keeps unrelated features that share a slot apart.
		if gradient > 0.005 || gradient < -0.005 {
			for _, f := range t.features {
				t.weights[slot(f, len(t.weights))+c] += rate * gradient
			}
		}
	}
}
