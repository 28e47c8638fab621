package trainaccent

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// labelMora is a labelled mora.
type labelMora struct {
	mora    mora.Mora // never ー
	starts  bool      // it starts a phrase
	nucleus bool
	low     bool // it follows the nucleus of its phrase
}

// label is one labelling of a sentence.
type label struct {
	morae []labelMora
	trust
}

// trust is the weight that a labelling gives an arc.
type trust struct {
	whole float64 // one with its borders and its falls
	falls float64 // one with its falls, and other borders
	kept  float64 // one that keeps the dictionary's fall in a word that the label joins to a fallen phrase
}

// parseLabel reads katakana with JSUT's marks, ^ハ[シ]ヲ#ワ[タッタ$, or with AquesTalk's, ハシ'ヲ/ワタッタ'.
// A nucleus at the end of a phrase is not heard, and is dropped.
func parseLabel(label string) ([]labelMora, error) {
	var morae []labelMora
	next := labelMora{starts: true}
	for rest := label; rest != ""; {
		m, n := mora.Next(rest)
		switch {
		case n > 0 && (m != mora.Long || len(morae) > 0):
			if next.mora = m; m == mora.Long {
				next.mora = morae[len(morae)-1].mora.Held()
			}
			morae, next.starts = append(morae, next), false
		case (rest[0] == ']' || rest[0] == '\'') && !next.starts:
			morae[len(morae)-1].nucleus, next.low = true, true
		case strings.IndexAny(rest, "#_/、") == 0:
			next = labelMora{starts: true}
			_, n = utf8.DecodeRuneInString(rest)
		case strings.HasPrefix(rest, "？"):
			n = len("？")
		case !strings.Contains("^$?[", rest[:1]):
			return nil, fmt.Errorf("the label has neither kana nor a mark at %q", rest)
		}
		rest = rest[max(n, 1):]
	}
	for i := range morae {
		morae[i].nucleus = morae[i].nucleus && i+1 < len(morae) && !morae[i+1].starts
	}
	return morae, nil
}

func sameSound(a, b mora.Mora) bool { return a.Spellings().Voicevox == b.Spellings().Voicevox }

// align returns for each mora of ours the index of the labelled mora that the
// cheapest edit pairs it with, or -1.
func align(ours []speech.SpokenMora, label []labelMora) []int {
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

// labelled returns the label's morae for a word, and the mora after them. It
// returns none if we read the word otherwise.
func labelled(word speech.Span, ours []speech.SpokenMora, pairs []int, label []labelMora) (morae []labelMora, next labelMora) {
	first, wrong := pairs[word.Start], 0
	for k := range word.Len() {
		j := pairs[int(word.Start)+k]
		if j < 0 || j != first+k {
			return nil, labelMora{}
		}
		if !sameSound(ours[int(word.Start)+k].Mora, label[j].mora) && (j == 0 || !mora.Lengthens(label[j-1].mora, label[j].mora)) {
			wrong++
		}
	}
	if 2*wrong > word.Len() || wrong > 1 {
		return nil, labelMora{}
	}
	end := first + word.Len()
	if end == len(label) {
		return label[first:end], labelMora{starts: true}
	}
	return label[first:end], label[end]
}

func (b labelMora) state() accent.State {
	switch {
	case b.starts:
		return accent.Start
	case b.low:
		return accent.Low
	}
	return accent.High
}

// sameFall reports whether an arc through a word sounds like the word's labelled morae.
// Labels do not show a fall after a phrase's last mora, and seldom one in a last
// です or ます, which is polite; so there both are right.
func sameFall(a accent.Arc, morae []labelMora, next labelMora, polite bool) bool {
	want, got := slices.IndexFunc(morae, func(b labelMora) bool { return b.nucleus })+1, int(a.Fall)
	if got == len(morae) && a.To == accent.Start {
		got = 0
	}
	return got == want || polite && next.starts && (want == 0 || got == 0)
}
