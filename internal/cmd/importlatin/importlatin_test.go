package importlatin

import (
	"slices"
	"testing"

	"github.com/jpserve/jpserve/internal/cmd/unidic"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestAlignerLearnsWhichLetterIsSilent(t *testing.T) {
	pairs := []pair{{"a", "A"}, {"b", "B"}, {"ab", "AB"}, {"abe", "AB"}, {"ae", "A"}, {"ba", "BA"}, {"bea", "BA"}}
	a := newAligner(pairs, 2, func(byte, string) float64 { return 1 })
	if got, _ := a.align(pair{"beab", "BAB"}); !slices.Equal(got, []string{"B", "", "A", "B"}) {
		t.Errorf("beab is aligned as %q", got)
	}
	if got, fit := a.align(pair{"ab", "Z"}); got != nil || fit > leastFit {
		t.Errorf("an unknown sound is aligned as %q, %v", got, fit)
	}
}

func TestIsSpelled(t *testing.T) {
	for kana, want := range map[string]bool{"エヌエッチケイ": true, "エヌエイチケー": true, "ナーク": false} {
		if got := isSpelled(candidate{spelling: "NHK", morae: mora.Must(kana)}); got != want {
			t.Errorf("%s: got %v", kana, got)
		}
	}
}

func TestLoanwordOfUniDic(t *testing.T) {
	var s sources
	s.addUniDic(unidic.Entry{Surface: "カフェ", LemmaReading: "カフェ", Lemma: "カフェ-café", Accent: "1,0"})
	if got := s.candidates["cafe"]; len(got) != 1 || mora.Kana(got[0].morae) != "カフェ" || got[0].accent != 1 {
		t.Errorf("cafe is %+v", got)
	}
}
