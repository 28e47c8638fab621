package voicevox

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestCheck(t *testing.T) {
	for kana, morae := range map[string]int{
		"フュージョン": 5, "キャット": 3, "ティー": 2, "キィ": 1, "クヮシ": 2, "ヮ": 1, "シィ": 2,
		"キャァ": 0, "アッッ": 0, "ッァ": 0, "ヶ": 0, "アヮ": 0, "ねこ": 0, "": 0,
	} {
		w := NewWord("A-b c", kana, 1, DefaultPriority, Classes[0])
		if err := w.Check(); (err == nil) != (morae > 0) || w.Morae != morae || err == nil && w.Surface != "Ａ－ｂ ｃ" {
			t.Errorf("%q: %+v, %v; want %d morae", kana, w, err, morae)
		}
	}
	for accent, want := range []string{"フュージョン", "フュ'ージョン", "フュ'ージョン", "フュー'ジョン", "フュージョ'ン", "フュージョン'", ""} {
		w := NewWord("融合", "フュージョン", accent, DefaultPriority, Classes[0])
		if err := w.Check(); (err != nil) != (want == "") || err == nil && w.Reading() != want {
			t.Errorf("accent %d: %s, %v; want %s", accent, w.Reading(), err, want)
		}
	}
}

func TestPronounce(t *testing.T) {
	for value, want := range map[string]string{"キャァ'": "キャア'", "アッッタ'": "アッタ'", "イ'ッヶ": "イ'ッケ", "アヮ": "アワ", "フュー'ジョン": "フュー'ジョン"} {
		morae, nucleus, _ := mora.AppendAccented(nil, value)
		kana, accent := Pronounce(morae, nucleus)
		if w := NewWord("語", kana, accent, 0, Classes[0]); w.Reading() != want {
			t.Errorf("%s is written as %s with accent %d, want %s", value, kana, accent, want)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		morae, _ := mora.Append(nil, rapid.StringOfN(rapid.RuneFrom([]rune("アキクシフテァィゥェャュヮッヵヶーン")), 1, 8, -1).Draw(t, "kana"))
		kana, accent := Pronounce(morae, rapid.IntRange(0, len(morae)).Draw(t, "nucleus"))
		w := NewWord("語", kana, accent, 0, Classes[0])
		if err := w.Check(); err != nil {
			t.Fatal(err)
		}
	})
}
