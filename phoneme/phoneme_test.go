package phoneme_test

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

var shared = sync.OnceValues(func() (*phoneme.Converter, error) { return phoneme.New(phoneme.Config{}) })

type fataler interface {
	Helper()
	Fatal(...any)
}

func converter(t fataler) *phoneme.Converter {
	t.Helper()
	c, err := shared()
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// convert also checks that Append agrees with Convert.
func convert(t fataler, c *phoneme.Converter, text string, opts phoneme.Options) phoneme.Result {
	t.Helper()
	r, err := c.Convert(context.Background(), text, opts)
	if err != nil {
		t.Fatal(text, err)
	}
	if b, err := c.Append(context.Background(), []byte("x"), text, opts); err != nil || string(b) != "x"+r.Phonemes {
		t.Fatal("Append gave ", string(b), err, " and Convert ", r.Phonemes)
	}
	return r
}

// trie holds pairs of key and value.
func trie(t fataler, pairs ...string) *jpnt.Trie {
	t.Helper()
	var entries []jpnt.Entry
	for i := 0; i < len(pairs); i += 2 {
		entries = append(entries, jpnt.Entry{Key: pairs[i], Value: pairs[i+1]})
	}
	b, err := jpnt.Build(entries, jpnt.V2)
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := jpnt.Load(b)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

// expect converts each line of table, which is a text, " => " and its result.
func expect(t *testing.T, c *phoneme.Converter, opts phoneme.Options, table string) {
	t.Helper()
	for line := range strings.Lines(strings.TrimSpace(table)) {
		text, want, _ := strings.Cut(strings.TrimSpace(line), " => ")
		if got := convert(t, c, text, opts).Phonemes; got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

var kana = phoneme.Options{Format: phoneme.FormatKana}

func TestFormats(t *testing.T) {
	want := map[phoneme.Format]string{
		"ipa":          "ɰᵝataɕi ɰᵝa haɕi o ɰᵝatatːa。",
		"ipa-narrow":   "wataɕi wa haɕiꜜ o watatta。",
		"kokoro":       "βataɕi βa haɕi o βataʔta.",
		"phones":       "w a t a sh i w a h a sh i o w a t a cl t a",
		"prosody":      "^ w a [ t a sh i w a # h a [ sh i ] o # w a [ t a cl t a $",
		"aquestalk":    "ワタシワ'/ハシ'オ/ワタッタ'",
		"kana":         "ワタシワハシヲワタッタ。",
		"hiragana":     "わたしははしをわたった。",
		"romaji":       "watashi wa hashi o watatta.",
		"romaji-ascii": "watashi wa hashi o watatta.",
		"labels":       "xx^xx-sil+w=a/A:xx+xx+xx/B:xx-xx_xx/C:xx_xx+xx/D:04+xx_xx/E:xx_xx!xx_xx-xx/F:xx_xx#xx_xx@xx_xx|xx_xx/G:4_4%0_xx_xx/H:xx_xx/I:xx-xx@xx+xx&xx-xx|xx+xx/J:3_11/K:1+3-11",
		"katakana":     "ワタシハハシヲワタッタ。",
		"speakable":    "私はハシを渡った。",
		"ssml":         `<speak>私は<sub alias="ハシ">橋</sub>を渡った。</speak>`,
		"anki":         "私[わたし]は 橋[はし]を 渡[わた]った。",
		"ruby":         "<ruby>私<rt>わたし</rt></ruby>は<ruby>橋<rt>はし</rt></ruby>を<ruby>渡<rt>わた</rt></ruby>った。",
	}
	got := map[phoneme.Format]string{}
	for _, f := range phoneme.Formats() {
		got[f] = convert(t, converter(t), "私は橋を渡った。", phoneme.Options{Format: f}).Phonemes
	}
	got["labels"], _, _ = strings.Cut(got["labels"], " ") // the first will do
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestEmptyText(t *testing.T) {
	for _, f := range phoneme.Formats() {
		for _, m := range phoneme.Modes() {
			got := convert(t, converter(t), "", phoneme.Options{Format: f, Mode: m, Detail: true})
			var want phoneme.Result
			if f == phoneme.FormatSSML { // which has to be well formed
				want.Phonemes = "<speak></speak>"
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s, %s: %s", f, m, diff)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	c := converter(t)
	var text *phoneme.TextError
	if _, err := c.Convert(t.Context(), "あ\uFFFD\xffい", phoneme.Options{}); !errors.As(err, &text) || text.Offset != 6 {
		t.Errorf("invalid UTF-8 gave %v", err)
	}
	for option, opts := range map[string]phoneme.Options{"format": {Format: "x"}, "mode": {Mode: "x"}, "hints": {Hints: "x"}, "emoji": {Emoji: "x"}} {
		var bad *phoneme.OptionError
		if _, err := c.Convert(t.Context(), "あ", opts); !errors.As(err, &bad) || bad.Option != option || len(bad.Accepted) < 2 {
			t.Errorf("an unknown %s gave %v", option, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got, err := c.Append(ctx, []byte("x"), "あ", phoneme.Options{}); !errors.Is(err, context.Canceled) || string(got) != "x" {
		t.Errorf("a cancelled context gave %q, %v", got, err)
	}
}

func TestClosed(t *testing.T) {
	c, err := phoneme.New(phoneme.Config{})
	if err != nil {
		t.Fatal(err)
	}
	view := c.With()
	if err := errors.Join(c.Close(), c.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := view.Convert(t.Context(), "あ", phoneme.Options{}); err == nil {
		t.Error("a closed converter converted")
	}
}

func TestDetail(t *testing.T) {
	got := convert(t, converter(t), "𠮷田は㍻にｶﾞﾑを3個食べた🍣", phoneme.Options{Format: phoneme.FormatKana, Detail: true})
	type row struct {
		Surface       string
		Start, End    int
		Sound, Source string
	}
	var rows []row
	for _, w := range got.Words {
		rows = append(rows, row{w.Surface, w.Start, w.End, w.Pronunciation, w.Source})
	}
	want := []row{
		{"𠮷田", 0, 2, "ヨシダ", "lexicon"}, {"は", 2, 3, "ワ", "lexicon"}, {"㍻", 3, 4, "ヘーセー", "lexicon"},
		{"に", 4, 5, "ニ", "lexicon"}, {"ｶﾞﾑ", 5, 8, "ガム", "lexicon"}, {"を", 8, 9, "ヲ", "lexicon"},
		{"3個", 9, 11, "サンコ", "number"}, {"食べた", 11, 14, "タベタ", "lexicon"}, {"🍣", 14, 15, "", "none"},
	}
	if diff := cmp.Diff(want, rows) + cmp.Diff([]phoneme.Unread{{Text: "🍣", Start: 14, End: 15}}, got.Unread); diff != "" {
		t.Error(diff)
	}
}

func TestGoroutinesShareAConverter(t *testing.T) {
	c := converter(t).With(trie(t, "百均", "ヒャッキン"))
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			for range 50 {
				if r, err := c.Convert(t.Context(), "百均で3本買った", kana); err != nil || r.Phonemes != "ヒャッキンデサンボンカッタ" {
					t.Errorf("got %q, %v", r.Phonemes, err)
				}
			}
		})
	}
	wg.Wait()
}
