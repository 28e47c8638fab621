package dictionary

import (
	"slices"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

// Essential returns the details without which a plain value says something else than
// its file did: those of a word that gives way to the lexicon, is flat though in hiragana, or is an alias.
func Essential(details []jpnt.Entry) (kept []jpnt.Entry) {
	var senses []sense.Sense
	for _, e := range details {
		if senses = sense.Parse(senses[:0], e.Value); senses[0].Yields() || senses[0].Flat || senses[0].Alias {
			kept = append(kept, e)
		}
	}
	return kept
}

// overlayDetails lays the details of d on under. A key to which d gives a value loses those that it had.
func overlayDetails(under []jpnt.Entry, d *formats.Dictionary) []jpnt.Entry {
	under = slices.DeleteFunc(under, func(e jpnt.Entry) bool {
		i, ok := sense.Find(d.Entries, e.Key)
		return ok && d.Entries[i].Value != ""
	})
	merged, _ := overlay(under, d.Details)
	return merged
}

// detailsToIPA rewrites the readings of details, as toIPA does those of entries.
// It drops those of a word that is only said to be flat, as IPA has no accent.
func detailsToIPA(details []jpnt.Entry) (kept []jpnt.Entry) {
	var senses []sense.Sense
	for _, e := range details {
		if senses = sense.Parse(senses[:0], e.Value); senses[0].Flat && !senses[0].Yields() {
			continue
		}
		for n, s := range senses {
			if ipa, err := phoneme.KanaToIPA(s.Reading); err == nil && !s.Alias {
				senses[n].Reading, senses[n].Flat = ipa, false
			}
		}
		kept = append(kept, jpnt.Entry{Key: e.Key, Value: sense.Format(senses)})
	}
	return kept
}
