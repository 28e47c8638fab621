package importlatin

import (
	"math"
	"slices"
)

// alphabet is the number of letters from A to z, which also stand for phones.
const alphabet = 'z' - 'A' + 1

// pair is a word and its sounds, a byte each.
type pair struct{ word, sounds string }

// aligner shares out the sounds of a word among its letters. It learns by
// expectation maximisation how likely each letter is to make each string of sounds.
type aligner struct {
	longest int // sounds of one letter
	ids     map[string]int32
	prob    [][alphabet]float64 // by id of a string of sounds, and letter
}

// newAligner learns from pairs, starting from the weights that prior gives.
func newAligner(pairs []pair, longest int, prior func(letter byte, sounds string) float64) *aligner {
	a := &aligner{longest: longest, ids: map[string]int32{}}
	chunks := make([][]int32, len(pairs))
	for i, p := range pairs {
		chunks[i] = a.chunks(p.sounds, func(s string) int32 {
			a.ids[s] = int32(len(a.prob))
			var row [alphabet]float64
			for c := range row {
				row[c] = prior('A'+byte(c), s)
			}
			a.prob = append(a.prob, row)
			return a.ids[s]
		})
	}
	const rounds = 5
	for range rounds {
		counts := make([][alphabet]float64, len(a.prob))
		for i, p := range pairs {
			a.expect(counts, p, chunks[i])
		}
		for c := range alphabet {
			total := 1.0
			for id := range counts {
				total += counts[id][c]
			}
			for id := range counts {
				counts[id][c] /= total
			}
		}
		a.prob = counts
	}
	return a
}

// chunks returns the id of sounds[j:j+n] at j*(longest+1)+n, or -1.
func (a *aligner) chunks(sounds string, unknown func(string) int32) []int32 {
	ids := slices.Repeat([]int32{-1}, (len(sounds)+1)*(a.longest+1))
	for j := range len(sounds) + 1 {
		for n := range min(a.longest, len(sounds)-j) + 1 {
			id, ok := a.ids[sounds[j:j+n]]
			if !ok {
				id = unknown(sounds[j : j+n])
			}
			ids[j*(a.longest+1)+n] = id
		}
	}
	return ids
}

// step is letter i making the sounds of an id, from one cell of the lattice to another.
type step struct {
	from, to int
	id       int32
	letter   byte
}

// steps lists the moves that lie on some path from the first cell, in order.
func (a *aligner) steps(dst []step, p pair, chunks []int32) []step {
	width := len(p.sounds) + 1
	reached := make([]bool, (len(p.word)+1)*width)
	reached[0] = true
	for i := range len(p.word) {
		letter := p.word[i] - 'A'
		for j := range width {
			if !reached[i*width+j] {
				continue
			}
			for n, id := range chunks[j*(a.longest+1):][:a.longest+1] {
				if id >= 0 && a.prob[id][letter] > 1e-7 {
					reached[(i+1)*width+j+n] = true
					dst = append(dst, step{i*width + j, (i+1)*width + j + n, id, letter})
				}
			}
		}
	}
	return dst
}

// expect adds to counts how often each step is expected to be taken in p.
func (a *aligner) expect(counts [][alphabet]float64, p pair, chunks []int32) {
	steps := a.steps(make([]step, 0, 1024), p, chunks)
	cells := (len(p.word) + 1) * (len(p.sounds) + 1)
	forward, backward := make([]float64, cells), make([]float64, cells)
	forward[0], backward[cells-1] = 1, 1
	for _, s := range steps {
		forward[s.to] += forward[s.from] * a.prob[s.id][s.letter]
	}
	if forward[cells-1] == 0 {
		return
	}
	for _, s := range slices.Backward(steps) {
		rest := a.prob[s.id][s.letter] * backward[s.to]
		backward[s.from] += rest
		counts[s.id][s.letter] += forward[s.from] * rest / forward[cells-1]
	}
}

// align returns the likeliest sounds of each letter and the mean of their log
// probabilities, or nil and minus infinity.
func (a *aligner) align(p pair) ([]string, float64) {
	width := len(p.sounds) + 1
	best, from := make([]float64, (len(p.word)+1)*width), make([]int, (len(p.word)+1)*width)
	best[0] = 1
	for _, s := range a.steps(make([]step, 0, 256), p, a.chunks(p.sounds, func(string) int32 { return -1 })) {
		if prob := best[s.from] * a.prob[s.id][s.letter]; prob > best[s.to] {
			best[s.to], from[s.to] = prob, s.from
		}
	}
	cell := len(best) - 1
	score := math.Log(best[cell]) / float64(len(p.word))
	if best[cell] == 0 {
		return nil, score
	}
	sounds := make([]string, len(p.word))
	for i := len(p.word) - 1; i >= 0; i-- {
		sounds[i], cell = p.sounds[from[cell]%width:cell%width], from[cell]
	}
	return sounds, score
}
