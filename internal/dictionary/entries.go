// Package dictionary merges, compares, inflects and edits dictionaries.
package dictionary

import (
	"iter"

	"github.com/jpserve/jpserve/jpnt"
)

// Pairs walks two lists, each in key order, together. For each key it yields the
// entry of either list, or nil where that list lacks the key.
func Pairs(a, b []jpnt.Entry) iter.Seq2[*jpnt.Entry, *jpnt.Entry] {
	return func(yield func(x, y *jpnt.Entry) bool) {
		for a, b := a, b; len(a) > 0 || len(b) > 0; {
			var x, y *jpnt.Entry
			switch {
			case len(b) == 0 || len(a) > 0 && a[0].Key < b[0].Key:
				x, a = &a[0], a[1:]
			case len(a) == 0 || b[0].Key < a[0].Key:
				y, b = &b[0], b[1:]
			default:
				x, y, a, b = &a[0], &b[0], a[1:], b[1:]
			}
			if !yield(x, y) {
				return
			}
		}
	}
}

// overlay lays over on under, both in key order, and counts the values that this
// changes. A marker adds a word, but never takes a value away.
func overlay(under, over []jpnt.Entry) (merged []jpnt.Entry, replaced int) {
	merged = make([]jpnt.Entry, 0, len(under)+len(over))
	for old, e := range Pairs(under, over) {
		switch {
		case e == nil || old != nil && e.Value == "":
			e = old
		case old != nil && old.Value != "" && old.Value != e.Value:
			replaced++
		}
		merged = append(merged, *e)
	}
	return merged, replaced
}

// Count returns the numbers of entries with a value and of word markers.
func Count(entries []jpnt.Entry) (values, markers int) {
	for _, e := range entries {
		values += min(len(e.Value), 1)
	}
	return values, len(entries) - values
}
