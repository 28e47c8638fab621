package corpus

import (
	"slices"
	"strings"
	"testing"
)

func TestUnits(t *testing.T) {
	for want, got := range map[string][]string{
		"ト オ キョ オ":  {Kana("トウ")[0], Kana("トウ")[1], strings.Join(Kana("キョ"), ""), Kana("キョー")[2]},
		"エ エ オ ジ a": Kana("エイ、ヲヂa。"),
		"s u k i":   Phones("^ s U [ k i pau $"),
		"a]me ga":   Phrases("^ a ] m e # g a ] $"),
	} {
		if !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestDistanceAndCommon(t *testing.T) {
	a, b := strings.Split("kitten", ""), strings.Split("sitting", "")
	if d, empty, c := Distance(a, b), Distance(nil, b), Common(a, b); d != 3 || empty != 7 || c != 4 {
		t.Errorf("distances %d and %d, %d in common", d, empty, c)
	}
}
