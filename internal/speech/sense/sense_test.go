package sense

import (
	"slices"
	"testing"

	"github.com/jpserve/jpserve/internal/speech"
)

// Files hold these bytes, so they must keep their meaning.
const stored = "はかどる\tg\t動詞,自立\t五段・ラ行\t1\nすすむ\tf\t\t\t-5"

func TestStoredDetails(t *testing.T) {
	want := []Sense{
		{Reading: "はかどる", POS: speech.Verb, Conjugation: "五段・ラ行", Priority: 1, General: true},
		{Reading: "すすむ", Priority: Lowest, Flat: true},
	}
	if got := Of(nil, "はかどる", stored); !slices.Equal(got, want) || Format(want) != stored {
		t.Errorf("got %v and %q", got, Format(want))
	}
	if got := Of(nil, "ハカル", stored); !slices.Equal(got, []Sense{{Reading: "ハカル"}}) {
		t.Errorf("details outlived their value: %v", got)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(stored)
	f.Fuzz(func(t *testing.T, details string) {
		senses := Parse(nil, details)
		if again := Parse(nil, Format(senses)); !slices.Equal(again, senses) {
			t.Errorf("%v became %v", senses, again)
		}
	})
}
