package corpus

import (
	"slices"
	"strings"
)

var (
	asTyped = strings.NewReplacer("ヴァ", "バ", "ヴィ", "ビ", "ヴェ", "ベ", "ヴォ", "ボ", "ヴ", "ブ", "ユー", "イウ", "ユウ", "イウ",
		"ハ", "ワ", "ヘ", "エ", "ァ", "ア", "ィ", "イ", "ゥ", "ウ", "ェ", "エ", "ォ", "オ")
	unmarked = strings.NewReplacer("、", "", "。", "", "・", "", " ", "")
)

// Typed is like [Kana], and also folds what a label that was typed cannot tell: particles, 言う, and small and drawn-out vowels.
func Typed(text string) []string {
	return slices.CompactFunc(Kana(asTyped.Replace(unmarked.Replace(text))), func(a, b string) bool { return a == b && strings.Contains("アイウエオ", a) })
}

// Accepted returns every reading that a label with {one|another} allows.
func Accepted(label string) (all []string) {
	before, rest, ok := strings.Cut(label, "{")
	if !ok {
		return []string{label}
	}
	choices, after, _ := strings.Cut(rest, "}")
	for _, tail := range Accepted(after) {
		for choice := range strings.SplitSeq(choices, "|") {
			all = append(all, before+choice+tail)
		}
	}
	return all
}
