package lexicon

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// What training saw of the lexicon's use is a weights.Table of four kinds of feature. They
// spare the segmenter work, and all but never change its result.

// VisitsFeature weighs how often a normalised surface occurs in text, as a word or not.
func VisitsFeature(surface string) weights.Feature {
	return visitsFeature(strings.Map(kanji.Modern, surface))
}

func visitsFeature(text string) weights.Feature {
	f := weights.Feature(1)
	for _, r := range text {
		f = f.With(uint32(r))
	}
	return f
}

// IdleFeature is not zero if an entry often enters the lattice without coming near the
// best path. It is then left out, but can still be a rival reading or a hint's.
func IdleFeature(e *source.Entry) weights.Feature {
	return weights.Feature(3).WithText(e.Surface).WithText(e.Spelled).With(uint32(e.Class))
}

// ContextFeature is not zero if the entries of a [Lexicon.Lemma] are [Contextual].
func ContextFeature(lemma uint32) weights.Feature { return weights.Feature(4).With(lemma) }

// ClassFeature weighs the square root of how often a class enters the lattice.
func ClassFeature(class uint16) weights.Feature { return weights.Feature(2).With(uint32(class)) }

// PruningFeature is that of a key of [Lexicon.BySurface] or ByReading in source.Source.Pruning.
func PruningFeature(key string, byReading bool) weights.Feature {
	if byReading {
		return visitsFeature(key).With(0)
	}
	return visitsFeature(key)
}

// visitedTier is the last tier of the surfaces that training visited.
const visitedTier = 1

// Tier says how often text needs a surface that has so many visits, as prefix.Entry has it.
func Tier(visits int, common bool) uint8 {
	const often = 20
	switch {
	case visits >= often:
		return 0
	case visits > 0:
		return visitedTier
	case common:
		return 2
	}
	return 3
}

// orderClasses numbers the classes by their use, which gathers the busy part of
// the matrix in one corner. It returns the new number of each.
func (l *Lexicon) orderClasses(src *source.Source) (number []int16) {
	n := len(src.Classes)
	order := make([]uint16, n)
	for i := range order {
		order[i] = uint16(i)
	}
	slices.SortStableFunc(order[1:], func(a, b uint16) int {
		return cmp.Compare(src.Usage.Get(ClassFeature(b)), src.Usage.Get(ClassFeature(a)))
	})
	number, l.Matrix = make([]int16, n), make([]int16, 0, n*n)
	for i, b := range order {
		class := src.Classes[b]
		number[b], l.Grammar = int16(i), append(l.Grammar, Grammar{class.POS, class.Conjugation, class.Form})
		for _, a := range order {
			l.Matrix = append(l.Matrix, int16(src.Connection(a, b)))
		}
	}
	return number
}

// classFrequencies returns how often each class enters the lattice, by its new number.
func classFrequencies(usage weights.Table, number []int16) []float64 {
	frequency := make([]float64, len(number))
	for class, n := range number {
		root := float64(usage.Get(ClassFeature(uint16(class))))
		frequency[n] = 1 + root*root
	}
	return frequency
}
