package formats_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/jpserve/jpserve/formats"
)

// The fixtures are what trieconv of commit ec86df9 made of source.json. Never write them again.
func TestReleasedDictionariesOpenWhole(t *testing.T) {
	const dir = "testdata/ec86df9"
	var want map[string]string
	source, err := os.ReadFile(filepath.Join(dir, "source.json"))
	if err == nil {
		err = json.Unmarshal(source, &want)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{
		"v1.trie", "v2.trie", "words.trp", "words.trieff", "words.tlbx", "plain.pkr", "rice.pkr", "words.json", "words.tsv", "words.csv",
	} {
		d, err := formats.ReadFile(filepath.Join(dir, name), formats.ReadOptions{})
		if err != nil {
			t.Error(err)
			continue
		}
		got := map[string]string{}
		for _, e := range d.Entries {
			got[e.Key] = e.Value
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}
