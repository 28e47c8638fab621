package number_test

import (
	_ "embed" // for go:embed
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/phoneme"
)

//go:embed testdata/readings.tsv
var readings string

// sounds drops punctuation, and folds the spellings of one sound.
func sounds(kana string) string {
	kana = strings.Map(func(c rune) rune {
		if strings.ContainsRune("、。「」() ", c) {
			return -1
		}
		return c
	}, strings.NewReplacer("ヅ", "ズ", "ヂ", "ジ", "ヲ", "オ").Replace(kana))
	ms, ok := mora.Append(nil, kana)
	if !ok {
		return kana
	}
	return mora.Kana(mora.AppendSpoken(nil, ms))
}

func TestReadings(t *testing.T) {
	c, err := phoneme.New(phoneme.Config{})
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	for line, f := range table.Rows(readings) {
		kind, text, want := f[0], f[1], f[2]
		format, fold := phoneme.FormatKana, sounds
		if kind == "accents" {
			format, fold = "aquestalk", strings.NewReplacer("_", "").Replace
		}
		got, err := c.Append(t.Context(), nil, text, phoneme.Options{Format: format})
		if err != nil || fold(string(got)) != fold(want) {
			t.Errorf("readings.tsv:%d: %s is %s (error %v), want %s", line, text, got, err, want)
		}
	}
}
