package conjugate

import (
	"fmt"
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// ending is the end of a word, as it is spelled and, in katakana, as it is spoken.
type ending struct{ spelled, spoken string }

func parseEnding(s string) ending {
	spelled, spoken, differ := strings.Cut(s, "/")
	if !differ {
		spoken = spelled
	}
	return ending{spelled, strings.Map(mora.Katakana, spoken)}
}

// class is a way to conjugate.
type class struct {
	types []string
	ending
	ipa   string
	forms []form
}

// form is what replaces a class's ending in one inflected form.
type form struct {
	ending
	ipa string
}

// guess ties an ending to a conjugation type.
type guess struct {
	ending      // spoken is empty if any reading will do
	whole       bool
	conjugation string
}

func readClasses() ([]class, error) {
	suffixes := map[string][]form{}
	for _, f := range table.Rows(data.InflectionSuffixes) {
		for stem := range strings.SplitSeq(f[0], ",") {
			for suffix := range strings.FieldsSeq(f[1]) {
				suffixes[stem] = append(suffixes[stem], form{ending: parseEnding(strings.TrimPrefix(suffix, "-"))})
			}
		}
	}
	var classes []class
	for line, f := range table.Rows(data.InflectionStems) {
		c := class{types: strings.Fields(f[0]), ending: parseEnding(f[1])}
		for field := range strings.FieldsSeq(f[2]) {
			name, text, _ := strings.Cut(field, "=")
			if suffixes[name] == nil {
				return nil, fmt.Errorf("stems.tsv:%d: no suffix follows the stem %q", line, name)
			}
			stem := parseEnding(text)
			for _, s := range suffixes[name] {
				s.ending = ending{stem.spelled + s.spelled, stem.spoken + s.spoken}
				c.forms = append(c.forms, s)
			}
		}
		classes = append(classes, c)
	}
	return classes, nil
}

func readGuesses() (guesses []guess) {
	for _, f := range table.Rows(data.InflectionGuesses) {
		for field := range strings.FieldsSeq(f[1]) {
			text, whole := strings.CutPrefix(field, "^")
			g := guess{parseEnding(text), whole, f[0]}
			if !strings.Contains(text, "/") {
				g.spoken = ""
			}
			guesses = append(guesses, g)
		}
	}
	return guesses
}
