package triepack

import (
	"io"
	"testing"

	"github.com/jpserve/jpserve/formats/internal/codectest"
	"github.com/jpserve/jpserve/jpnt"
)

var codec = codectest.Codec{
	Write:  func(w, _ io.Writer, entries []jpnt.Entry) error { return WriteDictionary(w, entries) },
	Read:   func(f codectest.File) ([]jpnt.Entry, error) { return ReadDictionary(f.Data) },
	Lookup: func(f codectest.File, key string) (string, bool, error) { return Lookup(f.Data, key) },
	Verify: Verify, Dump: Dump, Describe: Describe,
}

var fixtures = codectest.Fixtures{
	Folder: "triepack", Ext: ".trp",
	Written: []string{"empty", "keys_only", "single_null", "tiny", "words", "markers_only", "empty_key", "wide_alphabet", "branch_lookalike"},
}

func TestFixtures(t *testing.T)        { fixtures.Test(t, codec) }
func TestDictionaries(t *testing.T)    { codec.Dictionaries(t) }
func BenchmarkDictionary(b *testing.B) { codec.Benchmark(b) }
