package ipa

import (
	"slices"
	"testing"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// parsed pairs IPA with its kana, or with nothing if it must be refused.
var parsed = [][2]string{
	{"ɰᵝataɕi", "ワタシ"}, {"ɰa", "ワ"}, {"wa", "ワ"}, {"mikːa", "ミッカ"}, {"miʦːɯ", "ミッツ"},
	{"tokːjɯː", "トッキュー"}, {"tokjːɯ", "トッキュ"}, {"katta", "カッタ"}, {"aʔ", "アッ"}, {"maʔʨa", "マッチャ"},
	{"dʑitɕatsu", "ジチャツ"}, {"mattɕa", "マッチャ"}, {"mittsu", "ミッツ"}, {"matʨa", "マッチャ"}, {"ɡiŋkoɯ", "ギンコウ"},
	{"çjakɯ", "ヒャク"}, {"ça", "ヒャ"}, {"hihu", "ヒフ"}, {"sampo", "サンポ"}, {"konnichi", ""}, {"koɲɲitɕi", "コンニチ"},
	{"hoɴja", "ホンヤ"}, {"hoꜜɰ̃ja", "ホンヤ"}, {"kʲi̥tɯᵝ", "キトゥ"}, {"t͡sɨ ʣa", "ツザ"}, {"hon ja", "ホンヤ"},
	{"", ""}, {" ", ""}, {"k", ""}, {"stop", ""}, {"ka。", ""}, {"カ", ""}, {"\xff", ""},
}

func TestParse(t *testing.T) {
	for _, c := range parsed {
		got, ok := Parse(mora.Must("ヲ"), c[0])
		if mora.Kana(got) != "ヲ"+c[1] || ok != (c[1] != "") {
			t.Errorf("Parse(%q) = %s, %v; want ヲ%s", c[0], mora.Kana(got), ok, c[1])
		}
	}
}

// sameIPA checks that what Append writes for ms is parsed to morae that it writes alike.
func sameIPA(t *testing.T, ms []mora.Mora) {
	t.Helper()
	want := string(Append(nil, ms))
	back, ok := Parse(nil, want)
	if got := string(Append(nil, back)); !ok || got != want || len(back) != len(ms) {
		t.Fatalf("%s is written %s and parsed as %s", mora.Kana(ms), want, mora.Kana(back))
	}
}

func TestIPARoundTrip(t *testing.T) {
	for a := range mora.Count() {
		for b := range mora.Count() {
			sameIPA(t, []mora.Mora{mora.Mora(a), mora.Mora(b)})
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range parsed {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, ipa string) {
		slow, valid := loadParser().parse(nil, ipa)
		if fast, ok := Parse(nil, ipa); ok != (valid && len(slow) > 0) || ok && !slices.Equal(fast, slow) {
			t.Errorf("%q is %s, but letter by letter %s", ipa, mora.Kana(fast), mora.Kana(slow))
		}
		if ms, ok := Parse(nil, ipa); ok {
			sameIPA(t, ms)
		} else if len(ms) > 0 {
			t.Errorf("refused %q, yet added %s", ipa, mora.Kana(ms))
		}
	})
}
