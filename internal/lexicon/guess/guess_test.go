package guess

import (
	"slices"
	"testing"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

const pieces = "学\toガク oガッ\n川\tkカワ Kガワ\n校\toコウ\n"

func kana(readings []Reading) (all []string) {
	for _, r := range readings {
		all = append(all, r.Kana())
	}
	return all
}

// With no weights, every reading that the rules allow is as likely as another.
func TestRendakuStartsNoWordAndGeminationEndsNone(t *testing.T) {
	m := Model{Pieces: pieces}
	for surface, want := range map[string][]string{"川学": {"カワガク"}, "学川": {"ガクカワ", "ガクガワ", "ガッカワ", "ガッガワ"}, "川々": {"カワカワ", "カワガワ"}, "川猫": nil} {
		if got := kana(m.Readings(surface, Common, 8)); !slices.Equal(got, want) {
			t.Errorf("%s: got %s, want %s", surface, got, want)
		}
	}
}

func TestAWeightPutsAReadingFirst(t *testing.T) {
	m := Model{Pieces: pieces}
	w, _ := m.Word("学校", Common)
	m.Weights = weights.BuildRow(map[weights.Feature]int16{w.Features(nil, 0, "", "oガッ")[0]: 2 * Nat})
	best := m.Readings("学校", Common, 1)[0]
	if spoken := mora.Kana(best.AppendSpoken(nil)); spoken != "ガッコー" || best.Stratum() != speech.StratumSino || best.Chance < 0.88 || best.Chance > 0.89 {
		t.Errorf("got %s, of stratum %d, with the chance %v", spoken, best.Stratum(), best.Chance)
	}
}
