package mora

import (
	"slices"
	"strings"
	"testing"
)

func TestEveryMoraParsesBackFromEitherKana(t *testing.T) {
	for i := range Count() {
		m := Mora(i)
		for _, kana := range []string{m.String(), strings.Map(Hiragana, m.String())} {
			if got, size := Next(kana + "。"); got != m || size != len(kana) {
				t.Errorf("%s: got %s, of %d bytes", kana, got, size)
			}
		}
	}
}

func TestAppend(t *testing.T) {
	ms, ok := Append(nil, "きゃっチーん")
	var got []string
	for _, m := range ms {
		got = append(got, m.String())
	}
	if want := []string{"キャ", "ッ", "チ", "ー", "ン"}; !ok || !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if kept, ok := Append(ms, "あa"); ok || len(kept) != len(ms) {
		t.Errorf("what is not kana gives %v, %v", kept, ok)
	}
}

func TestAccentMarks(t *testing.T) {
	for kana, want := range map[string]int{"ハシ": 0, "ハ'シ": 1, "キョ'ート": 1, "オトコ'": 3} {
		ms, nucleus, ok := AppendAccented(nil, kana)
		if !ok || nucleus != want || AccentedKana(ms, nucleus) != kana {
			t.Errorf("%s: got %s, %d, %v", kana, Kana(ms), nucleus, ok)
		}
	}
	for _, kana := range []string{"'ハシ", "ハ'シ'", "ハ'a"} {
		if _, _, ok := AppendAccented(nil, kana); ok {
			t.Errorf("%s is accepted", kana)
		}
	}
}

func TestLongVowels(t *testing.T) {
	for spelled, want := range map[string]string{"トウキョウ": "トーキョー", "センセイ": "センセー", "オオキイ": "オーキー", "アウ": "アウ", "コヲ": "コヲ", "オオオ": "オーオ"} {
		if got := Kana(AppendSpoken(nil, Must(spelled))); got != want {
			t.Errorf("%s: got %s, want %s", spelled, got, want)
		}
	}
	for kana, want := range map[string]string{"キョ": "オ", "ン": "ン"} {
		if got := Must(kana)[0].Held().String(); got != want {
			t.Errorf("%s is held as %s, want %s", kana, got, want)
		}
	}
}

func TestIsSingle(t *testing.T) {
	for kana, want := range map[string]bool{"キャ": true, "ッテ": true, "": false, "カイ": false, "a": false} {
		if IsSingle(kana) != want {
			t.Errorf("%q: want %v", kana, want)
		}
	}
}
