package trieff

import (
	"testing"

	"github.com/jpserve/jpserve/formats/internal/codectest"
	"github.com/jpserve/jpserve/jpnt"
)

var codec = codectest.Codec{
	Write:  WriteDictionary,
	Read:   func(f codectest.File) ([]jpnt.Entry, error) { return ReadDictionary(f.Data, f.Sidecar) },
	Lookup: func(f codectest.File, key string) (string, bool, error) { return Lookup(f.Data, f.Sidecar, key) },
	Verify: Verify, Dump: Dump, Describe: Describe,
}

var fixtures = codectest.Fixtures{
	Folder: "trieff", Ext: ".trieff",
	Written: []string{"digits_tiny", "digits_words", "alphabet_kana", "empty"},
}

func TestFixtures(t *testing.T)        { fixtures.Test(t, codec) }
func TestDictionaries(t *testing.T)    { codec.Dictionaries(t) }
func BenchmarkDictionary(b *testing.B) { codec.Benchmark(b) }
