package phoneme_test

import (
	"regexp"
	"testing"

	"github.com/jpserve/jpserve/phoneme"
)

// TestFalls compares the falls of pitch that can be heard, wherever the phrases end.
func TestFalls(t *testing.T) {
	c, unheard := converter(t), regexp.MustCompile(`'(/|、|$)|[_/、]`)
	for text, want := range map[string]string{
		"埼玉県川越市に住む。":  "サイタマ'ケンカワゴエ'シニス'ム",
		"大阪府大阪市北区":    "オオサカ'フオオサカ'シキタ'ク",
		"北海道札幌市":      "ホッカ'イドオサッポロ'シ",
		"佐藤太郎が来た。":    "サ'トオタ'ロオガキ'タ",
		"入学式がある。":     "ニュウガク'シキガア'ル",
		"充電式がいい。":     "ジュウデンシキガイ'イ",
		"合格点を取る。":     "ゴオカク'テンオト'ル",
		"受験生が来た。":     "ジュケ'ンセエガキ'タ",
		"ラーメン屋がある。":   "ラアメンヤガア'ル",
		"音声合成を使う。":    "オンセエゴ'オセエオツカウ",
		"お兄さんのお土産だ。":  "オニ'イサンノオミヤゲダ",
		"甘さが違う。":      "アマサガチガウ",
		"ふわふわの雲だ。":    "フワフワノク'モダ",
		"雲がふわふわ浮かぶ。":  "ク'モガフ'ワフワウカブ",
		"靴がピカピカになった。": "クツ'ガピカピカニナ'ッタ",
		"そろそろだ。":      "ソ'ロソロダ",
		"働く人が来た。":     "ハタラクヒト'ガキ'タ",
	} {
		if got := unheard.ReplaceAllString(convert(t, c, text, phoneme.Options{Format: "aquestalk"}).Phonemes, ""); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
