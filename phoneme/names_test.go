package phoneme_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/phoneme"
)

func TestNamesLastThroughADocument(t *testing.T) {
	for _, c := range []struct {
		markup            phoneme.Markup
		first, next, want string
	}{
		{"aozora", "兵十《ひょうじゅう》がいた。", "兵十は来た", "ひょうじゅうはきた"},
		{"aozora", "明智小五郎《あけちこごろう》だ。", "明智と小五郎", "あけちとこごろう"},
		{"aozora", "清《きよ》という女だ。", "清は清潔だ", "きよはせいけつだ"},
		{"aozora", "月《ライト》君だ。", "月が来た", "らいとがきた"},
		{"aozora", "山田一《やまだはじめ》だ。", "一から一さんまで", "いちからはじめさんまで"},
		{"aozora", "鳴神颯真《なるかみそうま》だ。", "鳴神と颯真", "なるかみとそうま"},
		{"aozora", "兵十《ひょうじゅう》だ。\n兵十《へいじゅう》だ。\n兵十《ひょうじゅう》だ。", "兵十だ", "ひょうじゅうだ"},
		{"html", "<p><ruby>兵<rt>ひょう</rt>十<rt>じゅう</rt></ruby>だ</p>", "<p>兵十だ</p>", "ひょうじゅうだ"},
		{"markdown", "兵十（ひょうじゅう）だ。", "**兵十**だ", "ひょうじゅうだ"},
		{"aozora", "本気《マジ》だ。", "本気だ", "ほんきだ"},
		{"aozora", "宇宙《そら》へ。", "宇宙へ", "うちゅうへ"},
		{"aozora", "未来《あす》へ。", "未来へ", "みらいへ"},
		{"aozora", "東京《ここ》だ。", "東京だ", "とうきょうだ"},
		{"aozora", "あの方《かた》だ。", "右の方へ", "みぎのほうへ"},
		{"aozora", "兄《にい》さんだ。", "兄がいる", "あにがいる"},
		{"aozora", "山田会社《やまだがいしゃ》だ。", "会社だ", "かいしゃだ"},
		{"aozora", "一人《いちにん》だ。", "一人で行く", "ひとりでいく"},
	} {
		opts := phoneme.Options{Markup: c.markup, Format: "hiragana"}
		text := c.first + "\n" + c.next
		lines, err := converter(t).AppendLines(t.Context(), nil, text, opts)
		if whole := convert(t, converter(t), text, opts).Phonemes; err != nil || !strings.HasSuffix(string(lines), "\n"+c.want+"\n") || !strings.HasSuffix(whole, c.want) {
			t.Errorf("%q: got %q by lines and %q whole, %v; want %s", text, lines, whole, err, c.want)
		}
	}
}

func TestNamesDoNotDependOnTheOrderOfConversion(t *testing.T) {
	alone := convert(t, converter(t), "兵十だ", phoneme.Options{Format: "hiragana"}).Phonemes
	for name, c := range map[string]struct {
		start func(phoneme.Options) (*phoneme.Document, error)
		want  []string
	}{
		"book":        {phoneme.NewBook, []string{alone, "つわとだ", "つわとだ", "ひょうじゅうだ", "ひょうじゅうだ"}},
		"plain lines": {phoneme.NewDocument, []string{alone, "つわとだ", alone, "ひょうじゅうだ", alone}},
	} {
		d, _ := c.start(phoneme.Options{Format: "hiragana"})
		var lines []phoneme.Line
		for text := range strings.FieldsSeq("兵十だ 兵十《つわと》だ 兵十だ 兵十《ひょうじゅう》だ 兵十だ") {
			line, _ := d.Next(text)
			lines = append(lines, line)
		}
		for i, line := range slices.Backward(lines) {
			if got, err := converter(t).ConvertLine(t.Context(), line); err != nil || got.Phonemes != c.want[i] {
				t.Errorf("%s, line %d: got %s, %v; want %s", name, i+1, got.Phonemes, err, c.want[i])
			}
		}
	}
}
