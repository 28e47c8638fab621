package guess

import (
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Accented is a noun that needs an accent.
type Accented struct {
	Surface string
	Spoken  []mora.Mora // not empty
	POS     speech.POS
}

// Allows reports whether the pitch can fall after that mora, from 1; 0 is no fall.
func (a Accented) Allows(nucleus int) bool {
	return nucleus == 0 || nucleus <= len(a.Spoken) && a.Spoken[nucleus-1].Vowel() != mora.None
}

// Features appends the features of a nucleus.
func (a Accented) Features(dst []weights.Feature, nucleus int) []weights.Feature {
	n := len(a.Spoken)
	first, _ := utf8.DecodeRuneInString(a.Surface)
	last, _ := utf8.DecodeLastRuneInString(a.Surface)
	sound := func(i int) uint32 { return uint32(a.Spoken[min(max(i, 0), n-1)]) }
	var rhythm uint32 // which of the last morae end a heavy syllable
	for _, m := range a.Spoken[max(n-6, 0):] {
		if rhythm <<= 1; m.Consonant() == "" {
			rhythm |= 1
		}
	}
	fromEnd, at := uint32(0), uint32(0)
	if nucleus > 0 {
		fromEnd, at = uint32(n-nucleus+1), sound(nucleus-1)<<8|sound(nucleus)
	}
	size := uint32(min(n, 7)<<4 | min(utf8.RuneCountInString(a.Surface), 4))
	of := func(template weights.Feature) weights.Feature {
		return template.With(uint32(KindOf(a.POS))).With(fromEnd)
	}
	ending := sound(n-2)<<8 | sound(n-1)
	return append(dst,
		of(20).With(size).With(uint32(a.POS)), of(21).With(size).With(rhythm),
		of(22).With(uint32(last)).With(sound(n-1)), of(23).With(uint32(last)).With(sound(n-1)).With(size),
		of(24).With(ending).With(size), of(25).With(uint32(first)).With(sound(0)).With(size),
		of(26).With(sound(0)<<8|sound(1)).With(size), of(27).With(uint32(last)).With(rhythm).With(size),
		weights.Feature(28).With(fromEnd).With(uint32(last)).With(ending).With(uint32(min(n, 5))),
		weights.Feature(29).With(at).With(min(fromEnd, 2)),
	)
}

// Accent returns the likeliest nucleus of a, as speech.Word has it.
func (m Model) Accent(a Accented) uint8 {
	var features [16]weights.Feature
	best, most := 0, 0
	for nucleus := range min(len(a.Spoken)+1, speech.AccentUnknown) {
		if !a.Allows(nucleus) {
			continue
		}
		if score := m.Weights.Sum(a.Features(features[:0], nucleus)...); nucleus == 0 || score > most {
			best, most = nucleus, score
		}
	}
	return uint8(best)
}
