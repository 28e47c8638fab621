package phoneme_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/phoneme"
)

func TestSpeakable(t *testing.T) {
	overrides, err := phoneme.NewOverrides(map[string]string{"天気": "ソラ", "にゃんこ": "ネコ"})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		format     phoneme.Format
		text, want string
	}{
		{"speakable", "辛いカレーを3杯食べた。", "からいカレーをサンバイ食べた。"},
		{"speakable", "小鳥遊《たかなし》さんは学校へ", "タカナシさんは学校へ"},
		{"speakable", "Wi-Fiは50%です🍣", "ワイファイはゴジュッパーセントです🍣"},
		{"speakable", "天気とにゃんこ", "ソラとネコ"},
		{"speakable", "ｶﾚｰが好き", "カレーが好き"},
		{"speakable", "佐藤《さと》ウドン", "さとウドン"}, // not サトウ
		{"ssml", "辛いカレーを3杯食べた。", `<speak><sub alias="からい">辛い</sub>カレーを<sub alias="サンバイ">3杯</sub>食べた。</speak>`},
		{"ssml", "<🍣>\x00", "<speak>&lt;🍣&gt; </speak>"},
		{"speakable", "03-1234-5678へ", "ゼロサン、イチニーサンヨン、ゴーロクナナハチへ"},
		{"ssml", "03-1234-5678", `<speak><sub alias="ゼロサン">03-</sub><break/><sub alias="イチニーサンヨン">1234-</sub><break/><sub alias="ゴーロクナナハチ">5678</sub></speak>`},
		{"katakana", "東京へは行った。", "トウキョウヘハイッタ。"},
	} {
		if got := convert(t, converter(t), c.text, phoneme.Options{Format: c.format, Overrides: overrides}).Phonemes; got != c.want {
			t.Errorf("%s of %s: got %s, want %s", c.format, c.text, got, c.want)
		}
	}
}

func TestSSMLReadsBackAlike(t *testing.T) {
	pieces := append(strings.Fields("辛いカレーは、 母《かか》へ、 A&Bと、 1<2です。 午後3時半に、 Wi-Fiが、 二十歳の"), prose...)
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 6).Draw(t, "text"), "")
		ssml := convert(t, converter(t), text, phoneme.Options{Format: "ssml"}).Phonemes
		sounds := func(text string, markup phoneme.Markup) string {
			phones := convert(t, converter(t), text, phoneme.Options{Format: "phones", Markup: markup}).Phonemes
			return strings.ToLower(strings.ReplaceAll(phones, "pau ", ""))
		}
		if got, want := sounds(ssml, "ssml"), sounds(text, "plain"); got != want {
			t.Fatalf("%s\n got %s\nwant %s", ssml, got, want)
		}
	})
}
