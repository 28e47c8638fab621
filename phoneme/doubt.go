package phoneme

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Alternative is another reading of a whole [Word].
type Alternative struct {
	Reading, Pronunciation string // as in Word
	Confidence             float64
}

// Alternatives holds a word's likeliest other readings, best first, and then zero values.
// It is an array so that words can be compared.
type Alternatives [3]Alternative

// List returns those that there are.
func (a Alternatives) List() []Alternative {
	if n := slices.Index(a[:], Alternative{}); n >= 0 {
		return a[:n]
	}
	return a[:]
}

// leastAlternative is the confidence under which an alternative is left out.
const leastAlternative = 0.001

func rounded(chance float64) float64 { return math.Round(chance*1e4) / 1e4 }

// judge gives w, which is made of parts, the doubts that start in it, and returns the rest.
func (w *Word) judge(u *speech.Utterance, parts []speech.Word, doubts []speech.Doubt) []speech.Doubt {
	text, confidence := speech.Span{Start: parts[0].Start, End: parts[len(parts)-1].End}, 1.0
	var rivals []speech.Rival
	for len(doubts) > 0 && doubts[0].Start < text.End {
		d := doubts[0]
		confidence *= d.Confidence
		for _, r := range u.Rivals[d.Rivals.Start:d.Rivals.End] {
			if r.Chance >= leastAlternative && text.Start <= r.Start && r.End <= text.End {
				r.Chance = rounded(r.Chance)
				rivals = append(rivals, r)
			}
		}
		if d.End > text.End { // a compound whose parts are written apart
			break
		}
		doubts = doubts[1:]
	}
	slices.SortStableFunc(rivals, func(a, b speech.Rival) int { return cmp.Compare(b.Chance, a.Chance) })
	w.Confidence = rounded(confidence)
	for n := 0; n < len(w.Alternatives) && len(rivals) > 0; rivals = rivals[1:] {
		if a := alternative(u, parts, rivals[0]); a.Reading != w.Reading && !slices.ContainsFunc(w.Alternatives[:n], func(o Alternative) bool { return o.Reading == a.Reading }) {
			a.Confidence = min(a.Confidence, w.Confidence) // which has the doubts of all the parts
			w.Alternatives[n], n = a, n+1
		}
	}
	return doubts
}

// alternative returns the reading of parts with r in the place of those that it covers.
func alternative(u *speech.Utterance, parts []speech.Word, r speech.Rival) Alternative {
	var spoken, spelled string
	for i := range parts {
		if p := &parts[i]; p.Start == r.Start && p.Len() > 0 {
			spoken, spelled = spoken+r.Spoken, spelled+r.Spelled
		} else if p.End <= r.Start || p.End > r.End {
			spoken, spelled = spoken+mora.Kana(u.Spoken(p)), spelled+mora.Kana(u.Spelled(p))
		}
	}
	return Alternative{strings.Map(mora.Hiragana, spelled), spoken, r.Chance}
}
