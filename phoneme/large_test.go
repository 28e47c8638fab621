package phoneme_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

// TestIndexesChangeNoAnswer compares tries that are indexed, for their size or for that of
// the text, with the same entries where they are searched as they are.
func TestIndexesChangeNoAnswer(t *testing.T) {
	long := strings.Repeat("長", 70)
	entries := []jpnt.Entry{
		{Key: "は", Value: "ha"}, {Key: "な", Value: "na"}, {Key: "橋", Value: "ハ'シ"}, {Key: "橋渡"}, {Key: "渡", Value: "wata"},
		{Key: "捗る", Value: "すすむ"}, {Key: "捗む", Value: "はずむ"}, {Key: "Ｃ＋＋", Value: "シープラ"}, {Key: "Go", Value: "ゴー"}, {Key: "𠮷", Value: "joɕi"},
		{Key: "長", Value: "naga"}, {Key: long, Value: "nagai"}, {Key: "山", Value: strings.Repeat("jama", 100)}, {Key: "川 ", Value: "kawa"},
		{Key: "\x00海", Value: "ɯmi"}, {Key: "海\U000E0100", Value: "kai"}, {Key: "海老", Value: "ebi"}, {Key: "\U000E0100", Value: "e"},
		// These repeat the lexicon, in other spellings too.
		{Key: "学校", Value: "gakːoː"}, {Key: "學校", Value: "manabija"}, {Key: "猫", Value: "neko"}, {Key: "ねこ", Value: "ɲaː"}, {Key: "本", Value: "hoɴ"},
	}
	pieces := []string{"。", " ", "った", "捗", "んだ", "海", "go", "C++", "東京", "漢《かん》", "\x00", "3", "がすきです"}
	for _, e := range entries {
		pieces = append(pieces, e.Key)
	}
	random, lines := rand.New(rand.NewPCG(1, 2)), make([]string, 300)
	for i := range lines {
		for range random.IntN(8) {
			lines[i] += pieces[random.IntN(len(pieces))]
		}
	}
	lines[0] = strings.Repeat(strings.Join(lines, ""), 2) // longer than what an index is searched for at once
	load := func(entries []jpnt.Entry, v jpnt.Version) *jpnt.Trie {
		b, err := jpnt.Build(entries, v)
		if err != nil {
			t.Fatal(err)
		}
		trie, err := jpnt.Load(b)
		if err != nil {
			t.Fatal(err)
		}
		return trie
	}
	small := load(entries, jpnt.V2)
	for i := range 1100 {
		entries = append(entries, jpnt.Entry{Key: fmt.Sprint("ஃ", i), Value: strings.Repeat("a", 1000)})
	}
	for _, alone := range []bool{false, true} {
		c, err := phoneme.New(phoneme.Config{NoBuiltinTrie: alone})
		if err != nil {
			t.Fatal(err)
		}
		defer c.Close()
		for _, opts := range []phoneme.Options{{Mode: phoneme.ModeLongest}, {Format: phoneme.FormatProsody}} {
			plain := c.With(small)
			v1, v2 := load(entries, jpnt.V1), load(entries, jpnt.V2)
			for name, view := range map[string]*phoneme.Converter{"small": c.With(small), "v1": c.With(v1), "v2": c.With(v2), "uncached": c.WithUncached(v2)} {
				got, err := view.AppendLines(t.Context(), nil, strings.Join(lines, "\n")+"\n", opts)
				if err != nil {
					t.Fatal(err)
				}
				for i, answer := range strings.Split(string(got), "\n")[:len(lines)] {
					if want, err := plain.Convert(t.Context(), lines[i], opts); err != nil || answer != want.Phonemes {
						t.Fatalf("%s, alone %v, %+v: %q gave %q, want %q (%v)", name, alone, opts, lines[i], answer, want.Phonemes, err)
					}
				}
			}
		}
	}
}

// TestForcedWordsKeepToTheirSentences compares a line, of which only some sentences are divided again, with each of those alone.
func TestForcedWordsKeepToTheirSentences(t *testing.T) {
	overrides, err := phoneme.NewOverrides(map[string]string{"東京タワーマン": "トート", "ぴえる": "ナケル", "娘。たち": "コラ"})
	if err != nil {
		t.Fatal(err)
	}
	opts := phoneme.Options{Format: phoneme.FormatKana, Overrides: overrides}
	sentences := []string{"猫が好きだ。", "東京タワーマンションに住む。", "昨日はぴえました。", "娘。たちが歌う。", "兵十《ひょうじゅう》が来た。", "。"}
	random := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		var line, want string
		for range 5 {
			s := sentences[random.IntN(len(sentences))]
			line, want = line+s, want+convert(t, converter(t), s, opts).Phonemes
		}
		if got := convert(t, converter(t), line, opts).Phonemes; got != want {
			t.Fatalf("%s gave %s, want %s", line, got, want)
		}
	}
}
