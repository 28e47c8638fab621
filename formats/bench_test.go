package formats_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

// BenchmarkBuiltin writes and reads every tenth entry of the built-in dictionary,
// and then all of them, in each format. It fails unless they come back unchanged.
func BenchmarkBuiltin(b *testing.B) {
	converter, err := phoneme.New(phoneme.Config{})
	if err != nil {
		b.Fatal(err)
	}
	defer converter.Close()
	all, err := converter.Builtin().Entries()
	if err != nil {
		b.Fatal(err)
	}
	var tenth []jpnt.Entry
	for chunk := range slices.Chunk(all, 10) {
		tenth = append(tenth, chunk[0])
	}
	dir := b.TempDir()
	for _, to := range targets() {
		for _, entries := range [][]jpnt.Entry{tenth, all} {
			name, path := fmt.Sprint(to.file, "/", len(entries)), to.write(b, dir, entries)
			b.Run(name+"/write", func(b *testing.B) {
				for b.Loop() {
					to.write(b, dir, entries)
				}
			})
			b.Run(name+"/read", func(b *testing.B) {
				var d *formats.Dictionary
				for b.Loop() {
					if d, err = formats.ReadFile(path, formats.ReadOptions{}); err != nil {
						b.Fatal(err)
					}
				}
				if !slices.Equal(d.Entries, entries) {
					b.Fatal("the entries changed")
				}
				b.ReportMetric(float64(d.Size)/1e6, "MB")
			})
		}
	}
}
