package reading

import (
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		value, kana string
		want        Value
	}{
		{"ハ'シ", "ハシ", Value{Accent: 1}},
		{"ﾊｼ’", "ハシ", Value{Accent: 2}},
		{"とうきょう", "トウキョウ", Value{Spelling: true}},
		{"ア'ル/ヒ", "アルヒ", Value{Phrases: []Phrase{{2, 1}, {3, 0}}}},
		{"neko", "ネコ", Value{Accent: speech.AccentUnknown, IPA: true}},
	} {
		v, err := Parse(nil, c.value)
		if err != nil || mora.Kana(v.Morae) != c.kana || v.Accent != c.want.Accent || v.IPA != c.want.IPA ||
			v.Spelling != c.want.Spelling || !slices.Equal(v.Phrases, c.want.Phrases) {
			t.Errorf("%s: got %+v, %v", c.value, v, err)
		}
	}
	for value, cause := range map[string]string{"": "empty", "猫": "neither", "ネ子": "mixes", "'ネコ": "nucleus", "ネ'コ'": "nucleus", "ネコ/": "either side"} {
		if _, err := Parse(nil, value); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want an error with %q", value, err, cause)
		}
	}
}

func TestHiraganaAreASpellingAndKatakanaTheSounds(t *testing.T) {
	for value, want := range map[string]string{"とう": "toː", "トウ": "toɯ"} {
		if got, err := AppendIPA(nil, value); string(got) != want || err != nil {
			t.Errorf("%s: got %s, %v, want %s", value, got, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("ア'ル/ひ")
	f.Add("toːkʲoː")
	f.Fuzz(func(t *testing.T, value string) {
		v, err := Parse(nil, strings.ToValidUTF8(value, ""))
		if n := len(v.Phrases); err == nil && n > 0 && v.Phrases[n-1].End != len(v.Morae) {
			t.Errorf("the phrases of %q do not end with its morae: %+v", value, v)
		}
	})
}
