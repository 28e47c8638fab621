package phoneme_test

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/phoneme"
)

func TestChunksAreCutAtTheStrongestBorderThatFits(t *testing.T) {
	sentences := phoneme.Options{Format: "hiragana", Split: "sentence"}
	within := func(n int) phoneme.Options { return phoneme.Options{Format: "hiragana", MaxLength: n} }
	for _, c := range []struct {
		opts phoneme.Options
		want string
	}{
		{sentences, "「はい！？」|「いいえ。」|3.5です。　|あとで\n|また"},
		{sentences, ""},
		{within(30), "あめだ。かさを、もっていく。"},
		{within(12), "あめだ。|かさを、もっていく。"},
		{within(8), "かさを、|もっていく。"},
		{within(9), "東京の|大学に|行きました。"},
		{within(4), "アイスク|リーム"},
		{phoneme.Options{Format: "kana", Markup: "html", Split: "sentence"}, "<h1>題</h1>|<p>はい。|<b>いいえ</b>。</p>"},
	} {
		text := []rune(strings.ReplaceAll(c.want, "|", ""))
		var got []string
		for _, chunk := range convert(t, converter(t), string(text), c.opts).Chunks {
			got = append(got, string(text[chunk.Start:chunk.End]))
		}
		if strings.Join(got, "|") != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestAChunkIsWellFormedByItself(t *testing.T) {
	chunks := convert(t, converter(t), "行きますか？はい。", phoneme.Options{Format: "prosody", Split: "sentence"}).Chunks
	if len(chunks) != 2 || chunks[0].Phonemes != "^ i [ k i m a ] s u k a ?" || chunks[1].Phonemes != "^ h a ] i $" {
		t.Errorf("got %v", chunks)
	}
}

func TestChunksCoverTheTextAndKeepTheLimit(t *testing.T) {
	pieces := append(strings.Fields(`。 」 「 ！？ " 123456789012円 インターナショナル 漢字《かんじ》 https://example.com/a ーっ あっ`), " ", "\n", "\u200b")
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(append(pieces, prose...)), 0, 12).Draw(t, "text"), "")
		opts := phoneme.Options{
			Format: rapid.SampledFrom(phoneme.Formats()).Draw(t, "format"), Mode: rapid.SampledFrom(phoneme.Modes()).Draw(t, "mode"),
			Markup:    rapid.SampledFrom([]phoneme.Markup{"plain", "markdown"}).Draw(t, "markup"),
			Split:     rapid.SampledFrom([]phoneme.Split{"line", "sentence"}).Draw(t, "split"),
			MaxLength: rapid.IntRange(1, 600).Draw(t, "max"),
		}
		result, end, joined := convert(t, converter(t), text, opts), 0, ""
		for _, c := range result.Chunks {
			if c.Start != end || c.End < c.Start || utf8.RuneCountInString(c.Phonemes) > opts.MaxLength {
				t.Fatalf("%+v after %d", c, end)
			}
			end, joined = c.End, joined+c.Phonemes
		}
		if end != utf8.RuneCountInString(text) {
			t.Fatalf("the chunks end at %d", end)
		}
		squeeze := func(s string) string { return strings.Join(strings.FieldsFunc(s, unicode.IsSpace), "") }
		if (opts.Format == "kana" || opts.Format == "hiragana" && opts.MaxLength > 20) && squeeze(joined) != squeeze(result.Phonemes) {
			t.Fatalf("the chunks say %q, and the whole %q", joined, result.Phonemes)
		}
	})
}
