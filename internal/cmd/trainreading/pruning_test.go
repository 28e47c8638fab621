package trainreading

import (
	"slices"
	"testing"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/lexicontest"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
)

func TestPruningLearnsToDropWhatNeverWins(t *testing.T) {
	// 街 and 角 are inside the margin of 街角, but the reader gives them no chance. 鹿 and 肉 rival 鹿肉.
	src := lexicontest.Source(t, "街角 マチカド 0", "街 マチ 1000", "角 カド 1000", "鹿肉 シカニク 3000", "鹿 シカ 0", "肉 ニク 0")
	src.Matrix[3] = 5000 // between two nouns, which the estimates hardly see
	kept := func(text string) (surfaces []string) {
		lex, _, err := lexicon.Compile(src)
		if err != nil {
			t.Fatal(err)
		}
		var w segment.Window
		w.Encode(lex, text, speech.Span{End: int32(len(text))})
		finder, codes := lex.NewFinder(), append(w.Codes, lexicon.Separator)
		for _, c := range finder.Prune(nil, finder.Find(nil, lex.BySurface, codes), codes) {
			if c.Entry != 0 {
				surfaces = append(surfaces, text[w.Starts[c.Start]:w.Starts[c.End]])
			}
		}
		return surfaces
	}
	if got := kept("街角"); len(got) != 3 {
		t.Fatalf("before learning, %v are kept", got)
	}
	var err error
	if src.Pruning, err = learnPruning(src, "", slices.Repeat([]*sentence{{text: "街角"}, {text: "鹿肉"}}, 200)); err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string][]string{"街角": {"街角"}, "鹿肉": {"鹿", "鹿肉", "肉"}} {
		if got := kept(text); !slices.Equal(got, want) {
			t.Errorf("of %s, %v are kept; want %v", text, got, want)
		}
	}
}
