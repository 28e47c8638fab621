package conjugation

import (
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestForms(t *testing.T) {
	for last, want := range map[string][]Ending{
		"く": {{"かない", "カナイ"}, {"いた", "イタ"}, {"こう", "コー"}, {"ける", "ケル"}},
		"む": {{"んだら", "ンダラ"}, {"んじゃう", "ンジャウ"}, {"んどく", "ンドク"}},
		"い": {{"かった", "カッタ"}, {"く", "ク"}, {"ければ", "ケレバ"}},
	} {
		for _, form := range want {
			if forms := Regular(last, false).Forms(); !slices.Contains(forms, form) {
				t.Errorf("%s: %v is not among %v", last, form, forms)
			}
		}
	}
	if godan, ichidan := Regular("る", false), Regular("る", true); mora.Kana(godan.Morae(BeforeTa)) != "ッ" || len(ichidan.Morae(BeforeTa)) != 0 {
		t.Errorf("る has the paradigms %v and %v", godan.Types, ichidan.Types)
	}
}

func TestModelsAreOfTheLexiconsTypes(t *testing.T) {
	for _, p := range Paradigms() {
		if p.Model != 0 && !p.Is(p.Conjugation.String()) {
			t.Errorf("the model of %v is of the type %s", p.Types, p.Conjugation)
		}
	}
}

func TestCommonSuffixes(t *testing.T) {
	for _, c := range [][3]string{
		{"五段・マ行", "連用タ接続", "だ で だら でいる でいた でいます"},
		{"五段・マ行", "連用形", "ます ました ません ませんでした ましょう たい たかった たくない ながら"},
		{"五段・マ行", "未然形", "ない なかった なくて なければ れる れた せる"},
		{"一段", "未然形", "ない なかった なくて なければ られる られた させる"},
		{"サ変・スル", "未然レル接続", "れる れた せる"},
		{"形容詞・イ段", "連用テ接続", "て ない なかった"},
		{"一段", "基本形", ""},
	} {
		conjugation, _ := speech.ParseConjugation(c[0])
		form, _ := speech.ParseForm(c[1])
		if got := strings.Join(CommonSuffixes(conjugation, form), " "); got != c[2] {
			t.Errorf("%s %s: got %s", c[0], c[1], got)
		}
	}
}
