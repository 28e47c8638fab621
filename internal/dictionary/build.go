package dictionary

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/internal/conjugate"
	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

// Builder merges dictionaries. What an input states wins over an inflected form
// made from any input, and that over the base; among equals the later input wins.
type Builder struct {
	KeepKana  bool // or else readings become IPA
	Conjugate bool

	stated, forms []jpnt.Entry
	report        Report
}

// Report says what a Builder did.
type Report struct {
	Replaced    int   // values that gave way to a different one
	Forms       int   // keys that only conjugation supplied
	LostAccents int   // readings whose accent IPA could not keep
	Unusable    int   // values that jpserve cannot parse
	Example     error // why the first of those is unusable
}

// Add lays d over the inputs before it. It may change d.
func (b *Builder) Add(d *formats.Dictionary) error {
	var forms []jpnt.Entry
	if b.Conjugate {
		c, err := conjugate.New(phoneme.KanaToIPA)
		if err != nil {
			return err
		}
		forms = inflect(d, c)
	}
	if !b.KeepKana {
		accents, err := toIPA(d.Entries)
		if err != nil {
			return err
		}
		b.report.LostAccents += accents
		if _, err := toIPA(forms); err != nil {
			return err
		}
	}
	b.check(d.Entries)
	var replaced int
	b.stated, replaced = overlay(b.stated, d.Entries)
	b.report.Replaced += replaced
	b.forms, _ = overlay(b.forms, forms)
	return nil
}

// check counts doubtful values. They are kept: other programs have other alphabets.
func (b *Builder) check(entries []jpnt.Entry) {
	for _, e := range entries {
		if e.Value == "" {
			continue
		}
		if err := phoneme.CheckValue(e.Value); err != nil {
			if b.report.Unusable++; b.report.Example == nil {
				b.report.Example = fmt.Errorf("%.40q: %w", e.Key, err)
			}
		}
	}
}

// Finish lays the inputs over base, which is in key order and may be empty.
func (b *Builder) Finish(base []jpnt.Entry) ([]jpnt.Entry, Report) {
	inputs, _ := overlay(b.forms, b.stated)
	entries, replaced := overlay(base, inputs)
	report := b.report
	report.Forms = len(inputs) - len(b.stated)
	report.Replaced += replaced
	return entries, report
}

// inflect returns, in key order, the inflected forms of d's verbs and adjectives.
// Where two words share a form, one with a value wins, and then the first in d.
func inflect(d *formats.Dictionary, c *conjugate.Conjugator) []jpnt.Entry {
	var forms []jpnt.Entry
	described := d.Words
	for _, e := range d.Entries {
		if len(described) == 0 || described[0].Key != e.Key {
			forms = c.Append(forms, conjugate.Word{Entry: e})
		}
		for ; len(described) > 0 && described[0].Key == e.Key; described = described[1:] {
			forms = c.Append(forms, conjugate.Word(described[0]))
		}
	}
	// Sorting places keeps the order among equals, and is much faster than a stable sort.
	order := make([]int32, len(forms))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int {
		if c := strings.Compare(forms[i].Key, forms[j].Key); c != 0 {
			return c
		}
		return int(i - j)
	})
	unique := make([]jpnt.Entry, 0, len(forms))
	for _, i := range order {
		if last := len(unique) - 1; last < 0 || unique[last].Key != forms[i].Key {
			unique = append(unique, forms[i])
		} else if unique[last].Value == "" {
			unique[last] = forms[i]
		}
	}
	return unique
}

// isKana reports whether a value is meant as kana, which IPA never holds.
func isKana(value string) bool {
	return strings.ContainsFunc(value, func(r rune) bool { return r >= 'ぁ' && r <= 'ー' })
}

// toIPA rewrites the kana values of entries in place, and counts those that had an accent.
func toIPA(entries []jpnt.Entry) (accents int, err error) {
	for i, e := range entries {
		if !isKana(e.Value) {
			continue
		}
		if entries[i].Value, err = phoneme.KanaToIPA(e.Value); err != nil {
			return 0, fmt.Errorf("the reading %.40q of %.40q: %w", e.Value, e.Key, err)
		}
		if strings.Contains(e.Value, "'") {
			accents++
		}
	}
	return accents, nil
}
