package ending_test

import (
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestInflected(t *testing.T) {
	for _, c := range []struct {
		conjugation  string
		root, accent int
		forms        string
	}{
		{"五段・タ行", 1, 1, "マ'ツ マ'ッテル マ'ッテイル マ'ッチャッタ マ'ットク マタ'ナキャ マチソ'ー マチス'ギタ マタサレ'ル マト'ー"},
		{"五段・バ行", 2, 0, "アソブ アソンデル アソンデイル アソンジャッタ アソンデシマッタ アソバナ'クチャ アソブ'ンダ アソンダ'ラ アソンデマ'ス"},
		{"五段・ラ行", 2, 1, "カ'エル カ'エッタ カエラ'ナイ"},
		{"一段", 2, 2, "タベ'ル タ'ベテタ タベ'ナイ タベラレ'ナイ タベタ'カッタ タベ'ロ"},
		{"カ変・クル", 1, 1, "コ'イ キ'テル コラレ'ル"},
		{"形容詞", 2, 2, "タカ'イ タ'カカッタ タ'カクナイ タカスギ'ル"},
		{"形容詞", 2, 0, "アカイ アカ'カッタ アカクナ'イ アカ'イノ"},
	} {
		for form := range strings.FieldsSeq(c.forms) {
			morae, want, _ := mora.AppendAccented(nil, form)
			if got, ok := ending.Load().Inflected(c.conjugation, morae, c.root, c.accent); !ok || got != want {
				t.Errorf("%s: got %s, %v", form, mora.AccentedKana(morae, got), ok)
			}
		}
	}
	if _, ok := ending.Load().Inflected("一段", mora.Must("タベピヨ"), 2, 2); ok {
		t.Error("ピヨ is an ending")
	}
}

func FuzzInflected(f *testing.F) {
	f.Add("マッテテテテル", uint8(1), uint8(1))
	f.Fuzz(func(t *testing.T, kana string, root, accent uint8) {
		morae, _ := mora.Append(nil, kana)
		for _, conjugation := range []string{"五段", "一段", "カ変", "形容詞", "*"} {
			got, _ := ending.Load().Inflected(conjugation, morae, int(root), int(accent))
			if got > len(morae) || got > 1 && morae[got-1].Vowel() == mora.None {
				t.Errorf("%s has its nucleus at %d", kana, got)
			}
		}
	})
}
