package packr

import (
	"io"
	"testing"

	"github.com/jpserve/jpserve/formats/internal/codectest"
	"github.com/jpserve/jpserve/jpnt"
)

var codec = codectest.Codec{
	Write:  func(w, _ io.Writer, entries []jpnt.Entry) error { return WriteDictionary(w, entries, Options{}) },
	Read:   func(f codectest.File) ([]jpnt.Entry, error) { return ReadDictionary(f.Data) },
	Verify: Verify, Dump: Dump, Describe: Describe,
}

var fixtures = codectest.Fixtures{
	Folder: "packr", Ext: ".pkr",
	Written: []string{"tiny", "records", "lru", "empty", "own_frames"},
}

func TestFixtures(t *testing.T)        { fixtures.Test(t, codec) }
func TestDictionaries(t *testing.T)    { codec.Dictionaries(t) }
func BenchmarkDictionary(b *testing.B) { codec.Benchmark(b) }
