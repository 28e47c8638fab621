package dictionary

import (
	"fmt"
	"strings"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/internal/speech/sense"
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
	Replaced    int // values that gave way to a different one
	Forms       int // keys that only conjugation supplied
	LostAccents int // readings whose accent IPA could not keep
	Unusable    Unusable
}

// Unusable counts the values that jpserve cannot parse. They are kept: other programs have other alphabets.
type Unusable struct {
	Count   int
	Example error // why the first is unusable
}

// Check finds the unusable values of entries.
func Check(entries []jpnt.Entry) (u Unusable) {
	u.add(entries)
	return u
}

func (u *Unusable) add(entries []jpnt.Entry) {
	for _, e := range entries {
		if e.Value == "" {
			continue
		}
		if err := phoneme.CheckValue(e.Value); err != nil {
			if u.Count++; u.Example == nil {
				u.Example = fmt.Errorf("%.40q: %w", e.Key, err)
			}
		}
	}
}

// Add lays d over the inputs before it. It may change d.
func (b *Builder) Add(d *formats.Dictionary) error {
	var forms []jpnt.Entry
	if b.Conjugate {
		forms = inflect(d)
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
	b.report.Unusable.add(d.Entries)
	b.details = overlayDetails(b.details, d)
	var replaced int
	b.stated, replaced = overlay(b.stated, d.Entries)
	b.report.Replaced += replaced
	b.forms, _ = overlay(b.forms, forms)
	return nil
}

// Details returns those of the entries that Finish returns.
func (b *Builder) Details() []jpnt.Entry { return b.details }

// Finish lays the inputs over base, which is in key order and may be empty.
func (b *Builder) Finish(base []jpnt.Entry) ([]jpnt.Entry, Report) {
	inputs, _ := overlay(b.forms, b.stated)
	entries, replaced := overlay(base, inputs)
	report := b.report
	report.Forms = len(inputs) - len(b.stated)
	report.Replaced += replaced
	return entries, report
}

// toIPA rewrites the kana values of entries in place, and counts those that had an accent.
func toIPA(entries []jpnt.Entry) (accents int, err error) {
	for i, e := range entries {
		if !sense.HasKana(e.Value) {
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
