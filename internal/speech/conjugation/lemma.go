package conjugation

import (
	"slices"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
)

// lemmaRule is a row of lemmas.tsv.
type lemmaRule struct {
	ending    string
	inflected []string // the longest first
	bare      []string // names of forms
}

// lemmaRules has those of each conjugation.
var lemmaRules = sync.OnceValue(func() (rules [256][]lemmaRule) {
	for _, f := range table.Rows(data.ConjugationLemmas) {
		r := lemmaRule{ending: f[1], inflected: strings.Fields(f[2]), bare: strings.Fields(strings.Join(f[3:], " "))}
		slices.SortStableFunc(r.inflected, func(a, b string) int { return len(b) - len(a) })
		for c := range speech.ConjugationCount() {
			if slices.ContainsFunc(strings.Fields(f[0]), func(prefix string) bool { return strings.HasPrefix(speech.Conjugation(c).String(), prefix) }) {
				rules[c] = append(rules[c], r)
			}
		}
	}
	return rules
})

// DictionaryForm returns the dictionary form of text, which ends with the spelling or the reading of w.
func DictionaryForm(text string, w *speech.Word) string {
	if w.Conjugation == 0 || w.Form.String() == "基本形" {
		return text
	}
	for _, r := range lemmaRules()[w.Conjugation] {
		if slices.Contains(r.bare, w.Form.String()) {
			return text + r.ending
		}
		for _, ending := range r.inflected {
			if stem, ok := strings.CutSuffix(text, ending); ok {
				return stem + r.ending
			}
		}
	}
	return text
}
