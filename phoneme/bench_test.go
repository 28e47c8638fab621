package phoneme_test

import (
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/phoneme"
)

// benchLines are those of the file that JPSERVE_BENCH_TEXT names, or else the test cases.
func benchLines(b *testing.B) []string {
	if path := os.Getenv("JPSERVE_BENCH_TEXT"); path != "" {
		text, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		return strings.Split(string(text), "\n")
	}
	return caseLines(b)
}

func caseLines(t fataler) (lines []string) {
	rows, err := corpus.Read("testdata/cases.tsv", 2)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		lines = append(lines, row[1])
	}
	return lines
}

// benchmark times convert, which reads all of lines.
func benchmark(b *testing.B, lines []string, convert func(dst []byte, opts phoneme.Options) ([]byte, error)) {
	for _, opts := range []phoneme.Options{
		{Mode: "context", Format: "prosody"}, {Mode: "context", Format: "ipa"}, {Mode: "context", Format: "ruby"},
		{Mode: "context", Format: "labels"}, {Mode: "longest", Format: "ipa"},
	} {
		b.Run(string(opts.Mode)+"/"+string(opts.Format), func(b *testing.B) {
			var out []byte
			for b.Loop() {
				var err error
				if out, err = convert(out[:0], opts); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*utf8.RuneCountInString(strings.Join(lines, ""))), "ns/char")
		})
	}
}

func BenchmarkAppend(b *testing.B) {
	c, lines := converter(b), benchLines(b)
	benchmark(b, lines, func(dst []byte, opts phoneme.Options) (_ []byte, err error) {
		for i := 0; i < len(lines) && err == nil; i++ {
			dst, err = c.Append(b.Context(), dst[:0], lines[i], opts)
		}
		return dst, err
	})
}

func BenchmarkAppendLines(b *testing.B) {
	c, lines := converter(b), benchLines(b)
	text := strings.Join(lines, "\n")
	benchmark(b, lines, func(dst []byte, opts phoneme.Options) ([]byte, error) {
		return c.AppendLines(b.Context(), dst, text, opts)
	})
}

func BenchmarkStart(b *testing.B) {
	converter(b)
	for name, dir := range map[string]func() string{"warm": func() string { return "" }, "first": b.TempDir} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				c, err := phoneme.New(phoneme.Config{CacheDir: dir()})
				if err != nil {
					b.Fatal(err)
				}
				convert(b, c, "食べた", phoneme.Options{})
				c.Close()
			}
		})
	}
}

// BenchmarkLargeLayer reads with a user's trie that lists every word: the built-in one.
func BenchmarkLargeLayer(b *testing.B) {
	c, text := converter(b).With(converter(b).Builtin()), strings.Join(benchLines(b), "\n")
	convert(b, c, "食べた", phoneme.Options{})
	var out []byte
	for b.Loop() {
		var err error
		if out, err = c.AppendLines(b.Context(), out[:0], text, phoneme.Options{Format: phoneme.FormatProsody}); err != nil {
			b.Fatal(err)
		}
	}
}
