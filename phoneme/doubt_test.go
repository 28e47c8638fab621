package phoneme_test

import (
	"testing"

	"github.com/jpserve/jpserve/phoneme"
)

func detailed(t *testing.T, text string, opts phoneme.Options) map[string]phoneme.Word {
	opts.Detail = true
	words := map[string]phoneme.Word{}
	for _, w := range convert(t, converter(t), text, opts).Words {
		words[w.Surface] = w
	}
	return words
}

func TestConfidence(t *testing.T) {
	words := detailed(t, "学校は辛い、漢字《おとこ》と犬🍣", overriding(t, phoneme.Options{}, map[string]string{"犬": "ポチ"}))
	for surface, want := range map[string][2]float64{"学校": {0.98, 1}, "辛い": {0.2, 0.97}, "、": {1, 1}, "漢字": {1, 1}, "犬": {1, 1}, "🍣": {0, 0}} {
		if w, ok := words[surface]; !ok || w.Confidence < want[0] || w.Confidence > want[1] {
			t.Errorf("%s has the confidence %v, want %v", surface, w.Confidence, want)
		}
	}
	if others := words["学校"].Alternatives.List(); len(others) > 0 {
		t.Errorf("学校 may be %v", others)
	}
	longest := detailed(t, "学校の方", phoneme.Options{Mode: phoneme.ModeLongest})
	if a, b := longest["学校"].Confidence, longest["方"].Confidence; !(0 < b && b < a && a < 1) {
		t.Errorf("by longest match, 学校 has %v and 方 %v", a, b)
	}
}

func TestAlternativesAreOfTheWholeWord(t *testing.T) {
	w := detailed(t, "それは辛かった", phoneme.Options{})["辛かった"]
	first := w.Alternatives[0]
	if got := map[string]bool{w.Reading: true, first.Reading: true}; !got["つらかった"] || !got["からかった"] || first.Pronunciation == w.Pronunciation {
		t.Errorf("got %+v", w)
	}
}

func TestChancesAddUp(t *testing.T) {
	for _, line := range caseLines(t) {
		for _, w := range detailed(t, line, phoneme.Options{}) {
			total, last := w.Confidence, 1.0
			for _, a := range w.Alternatives.List() {
				if a.Confidence <= 0 || a.Confidence > last || a.Reading == w.Reading {
					t.Errorf("%s: %+v", line, w)
				}
				total, last = total+a.Confidence, a.Confidence
			}
			if total > 1.001 {
				t.Errorf("%s: the chances of %s add up to %v", line, w.Surface, total)
			}
		}
	}
}
