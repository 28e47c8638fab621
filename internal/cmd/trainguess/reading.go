package trainguess

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/cmd/align"
	"github.com/jpserve/jpserve/internal/cmd/softmax"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// word is a noun with its reading divided among its characters.
type word struct {
	surface, spelled string
	kind             guess.Kind
	chars            []rune
	pieces           []guess.Piece
	weight           float64 // the readings of one surface share a weight of one
}

type wordKey struct {
	surface string
	kind    guess.Kind
}

func alignedWords(src *source.Source) (words []word) {
	const longest = 4
	readings := map[wordKey][]string{}
	for i := range src.Entries {
		e := &src.Entries[i]
		kind, ok := src.GuessKind(e)
		key := wordKey{e.Surface, kind}
		if !ok || utf8.RuneCountInString(e.Surface) > longest || slices.Contains(readings[key], e.Spelled) {
			continue
		}
		pieces := align.Word(e.Surface, e.Spelled)
		if pieces == nil || align.Strangers(pieces) > 1 || strings.ContainsAny(e.Spelled, "ー") || strings.Contains(e.Surface, "・") {
			continue
		}
		w := word{surface: e.Surface, spelled: e.Spelled, kind: kind}
		for n, p := range pieces {
			if p.Char = kanji.Modern(p.Char); p.Char == '々' && n > 0 {
				p.Char = w.chars[n-1]
			}
			w.chars, w.pieces = append(w.chars, p.Char), append(w.pieces, pieceOf(p))
		}
		words, readings[key] = append(words, w), append(readings[key], e.Spelled)
	}
	for i := range words {
		words[i].weight = 1 / float64(len(readings[wordKey{words[i].surface, words[i].kind}]))
	}
	return words
}

func pieceOf(p align.Piece) guess.Piece {
	class := "n"
	switch p.Kind {
	case kanji.On:
		class = "o"
	case kanji.Kun:
		class = "k"
	}
	if p.Kind != 0 && kanji.Voices(p.Own[:kanji.KanaSize], p.Kana[:kanji.KanaSize]) {
		class = strings.ToUpper(class)
	}
	return guess.Piece(class + p.Kana)
}

const pieceHeader = `# The readings that each character has in the lexicon's nouns, commonest first; written by internal/cmd/trainguess.
# Each is after a letter: o for on, k for kun, n for any other, and a capital after rendaku.
`

// pieceTable lists each character's pieces, less those that are too rare to be chosen.
func pieceTable(words []word) string {
	const most = 16
	counts := map[rune]map[guess.Piece]int{}
	for _, w := range words {
		for i, r := range w.chars {
			if counts[r] == nil {
				counts[r] = map[guess.Piece]int{}
			}
			counts[r][w.pieces[i]]++
		}
	}
	var text strings.Builder
	text.WriteString(pieceHeader)
	for _, r := range slices.Sorted(maps.Keys(counts)) {
		count, separator := counts[r], "\t"
		pieces := slices.SortedFunc(maps.Keys(count), func(a, b guess.Piece) int { return cmp.Or(count[b]-count[a], cmp.Compare(a, b)) })
		text.WriteRune(r)
		for i, p := range pieces[:min(len(pieces), most)] {
			if i == 0 || count[p] > 2 || p[0] != 'n' && count[p]*50 > count[pieces[0]] {
				text.WriteString(separator + string(p))
				separator = " "
			}
		}
		text.WriteString("\n")
	}
	return text.String()
}

func (w *word) teach(m guess.Model, learner *softmax.Model) {
	g, _ := m.Word(w.surface, w.kind)
	var features [16]weights.Feature
	var buf [32]guess.Piece
	var before guess.Piece
	for i, want := range w.pieces {
		if options := g.Pieces(buf[:0], i); len(options) > 1 && slices.Contains(options, want) {
			for _, p := range options {
				learner.Offer(g.Features(features[:0], i, before, p))
			}
			learner.Learn(slices.Index(options, want), w.weight)
		}
		before = want
	}
}

// reportReadings counts a guess as right if it is any of the readings that the surface has in its kind.
func reportReadings(m guess.Model, held []word) {
	right := map[wordKey]bool{}
	for _, w := range held {
		key, guesses := wordKey{w.surface, w.kind}, m.Readings(w.surface, w.kind, 4)
		right[key] = right[key] || len(guesses) > 0 && guesses[0].Kana() == w.spelled
	}
	var t tally
	for key, ok := range right {
		t.add(key.kind, ok)
	}
	t.report("readings")
}
