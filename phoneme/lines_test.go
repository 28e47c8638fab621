package phoneme_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/phoneme"
)

// checkLines compares AppendLines with Convert on each line.
func checkLines(t fataler, c *phoneme.Converter, text string, opts phoneme.Options) {
	var want strings.Builder
	for line := range strings.Lines(text) {
		want.WriteString(strings.ReplaceAll(convert(t, c, strings.TrimSuffix(line, "\n"), opts).Phonemes, "\n", " ") + "\n")
	}
	got, err := c.AppendLines(context.Background(), []byte("kept\n"), text, opts)
	if err != nil || string(got) != "kept\n"+want.String() {
		t.Fatal("got ", string(got), err, "\nwant ", want.String())
	}
}

func TestLinesAreReadAlone(t *testing.T) {
	plain := converter(t)
	converters := []*phoneme.Converter{plain, plain.With(trie(t, "京都", "kjoː\nto", "本\n人", "hoɴ", "東京", ""))}
	piece := rapid.SampledFrom(append([]string{"\n", "\n", "\n", "\n", "本《ほん》", strings.Repeat("ロボット", 9), strings.Repeat("私は", 300)}, pieces...))
	rapid.Check(t, func(t *rapid.T) {
		checkLines(t, rapid.SampledFrom(converters).Draw(t, "converter"), strings.Join(rapid.SliceOf(piece).Draw(t, "pieces"), ""), phoneme.Options{
			Mode:   rapid.SampledFrom(phoneme.Modes()).Draw(t, "mode"),
			Format: rapid.SampledFrom(phoneme.Formats()).Draw(t, "format"),
			Hints:  rapid.SampledFrom(phoneme.HintModes()).Draw(t, "hints"),
		})
	})
}

func TestManyLines(t *testing.T) {
	text := strings.Join(caseLines(t), "\n") + "\n\n\n健太「けんた」﹁はい﹂\n漢字﹁おとこ﹂" + strings.Repeat("\nあ", 100)
	for _, opts := range []phoneme.Options{{Format: phoneme.FormatProsody}, {Format: phoneme.FormatRuby}, longest, {Mode: phoneme.ModeLongest, Hints: phoneme.HintsAll}} {
		checkLines(t, converter(t), text, opts)
	}
}

func TestLinesFail(t *testing.T) {
	out, err := converter(t).AppendLines(t.Context(), []byte("kept"), "あ\nい\xff\n", phoneme.Options{})
	if bad, ok := errors.AsType[*phoneme.TextError](err); !ok || bad.Offset != len("あ\nい") || string(out) != "kept" {
		t.Errorf("got %q, %v", out, err)
	}
}

// expiring is a context that is done once it has been asked so many times.
type expiring struct {
	context.Context
	left int
}

func (c *expiring) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestStopsPartway(t *testing.T) {
	text, plain := strings.Repeat("私は橋を渡った", 20000), converter(t)
	for _, c := range []*phoneme.Converter{plain, plain.With(trie(t, "猫", "neko"))} {
		for _, mode := range phoneme.Modes() {
			for _, convert := range []func(context.Context, []byte, string, phoneme.Options) ([]byte, error){c.Append, c.AppendLines} {
				if out, err := convert(&expiring{t.Context(), 5}, nil, text, phoneme.Options{Mode: mode}); !errors.Is(err, context.Canceled) || out != nil {
					t.Errorf("%s: got %d bytes, %v", mode, len(out), err)
				}
			}
		}
	}
}
