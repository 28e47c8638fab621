package render

import (
	"testing"

	"github.com/jpserve/jpserve/internal/mora"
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

func TestParseIPA(t *testing.T) {
	for _, c := range parsed {
		got, ok := ParseIPA(mora.Must("ヲ"), c[0])
		if mora.Kana(got) != "ヲ"+c[1] || ok != (c[1] != "") {
			t.Errorf("ParseIPA(%q) = %s, %v; want ヲ%s", c[0], mora.Kana(got), ok, c[1])
		}
	}
}

// sameIPA checks that what AppendIPA writes for ms is parsed to morae that it writes alike.
func sameIPA(t *testing.T, ms []mora.Mora) {
	t.Helper()
	want := string(AppendIPA(nil, ms))
	back, ok := ParseIPA(nil, want)
	if got := string(AppendIPA(nil, back)); !ok || got != want || len(back) != len(ms) {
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

func FuzzParseIPA(f *testing.F) {
	for _, c := range parsed {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, ipa string) {
		if ms, ok := ParseIPA(nil, ipa); ok {
			sameIPA(t, ms)
		} else if len(ms) > 0 {
			t.Errorf("refused %q, yet added %s", ipa, mora.Kana(ms))
		}
	})
}
