package doubt

import (
	"math"
	"testing"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon/lexicontest"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
)

// judge reads text with a model that finds every word as likely to be wrong as odds says.
func judge(t *testing.T, text string, odds float64) *speech.Utterance {
	t.Helper()
	s := segment.New(lexicontest.New(t, "街 マチ 0", "角 カド 0", "角 ツノ 1200", "角 スミ 20000", "街角 ガイカク 2400", "の ノ 0"))
	s.Scorer.Weights = ""
	j, u := New(&s.Scorer), &speech.Utterance{Text: text}
	j.Weights = weights.Build(map[weights.Feature]int16{weights.Feature(2).With(0): int16(math.Log(odds) * Nat)})
	u.Words, _ = s.Words(nil, u, speech.Span{End: int32(len(text))}, nil)
	j.Decide(u, j.Gather(nil, u, u.Words, true))
	return u
}

func TestRivalsAreOtherReadingsAndOtherBorders(t *testing.T) {
	u := judge(t, "街角の", 0.25)
	want := []speech.Rival{
		{Span: speech.Span{End: 6}, Spoken: "ガイカク", Reason: "2.0 behind: word +2.0, grammar +0.0, context +0.0"},
		{Span: speech.Span{Start: 3, End: 6}, Spoken: "ツノ", Reason: "1.0 behind: word +1.0, grammar +0.0, context +0.0"},
	}
	if len(u.Rivals) != len(want) || len(u.Doubts) != 3 || u.Doubts[2].Rivals.Len() != 0 || math.Abs(u.Doubts[1].Confidence-0.8) > 0.001 {
		t.Fatalf("got %+v and %+v", u.Doubts, u.Rivals)
	}
	for i, r := range u.Rivals {
		if w := want[i]; r.Span != w.Span || r.Spoken != w.Spoken || r.Reason != w.Reason || r.Chance <= 0 || r.Chance > 0.2 {
			t.Errorf("got %+v, want %+v", r, w)
		}
	}
}

func TestNoRivalIsLikelierThanTheChosenReading(t *testing.T) {
	if u := judge(t, "角", 9); u.Doubts[0].Confidence > 0.11 || u.Rivals[0].Chance > u.Doubts[0].Confidence {
		t.Errorf("got %+v and %+v", u.Doubts, u.Rivals)
	}
}
