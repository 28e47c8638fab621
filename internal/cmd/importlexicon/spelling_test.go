package importlexicon

import (
	"os"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
)

func testSpeller(t *testing.T, classes source.Classes) *speller {
	exceptions, err := os.ReadFile("../../../data/lexicon/spellings.tsv")
	if err != nil {
		t.Fatal(err)
	}
	return newSpeller(classes, string(exceptions))
}

func TestSpelling(t *testing.T) {
	s := testSpeller(t, source.Classes{{POS: speech.Noun}})
	for _, c := range [][3]string{
		{"研究家", "ケンキューカ", "ケンキュウカ"}, {"骨髄", "コツヅイ", "コツズイ"}, {"稲妻", "イナヅマ", "イナズマ"}, {"動機付け", "ドウキズケ", "ドウキヅケ"},
		{"三日月", "ミカヅキ", "ミカヅキ"}, {"鼻血", "ハナヂ", "ハナヂ"}, {"地面", "ジメン", "ジメン"}, {"麻雀", "マージャン", "マージャン"}, {"缶ビール", "カンビール", "カンビール"},
	} {
		if got := s.spelling(&source.Entry{Surface: c[0], Spelled: c[1]}); got != c[2] {
			t.Errorf("%s: got %s, want %s", c[0], got, c[2])
		}
	}
}

// It covers the project's own tables too, which the import does not see.
func TestWholeLexiconIsSpelledRight(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads the whole lexicon")
	}
	src, err := source.LoadUntrained()
	if err != nil {
		t.Fatal(err)
	}
	s := testSpeller(t, src.Classes)
	for i := range src.Entries {
		e := &src.Entries[i]
		if want := s.spelling(e); want != e.Spelled && (e.Provider != source.ByProject || !strings.Contains(e.Spelled, "ー")) {
			t.Errorf("%s is spelled %s, want %s", e.Surface, e.Spelled, want)
		}
	}
	if all, kept := len(src.Entries), len(dropDoubled(src.Entries, src.Classes)); kept != all {
		t.Errorf("%d entries have okurigana read twice", all-kept)
	}
}
