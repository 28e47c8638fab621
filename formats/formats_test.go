package formats_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/jpnt"
)

// target is a way to write a dictionary.
type target struct {
	file    string
	options formats.WriteOptions
}

func targets() []target {
	all := []target{
		{"v1.trie", formats.WriteOptions{JPNTVersion: jpnt.V1}},
		{"rice.pkr", formats.WriteOptions{Rice: true}},
	}
	_, extensions := formats.Outputs()
	for _, ext := range extensions {
		if ext != ".pls" { // which holds only readings
			all = append(all, target{file: "d" + ext})
		}
	}
	return all
}

func (to target) write(t testing.TB, dir string, entries []jpnt.Entry) string {
	t.Helper()
	path := filepath.Join(dir, to.file)
	if _, err := formats.WriteFile(path, entries, to.options); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t testing.TB, path string) []jpnt.Entry {
	t.Helper()
	d, err := formats.ReadFile(path, formats.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return d.Entries
}

func fromMap(m map[string]string) (entries []jpnt.Entry) {
	for _, key := range slices.Sorted(maps.Keys(m)) {
		entries = append(entries, jpnt.Entry{Key: key, Value: m[key]})
	}
	return entries
}

// awkward holds pieces that one format or another gives a meaning to.
var awkward = []string{
	"猫", "ネコ", "𠮷", "ɰᵝ", "ｶﾞ", "か\u3099", "’", "\uFEFF", "\uFFFD", "\u3000", "\u2028", "\x00", "\x1b$B", "\t", "\n", "\r\n", "\r",
	" ", `"`, "'", ",", ";", "=", "-", "# ", "\\", "{", "```", "sep=,", "key", "value", "entries", "null", "1", "PKR1", "aa:bb:cc:dd:ee:ff",
}

func randomDictionary(rng *rand.Rand) []jpnt.Entry {
	text := func() (s string) {
		for range rng.IntN(4) {
			s += awkward[rng.IntN(len(awkward))]
		}
		return s
	}
	m := map[string]string{"": text(), "𠮷野家": "", "長": strings.Repeat("あ", rng.IntN(21_000))}
	for range rng.IntN(80) {
		m[text()] = text()
	}
	return fromMap(m)
}

func TestEveryPairOfFormats(t *testing.T) {
	rng, dir := rand.New(rand.NewPCG(3, 0)), t.TempDir()
	for _, from := range targets() {
		if got := read(t, from.write(t, dir, nil)); len(got) != 0 {
			t.Errorf("%s: the empty dictionary came back as %v", from.file, got)
		}
		for _, to := range targets() {
			want := randomDictionary(rng)
			got := read(t, to.write(t, dir, read(t, from.write(t, dir, want))))
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s to %s: %s", from.file, to.file, diff)
			}
		}
	}
}

func TestContentDecidesTheFormat(t *testing.T) {
	want := []jpnt.Entry{{Key: "犬"}, {Key: "猫", Value: "neko"}}
	for _, to := range targets() {
		path := to.write(t, t.TempDir(), want)
		if filepath.Ext(path) != ".trieff" { // which has no signature
			if err := os.Rename(path, path+".dat"); err != nil {
				t.Fatal(err)
			}
			path += ".dat"
		}
		trie, err := formats.OpenTrie(path)
		if err != nil {
			t.Fatal(err)
		}
		got, err := trie.Entries()
		if !slices.Equal(got, want) || trie.Info().Mapped != strings.HasSuffix(to.file, ".trie") {
			t.Errorf("%s: got %v, %v, %+v", to.file, got, err, trie.Info())
		}
		trie.Close()
	}
}

func TestFailedWriteKeepsTheEarlierFile(t *testing.T) {
	want, to := []jpnt.Entry{{Key: "猫", Value: "neko"}}, targets()[0]
	path := to.write(t, t.TempDir(), want)
	_, err := formats.WriteFile(path, []jpnt.Entry{{Key: "長", Value: strings.Repeat("x", 70_000)}}, to.options)
	if _, ok := errors.AsType[*jpnt.EntryError](err); !ok || !slices.Equal(read(t, path), want) {
		t.Errorf("got %v", err)
	}
}

func TestReferenceFiles(t *testing.T) {
	dictionaries, _ := filepath.Glob("../../shared/formats/*/*.expected.json")
	others, _ := filepath.Glob("../../shared/formats/*/generic/*.expected.json")
	if len(dictionaries) == 0 {
		t.Skip("../shared/formats is absent")
	}
	for _, expected := range append(dictionaries, others...) {
		paths, _ := filepath.Glob(strings.TrimSuffix(expected, "expected.json") + "[tp]*") // the file sorts before its sidecar
		content, err := os.ReadFile(expected)
		if err != nil || len(paths) == 0 {
			t.Fatal(expected, err)
		}
		var dumped bytes.Buffer
		if _, err := formats.Dump(&dumped, paths[0], formats.ReadOptions{}); err != nil {
			t.Error(err)
			continue
		}
		var want, got any // of every shape
		if err := errors.Join(json.Unmarshal(content, &want), json.Unmarshal(dumped.Bytes(), &got)); err != nil {
			t.Fatal(paths[0], err)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %.1000s", paths[0], diff)
		}
		if _, err := formats.ReadFile(paths[0], formats.ReadOptions{}); (err != nil) != slices.Contains(others, expected) {
			t.Errorf("%s as a dictionary: got %v", paths[0], err)
		}
	}
}

// FuzzText checks that whatever is read survives being written as text.
func FuzzText(f *testing.F) {
	for _, seed := range []string{
		voicevox, `{"a\n": null, "\ud842\udfb7": "x"}`, "題\n\n単語;読み;アクセント\r\n\"猫\";ﾈｺ;1\n'=1;''\n", "a\tb\n", "猫\n犬\n",
		"猫,1,1,5,名詞,一般,*,*,*,*,猫,ネコ,ネ:コ,0/1:1/1,C1\n",
	} {
		f.Add([]byte(seed))
	}
	samples, _ := filepath.Glob("testdata/programs/*")
	for _, path := range samples {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(content)
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, content []byte) {
		path := filepath.Join(dir, "in")
		if err := os.WriteFile(path, content, 0o666); err != nil {
			t.Fatal(err)
		}
		_ = formats.DumpDocument(io.Discard, path, formats.ReadOptions{Format: "json"})
		d, err := formats.ReadFile(path, formats.ReadOptions{})
		if err != nil {
			return
		}
		to := target{file: []string{"out.csv", "out.tsv", "out.json"}[len(content)%3]}
		if got := read(t, to.write(t, dir, d.Entries)); !slices.Equal(got, d.Entries) {
			t.Errorf("%s: wrote %q, read %q", to.file, d.Entries, got)
		}
	})
}
