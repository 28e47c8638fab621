package codectest

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/jpnt"
)

// synthetic returns n sorted entries shaped like a Japanese dictionary: stems of
// one to three kanji, some with several endings, and a tenth of them markers.
func synthetic(n int) []jpnt.Entry {
	random := rand.New(rand.NewPCG(1, 2))
	syllables := strings.Fields("a i ɯ e o ka ki kɯ ke ko sa ɕi sɯ se so ta tɕi tsɯ te to na ni ma mi ɾa ɾi ɴ oː")
	endings := []jpnt.Entry{{}, {Key: "る", Value: "ɾɯ"}, {Key: "た", Value: "ta"}, {Key: "ない", Value: "nai"}, {Key: "ました", Value: "maɕita"}}
	words := make(map[string]string, n)
	for len(words) < n {
		var key, value string
		for range 1 + random.IntN(3) {
			key += string(rune(0x4E00 + 5*random.IntN(3000)))
			value += syllables[random.IntN(len(syllables))] + syllables[random.IntN(len(syllables))]
		}
		for _, e := range endings[:min(1+random.IntN(len(endings)), n-len(words))] {
			if words[key+e.Key] = value + e.Value; random.IntN(10) == 0 {
				words[key+e.Key] = ""
			}
		}
	}
	return sortedEntries(words)
}

// Benchmark writes and reads a full-size dictionary and a tenth of one. Equal
// times for each entry show that the work is linear.
func (c Codec) Benchmark(b *testing.B) {
	for _, n := range []int{120_000, 1_200_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			entries := synthetic(n)
			f := c.Encode(b, entries)
			run := func(name string, op func() error) {
				b.Run(name, func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						if err := op(); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/entry")
					b.ReportMetric(float64(len(f.Data)+len(f.Sidecar))/1e6, "file-MB")
				})
			}
			run("write", func() error { return c.Write(io.Discard, io.Discard, entries) })
			run("read", func() error { _, err := c.Read(f); return err })
		})
	}
}
