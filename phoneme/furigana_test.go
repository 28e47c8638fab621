package phoneme_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/phoneme"
)

// briefRuby writes ruby as {base:reading}.
var briefRuby = strings.NewReplacer("<ruby>", "{", "<rt>", ":", "</rt></ruby>", "}")

func TestChosenFurigana(t *testing.T) {
	words := func(list string) *phoneme.KnownWords { return phoneme.NewKnownWords(strings.Fields(list)) }
	names, _ := phoneme.NewOverrides(map[string]string{"角田さん": "かどたさん", "市場": "いちば"})
	sounds, _ := phoneme.NewOverrides(map[string]string{"月凪": "ショージ", "大凪": "オーゾラ", "慶凪": "ケージロー", "麦凪": "ビール"})
	for _, c := range []struct {
		opts       phoneme.Options
		text, want string
	}{
		{phoneme.Options{Overrides: sounds, Format: "anki"}, "月凪と大凪と慶凪と麦凪", "月凪[しょうじ]と 大凪[おおぞら]と 慶凪[けいじろう]と 麦凪[びーる]"},
		{phoneme.Options{Known: "grade1"}, "山の学校で勉強する", "山の学校で{勉:べん}{強:きょう}する"},
		{phoneme.Options{Known: "grade2"}, "強い人々が勉強する", "強い人々が{勉:べん}{強:きょう}する"},
		{phoneme.Options{Known: "joyo"}, "田中君を叱った狐", "{田:た}{中:なか}君を叱った{狐:きつね}"},
		{phoneme.Options{Known: "joyo"}, "本気《マジ》で走る", "{本気:まじ}で走る"},
		{phoneme.Options{Known: "joyo", Markup: "aozora"}, "山《やま》と山", "{山:やま}と山"},
		{phoneme.Options{}, "10:30発", "10:30{発:はつ}"},
		{phoneme.Options{Known: "grade1"}, "3人が3時に", "3人が{3時:さんじ}に"},
		{phoneme.Options{KnownWords: words("食べる 高い 来る 勉強する 書く")}, "高かった魚を食べに来て勉強し、書けた", "高かった{魚:さかな}を食べに来て勉強し、書けた"},
		{phoneme.Options{KnownWords: words("入る 日本 携帯電話 子供")}, "子供たちの携帯電話を入れる", "子供たちの携帯電話を{入:い}れる"},
		{phoneme.Options{KnownWords: words("愛する 静かな")}, "静かに愛した", "静かに愛した"},
		{phoneme.Options{Known: "joyo", Overrides: names}, "角田さんと市場", "{角:かど}{田:た}さんと市場"},
		{phoneme.Options{KnownWords: words("猫"), Format: "anki"}, "猫と犬", "猫と 犬[いぬ]"},
		{phoneme.Options{Furigana: "first"}, "猫が走る。猫は走った。", "{猫:ねこ}が{走:はし}る。猫は走った。"},
		{phoneme.Options{Furigana: "first"}, "駅の方へ。あの方《かた》。右の方へ。", "{駅:えき}の{方:ほう}へ。あの{方:かた}。{右:みぎ}の方へ。"},
		{phoneme.Options{Furigana: "first"}, "兵十《ひょうじゅう》と兵十と兵十《ひょうじゅう》", "{兵:ひょう}{十:じゅう}と兵十と{兵:ひょう}{十:じゅう}"},
		{phoneme.Options{}, "25人、1,200円、10万円、3.5倍、3か月、2切れ、第3章、5km", "{25人:にじゅうごにん}、{1,200円:せんにひゃくえん}、{10万円:じゅうまんえん}、" +
			"{3.5倍:さんてんごばい}、{3か月:さんかげつ}、{2切:ふたき}れ、{第:だい}{3章:さんしょう}、5km"},
	} {
		if c.opts.Format == "" {
			c.opts.Format = phoneme.FormatRuby
		}
		c.opts.Detail = true
		result := convert(t, converter(t), c.text, c.opts)
		if got := briefRuby.Replace(result.Phonemes); got != c.want {
			t.Errorf("%s: got %s, want %s", c.text, got, c.want)
		}
		joined := ""
		for _, w := range result.Words {
			joined += w.Phonemes
		}
		if c.opts.Format == phoneme.FormatRuby && joined != result.Phonemes {
			t.Errorf("%s: the words have %s", c.text, briefRuby.Replace(joined))
		}
	}
}

func TestFirstFuriganaLastsThroughLines(t *testing.T) {
	got, err := converter(t).AppendLines(t.Context(), nil, "猫\n犬と猫\n", phoneme.Options{Format: "anki", Furigana: "first"})
	if want := "猫[ねこ]\n犬[いぬ]と猫\n"; string(got) != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestAWordHasItsDictionaryForm(t *testing.T) {
	for text, want := range map[string]string{
		"食べた": "食べる たべる 2", "橋": "橋 はし 2", "鼻": "鼻 はな 0", "花": "花 はな 2", "端《はし》": "端 はし 0",
		"書かれなかった": "書く かく 1", "泳いだ": "泳ぐ およぐ 2", "来なかった": "来る くる 1", "しました": "する する 0",
		"行きましょう": "行く いく 0", "高くて": "高い たかい 2", "美しかった": "美しい うつくしい 4", "見れば": "見る みる 1",
		"食《た》べた": "食べる たべる 2", "読み始めた": "読み始める よみはじめる 5", "田中さん": "田中 たなか 0", "子供たち": "子供 こども 0",
		"東京都": "東京都 とうきょうと 3", "高さ": "高い たかい 2", "分かんない": "分かる わかる 2", "3時": " ", "。": " ",
	} {
		w := convert(t, converter(t), text, phoneme.Options{Detail: true}).Words[0]
		got := w.Lemma + " " + w.LemmaReading
		if w.Accent.Valid {
			got += fmt.Sprint(" ", w.Accent.Nucleus)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestAWordIsDividedForFurigana(t *testing.T) {
	for text, want := range map[string]string{
		"食べた": "[{食 た} {べた }]", "お弁当": "[{お } {弁 べん} {当 とう}]", "今日": "[{今日 きょう}]", "ねこ": "[]", "｜東京《とうきょう》": "[{東 とう} {京 きょう}]",
	} {
		var got []phoneme.FuriganaPart
		for _, w := range convert(t, converter(t), text, phoneme.Options{Detail: true, Format: "ruby", Known: "joyo"}).Words {
			got = append(got, w.Furigana.List()...)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", text, got, want)
		}
	}
}

// A long number is one word of many parts, and the work must not grow with their square.
func TestFuriganaOfAVeryLongWord(t *testing.T) {
	text := strings.Repeat("一", 100_000)
	var got strings.Builder
	for _, w := range convert(t, converter(t), text, phoneme.Options{Detail: true}).Words {
		for _, part := range w.Furigana.List() {
			got.WriteString(part.Text)
		}
	}
	if got.String() != text {
		t.Errorf("the parts have %d bytes of %d", got.Len(), len(text))
	}
}
