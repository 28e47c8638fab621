// Package letters guesses the katakana of a foreign word from its spelling.
//
// The model gives each letter a string of sounds, from left to right. It is a
// multinomial logistic regression over hashed features of the letters around and
// of the sounds so far, decoded with a small beam.
package letters

import (
	"errors"
	"math"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

const (
	// MaxChoices is the most strings of sounds that one letter can choose from.
	MaxChoices = 48
	beamWidth  = 4
	// weightScale is the number of steps of a stored weight that make 1.
	weightScale = 32
)

// Model is a trained model. It is safe for concurrent use.
type Model struct {
	choices [26][]string
	// weights are signed bytes. A feature's weights for a letter's choices are
	// adjacent, from the slot of its hash on.
	weights string
}

// Load returns the model that [Train] wrote: for each letter a line of its
// choices, separated by commas, then the weights. It keeps file.
func Load(file string) (*Model, error) {
	var m Model
	for i := range m.choices {
		line, rest, ok := strings.Cut(file, "\n")
		m.choices[i], file = strings.Split(line, ","), rest
		if !ok || len(m.choices[i]) > MaxChoices {
			return nil, errors.New("letters: bad list of sounds for " + string(rune('a'+i)))
		}
	}
	if len(file) <= MaxChoices {
		return nil, errors.New("letters: the model has no weights")
	}
	m.weights = file
	return &m, nil
}

func slot(feature uint32, weights int) int {
	return int(uint64(feature) * uint64(weights-MaxChoices) >> 32)
}

func (m *Model) add(scores []int32, features []uint32) {
	for _, f := range features {
		row := m.weights[slot(f, len(m.weights)):][:len(scores)]
		for c := range scores {
			scores[c] += int32(int8(row[c]))
		}
	}
}

type path struct {
	history
	logProb float64
	chosen  [MaxLetters]uint8
}

// Append adds the likeliest reading of w to dst. The reading can be empty.
func (m *Model) Append(dst []mora.Mora, w Word) []mora.Mora {
	var (
		beams    [2][beamWidth]path
		features [48]uint32
	)
	beam := beams[0][:1]
	for i := range len(w.Letters) {
		choices := m.choices[w.Letters[i]-'a']
		var context [MaxChoices]int32
		m.add(context[:len(choices)], w.appendContext(features[:0], i))
		next := beams[(i+1)%2][:0]
		for _, p := range beam {
			all := context
			scores := all[:len(choices)]
			m.add(scores, w.appendHistory(features[:0], i, p.history))
			total := logSum(scores)
			for c, s := range scores {
				logProb := p.logProb + float64(s)/weightScale - total
				if len(next) > 0 && logProb < next[0].logProb-hopeless {
					continue
				}
				q := path{p.then(choices[c]), logProb, p.chosen}
				q.chosen[i] = uint8(c)
				next = keep(next, q)
			}
		}
		for next[len(next)-1].logProb < next[0].logProb-hopeless {
			next = next[:len(next)-1]
		}
		beam = next
	}
	sounds := make([]byte, 0, 4*MaxLetters)
	for i := range len(w.Letters) {
		sounds = append(sounds, m.choices[w.Letters[i]-'a'][beam[0].chosen[i]]...)
	}
	return appendMorae(dst, sounds)
}

// hopeless is how far behind the best, in log probability, a path is given up.
const hopeless = 5

func logSum(scores []int32) float64 {
	top := scores[0]
	for _, s := range scores {
		top = max(top, s)
	}
	sum := 0.0
	for _, s := range scores {
		if top-s < hopeless*weightScale {
			sum += math.Exp(float64(s-top) / weightScale)
		}
	}
	return float64(top)/weightScale + math.Log(sum)
}

// keep inserts p into a beam that is sorted best first, within its capacity.
func keep(beam []path, p path) []path {
	if len(beam) < cap(beam) {
		beam = append(beam, p)
	} else if p.logProb <= beam[len(beam)-1].logProb {
		return beam
	}
	i := len(beam) - 1
	for ; i > 0 && beam[i-1].logProb < p.logProb; i-- {
		beam[i] = beam[i-1]
	}
	beam[i] = p
	return beam
}
