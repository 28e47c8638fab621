package phoneme_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/phoneme"
)

// countdown is a context that is cancelled once it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Wherever a conversion is stopped, it gives the context's error and nothing else, and the next is unharmed.
func TestCancellationInEveryStage(t *testing.T) {
	text := strings.Repeat("<b>兵十《ひょうじゅう》</b>は3本の zorp を日本橋で買った。", 100)
	for _, opts := range []phoneme.Options{
		{Format: phoneme.FormatProsody, Detail: true},
		{Format: phoneme.FormatRuby, Markup: phoneme.MarkupHTML},
		overriding(t, phoneme.Options{Format: phoneme.FormatLabels}, map[string]string{"買う": "あがなう"}),
		{Format: phoneme.FormatKana, Mode: phoneme.ModeLongest},
	} {
		const plenty = 1 << 30
		whole := &countdown{t.Context(), plenty}
		want, err := converter(t).Convert(whole, text, opts)
		if err != nil {
			t.Fatal(err)
		}
		checks := plenty - whole.left
		for left := 0; left < checks-8; left += max(checks/25, 1) { // how often it asks varies a little
			if r, err := converter(t).Convert(&countdown{t.Context(), left}, text, opts); !errors.Is(err, context.Canceled) || r.Phonemes != "" {
				t.Errorf("%s, cancelled at check %d of %d: got %d bytes and %v", opts.Format, left, checks, len(r.Phonemes), err)
			}
			if got := convert(t, converter(t), text, opts); got.Phonemes != want.Phonemes {
				t.Fatalf("%s: the answer has changed after a cancellation at check %d", opts.Format, left)
			}
		}
	}
}
