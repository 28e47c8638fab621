package jpnt

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// EntryError reports an entry that cannot be written.
type EntryError struct {
	Key    string
	Reason string
}

func (e *EntryError) Error() string { return fmt.Sprintf("key %.40q: %s", e.Key, e.Reason) }

func byKey(a, b Entry) int { return strings.Compare(a.Key, b.Key) }

// Sorted returns entries in the order of their keys' bytes: the slice itself if
// it is in order already, or else a copy. Invalid UTF-8 and a repeated key are
// each an [*EntryError].
func Sorted(entries []Entry) ([]Entry, error) {
	if !slices.IsSortedFunc(entries, byKey) {
		entries = slices.Clone(entries)
		slices.SortFunc(entries, byKey)
	}
	for i, e := range entries {
		switch {
		case !utf8.ValidString(e.Key):
			return nil, &EntryError{e.Key, "it is not valid UTF-8"}
		case !utf8.ValidString(e.Value):
			return nil, &EntryError{e.Key, "its value is not valid UTF-8"}
		case i > 0 && e.Key == entries[i-1].Key:
			return nil, &EntryError{e.Key, "it occurs twice"}
		}
	}
	return entries, nil
}
