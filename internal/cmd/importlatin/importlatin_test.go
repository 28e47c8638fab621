package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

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

func TestDistance(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want int
	}{{"", "ab", 2}, {"ab", "ab", 0}, {"kitten", "sitting", 3}} {
		if got := distance([]byte(c.a), []byte(c.b)); got != c.want {
			t.Errorf("%s to %s is %d, want %d", c.a, c.b, got, c.want)
		}
	}
}

func TestIsSpelled(t *testing.T) {
	for kana, want := range map[string]bool{"エヌエッチケイ": true, "エヌエイチケー": true, "ナーク": false} {
		if got := isSpelled(candidate{spelling: "NHK", morae: mora.Must(kana)}); got != want {
			t.Errorf("%s: got %v", kana, got)
		}
	}
}

func TestReadUniDic(t *testing.T) {
	row := make([]string, colAccent+1)
	row[colSurface], row[colCost], row[colLemmaReading], row[colLemma], row[colAccent] = "カフェ", "10", "カフェ", "カフェ-café", `"1,0"`
	path := filepath.Join(t.TempDir(), "lex.csv")
	if err := os.WriteFile(path, []byte(strings.Join(row, ",")+"\nshort,row\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	var s sources
	if err := s.readUniDic(path); err == nil || !strings.Contains(err.Error(), "lex.csv:2") {
		t.Errorf("the short row gives %v", err)
	}
	if got := s.candidates["cafe"]; len(got) != 1 || mora.Kana(got[0].morae) != "カフェ" || got[0].accent != 1 {
		t.Errorf("cafe is %+v", got)
	}
}
