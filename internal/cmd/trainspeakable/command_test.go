package trainspeakable

import (
	"log/slog"
	"slices"
	"testing"

	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/read"
)

func TestOnlyWhatTheVoiceReadsAlikeIsSafe(t *testing.T) {
	d, err := builtin.Open("", slog.Default())
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	u, err := read.New(d.Lexicon).Analyze(t.Context(), "学校と砂糖と東京", read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	counts := tally{}
	for range leastUses { // too few for a name
		counts.add(u, "6 ガッコウ\t9 ト\t12 スナ\t15 トー\t18 ト\t24 トーキョー\t")
	}
	if got, want := counts.safe(), []string{"学校\tガッコー"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
