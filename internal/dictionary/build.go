package dictionary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/internal/dictionary/conjugate"
	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

// Builder merges dictionaries. What an input states wins over an inflected form
// made from any input, and that over the base; among equals the later input wins.
type Builder struct {
	KeepKana  bool // or else readings become IPA
	Conjugate bool

	stated, forms, details []jpnt.Entry
	report                 Report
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
		d.Details = detailsToIPA(d.Details)
	}
	b.check(d.Entries)
	b.details = overlayDetails(b.details, d)
	var replaced int
	b.stated, replaced = overlay(b.stated, d.Entries)
	b.report.Replaced += replaced
	b.forms, _ = overlay(b.forms, forms)
	return nil
}

// Details returns those of the entries that Finish returns.
func (b *Builder) Details() []jpnt.Entry { return b.details }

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

// form is an inflected form. homograph counts the words with its lemma's key that are preferred to it.
type form struct {
	jpnt.Entry
	homograph int
}

// inflect returns, in key order, the inflected forms of d's verbs and adjectives.
// Where words share a form, one with a value wins, then the preferred one of a key,
// and then the shorter reading, as common words are short: 行った is from 行く, not 行う.
func inflect(d *formats.Dictionary, c *conjugate.Conjugator) []jpnt.Entry {
	var forms []form
	var scratch []jpnt.Entry
	add := func(w conjugate.Word, homograph int) {
		scratch = c.Append(scratch[:0], w)
		for _, e := range scratch {
			forms = append(forms, form{e, homograph})
		}
	}
	homograph := 0
	for i, w := range d.Words {
		if homograph++; i == 0 || w.Key != d.Words[i-1].Key {
			homograph = 0
		}
		add(conjugate.Word(w), homograph)
	}
	if len(d.Words) == 0 {
		for _, e := range d.Entries {
			add(conjugate.Word{Entry: e}, 0)
		}
	}
	slices.SortFunc(forms, func(a, b form) int {
		if c := strings.Compare(a.Key, b.Key); c != 0 {
			return c
		}
		return cmp.Or(min(len(b.Value), 1)-min(len(a.Value), 1), a.homograph-b.homograph, len(a.Value)-len(b.Value), strings.Compare(a.Value, b.Value))
	})
	forms = slices.CompactFunc(forms, func(a, b form) bool { return a.Key == b.Key })
	entries := make([]jpnt.Entry, len(forms))
	for i, f := range forms {
		entries[i] = f.Entry
	}
	return entries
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
