package read

import (
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/lexicon/lexicontest"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// Each stage, on a lexicon that is small enough to see what it adds.
func TestStages(t *testing.T) {
	a := New(lexicontest.New(t, "街 マチ 100", "角 カド 100", "角 ツノ 900", "街角 ガイカク 300", "鹿 シカ 100", "の ノ 0", "山 ヤマ 0", "ね ネ 0"))
	a.SetContextWeights("")
	for _, c := range []struct{ stage, text, want string }{
		{"segment takes the cheapest path", "街角", "マチ:lexicon カド:lexicon"},
		{"segment reads unknown katakana", "ゾルの角", "ゾル:kana ノ:lexicon カド:lexicon"},
		{"normalize", "ｿﾞﾙ", "ゾル:kana"},
		{"correct", "鹿の角《つの》", "シカ:lexicon ノ:lexicon ツノ:hint"},
		{"correct moves borders", "街角《がいかく》の", "ガイカク:hint ノ:lexicon"},
		{"readStretches", "7の角", "ナナ:number ノ:lexicon カド:lexicon"},
		{"join", "ねぇ", "ネ:lexicon ー:kana"},
	} {
		u, err := a.Analyze(t.Context(), c.text, Options{Hints: hint.All})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for i := range u.Words {
			if w := &u.Words[i]; w.Kind == speech.Voiced {
				got = append(got, mora.Kana(u.Spoken(w))+":"+w.Source.String())
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: %s is %s, want %s", c.stage, c.text, got, c.want)
		}
	}
}
