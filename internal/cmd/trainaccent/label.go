package trainaccent

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// beat is a labelled mora.
type beat struct {
	mora    mora.Mora // never ー
	starts  bool      // it starts a phrase
	nucleus bool
	low     bool // it follows the nucleus of its phrase
}

// parseLabel reads katakana with prosody marks: ^ハ[シ]ヲ#ワ[タッタ$.
func parseLabel(label string) ([]beat, error) {
	var beats []beat
	next := beat{starts: true}
	for rest := label; rest != ""; {
		m, n := mora.Next(rest)
		switch {
		case n > 0 && (m != mora.Long || len(beats) > 0):
			if next.mora = m; m == mora.Long {
				next.mora = beats[len(beats)-1].mora.Held()
			}
			beats, next.starts = append(beats, next), false
		case rest[0] == ']' && !next.starts:
			beats[len(beats)-1].nucleus, next.low = true, true
		case rest[0] == '#', rest[0] == '_':
			next = beat{starts: true}
		case !strings.Contains("^$?[", rest[:1]):
			return nil, fmt.Errorf("the label has neither kana nor a mark at %q", rest)
		}
		rest = rest[max(n, 1):]
	}
	return beats, nil
}

func sameSound(a, b mora.Mora) bool { return a.Spellings().Voicevox == b.Spellings().Voicevox }

// align returns for each beat of ours the index of the labelled beat that the
// cheapest edit pairs it with, or -1.
func align(ours []speech.Beat, label []beat) []int {
	width := len(label) + 1
	cost := make([]int, (len(ours)+1)*width)
	paired := func(i, j int) int {
		if sameSound(ours[i-1].Mora, label[j-1].mora) {
			return cost[(i-1)*width+j-1]
		}
		return cost[(i-1)*width+j-1] + 1
	}
	for at := range cost {
		if i, j := at/width, at%width; i == 0 || j == 0 {
			cost[at] = i + j
		} else {
			cost[at] = min(paired(i, j), cost[at-1]+1, cost[at-width]+1)
		}
	}
	pairs := slices.Repeat([]int{-1}, len(ours))
	for i, j := len(ours), len(label); i > 0 && j > 0; {
		switch cost[i*width+j] {
		case paired(i, j):
			i, j = i-1, j-1
			pairs[i] = j
		case cost[i*width+j-1] + 1:
			j--
		default:
			i--
		}
	}
	return pairs
}

// labelled returns the label's beats for a word, and the beat after them. It
// returns none if we read the word otherwise, or if the label divides it.
func labelled(word speech.Span, ours []speech.Beat, pairs []int, label []beat) (beats []beat, next beat) {
	first, wrong := pairs[word.Start], 0
	for k := range word.Len() {
		j := pairs[int(word.Start)+k]
		if j < 0 || j != first+k || k > 0 && label[j].starts {
			return nil, beat{}
		}
		if !sameSound(ours[int(word.Start)+k].Mora, label[j].mora) {
			wrong++
		}
	}
	if 2*wrong > word.Len() || wrong > 1 {
		return nil, beat{}
	}
	end := first + word.Len()
	if end == len(label) {
		return label[first:end], beat{starts: true}
	}
	return label[first:end], label[end]
}

func (b beat) state() accent.State {
	switch {
	case b.starts:
		return accent.Start
	case b.low:
		return accent.Low
	}
	return accent.High
}

// agrees reports whether an arc through a word fits the word's labelled beats.
// Labels do not show a fall after a phrase's last mora, and seldom one in a last
// です or ます, which is polite; so there both are right.
func agrees(a accent.Arc, beats []beat, next beat, polite bool) bool {
	fall := slices.IndexFunc(beats, func(b beat) bool { return b.nucleus }) + 1
	return a.From == beats[0].state() && a.To == next.state() &&
		(int(a.Fall) == fall || fall == 0 && next.starts && (polite || int(a.Fall) == len(beats)))
}
