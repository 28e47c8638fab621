package score

import (
	"strings"
	"testing"
)

var markup = strings.NewReplacer("[", "<ruby>", ":", "<rt>", "]", "</rt></ruby>")

func TestTally(t *testing.T) {
	for _, c := range []struct {
		label, ruby string
		want        tally
	}{
		{"学校(がっこう)へ行(い)く", "[学:がっ][校:こう]へ[行:い]く", tally{placed: 2}},
		{"毎朝(まいあさ)走(はし)る&", "[毎朝:まいあさ][走:はし]る&amp;", tally{placed: 1}},
		{"学校(がっこう)へ行(い)く", "[学校:がっこう]へ[行く:いく]", tally{placed: 1, misplaced: 1}},
		{"五(いつ)つ子(ご)", "[五:い]つ[子:つご]", tally{misplaced: 2}},
		{"聞(き)き手(て)", "[聞き手:ききて]", tally{misplaced: 2}},
		{"角(かど)の店(みせ)", "[角:つの]の店", tally{misread: 2}},
	} {
		var got tally
		if got.add(parseLabel(c.label), parseRuby(markup.Replace(c.ruby))); got != c.want {
			t.Errorf("%s against %s: got %+v, want %+v", c.ruby, c.label, got, c.want)
		}
	}
}

func FuzzLabelMatchesItself(f *testing.F) {
	f.Add("毎朝(まいあさ)走(はし)る")
	f.Fuzz(func(t *testing.T, label string) {
		a := parseLabel(label)
		var got tally
		if got.add(a, a); got != (tally{placed: len(a.runs)}) {
			t.Errorf("%q: %+v", label, got)
		}
	})
}
