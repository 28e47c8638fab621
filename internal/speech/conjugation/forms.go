package conjugation

import (
	"slices"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// suffixRow is a row of suffixes.tsv.
type suffixRow struct {
	stem           Stem
	forms          []string
	common, others []string
}

var suffixRows = sync.OnceValue(func() (rows []suffixRow) {
	for _, f := range table.Rows(data.ConjugationSuffixes) {
		f = append(f, "")
		rows = append(rows, suffixRow{stemNamed(f[0]), strings.Fields(f[1]), strings.Fields(f[2]), strings.Fields(f[3])})
	}
	return rows
})

// The first morae of た, て, ちゃう and とく, and the same where a paradigm voices them.
var (
	Unvoiced = mora.Must("タテチャト")
	Voiced   = mora.Must("ダデジャド")
)

// suffix returns a suffix of suffixes.tsv as it is after a stem of p.
func (p *Paradigm) suffix(stem Stem, text string) Ending {
	if first, size := mora.Next(text); stem == BeforeTa && p.Voices {
		text = strings.Map(mora.Hiragana, Voiced[slices.Index(Unvoiced, first)].String()) + text[size:]
	}
	return parseEnding(text)
}

// Forms returns what replaces the ending in each inflected form.
func (p *Paradigm) Forms() (forms []Ending) {
	for _, row := range suffixRows() {
		if stem := p.stems[row.stem]; stem != nil {
			for _, text := range slices.Concat(row.common, row.others) {
				suffix := p.suffix(row.stem, text)
				forms = append(forms, Ending{stem.Spelled + suffix.Spelled, stem.Spoken + suffix.Spoken})
			}
		}
	}
	return forms
}

// CommonSuffixes returns those, as they are spelled, that follow a word of the lexicon in one of its forms.
func CommonSuffixes(c speech.Conjugation, form speech.Form) (suffixes []string) {
	i := slices.IndexFunc(Paradigms(), func(p *Paradigm) bool { return p.Is(c.String()) })
	if i < 0 {
		return nil
	}
	p := Paradigms()[i]
	for _, row := range suffixRows() {
		if link, ok := p.link(row.stem, form.String()); ok && slices.Contains(row.forms, form.String()) {
			for _, text := range row.common {
				suffixes = append(suffixes, link+p.suffix(row.stem, text).Spelled)
			}
		}
	}
	return suffixes
}

// link returns what a stem has beyond the lexicon's form: the られ of 食べられる, and nothing in most.
// It reports false if the stem is not made of that form.
func (p *Paradigm) link(s Stem, form string) (string, bool) {
	stem := p.stems[s]
	switch {
	case stem == nil:
		return "", false
	case s == BeforeTa && form == "連用形": // 話した, but not 書きた
		return "", *stem == *p.stems[BeforeTai]
	case s != Passive && s != Causative:
		return "", true
	case form == "未然形":
		return strings.CutPrefix(stem.Spelled, p.stems[BeforeNai].Spelled)
	}
	return stem.Spelled[len("さ"):], true
}
