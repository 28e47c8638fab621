package wordstore

import (
	"slices"
	"testing"
)

// What an import accepts must be read back from the file as it was stored.
func FuzzImport(f *testing.F) {
	f.Add([]byte(`{"0A1b2c3d-0000-4000-8000-00000000000f": {"surface": "C++", "pronunciation": "フュー", "accent_type": 2, "priority": 0, "mora_count": 2}}`))
	f.Add([]byte("\uFEFF{ }"))
	f.Add([]byte(`{"a": 1`))
	f.Fuzz(func(t *testing.T, export []byte) {
		words, err := parse(export, prepare)
		if err != nil {
			return
		}
		if again, err := parse(format(words), nil); err != nil || !slices.Equal(again, words) {
			t.Errorf("%v became %v: %v", words, again, err)
		}
	})
}
