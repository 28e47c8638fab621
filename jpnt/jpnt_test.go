package jpnt_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/jpserve/jpserve/jpnt"
)

var versions = []jpnt.Version{jpnt.V1, jpnt.V2}

var sample = []jpnt.Entry{{"", "root"}, {"食", ""}, {"食べ", "tabe"}, {"食べた", "tabeta"}, {"食べたい", ""}, {"𠮷", "joɕi"}}

func build(t testing.TB, entries []jpnt.Entry, v jpnt.Version) []byte {
	t.Helper()
	b, err := jpnt.Build(entries, v)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func load(t testing.TB, b []byte) *jpnt.Trie {
	t.Helper()
	trie, err := jpnt.Load(b)
	if err != nil {
		t.Fatal(err)
	}
	return trie
}

func sorted(t testing.TB, m map[string]string) []jpnt.Entry {
	t.Helper()
	var entries []jpnt.Entry
	for k, v := range m {
		entries = append(entries, jpnt.Entry{Key: k, Value: v})
	}
	entries, err := jpnt.Sorted(entries)
	if err != nil {
		t.Fatal(err)
	}
	return entries
}

func checkHolds(t *testing.T, trie *jpnt.Trie, want []jpnt.Entry) {
	t.Helper()
	got, err := trie.Entries()
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got, want) {
		t.Fatal(cmp.Diff(want, got))
	}
	for _, e := range want {
		if v, ok := trie.Lookup(e.Key); !ok || string(v) != e.Value {
			t.Fatalf("Lookup(%.40q) = %q, %v; want %q", e.Key, v, ok, e.Value)
		}
	}
}

func TestReferenceFiles(t *testing.T) {
	paths, _ := filepath.Glob("../../shared/formats/jpnt/*.trie")
	if len(paths) == 0 {
		t.Skip("../shared/formats is absent")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(strings.TrimSuffix(path, ".trie") + ".expected.json")
			if err != nil {
				t.Fatal(err)
			}
			var want map[string]string
			if err := json.Unmarshal(text, &want); err != nil {
				t.Fatal(err)
			}
			trie, err := jpnt.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			defer trie.Close()
			checkHolds(t, trie, sorted(t, want))
			if strings.HasPrefix(filepath.Base(path), "own_") {
				file, err := os.ReadFile(path)
				if err != nil || !bytes.Equal(file, build(t, sorted(t, want), trie.Info().Version)) {
					t.Errorf("written bytes differ from the file (%v)", err)
				}
			}
		})
	}
}

func randomText(rng *rand.Rand, alphabet []rune, maxLen int) string {
	text := make([]rune, rng.IntN(maxLen+1))
	for i := range text {
		text[i] = alphabet[rng.IntN(len(alphabet))]
	}
	return string(text)
}

func TestAgainstAMap(t *testing.T) {
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 0))
		alphabet := []rune("\x00aéあい食\uFFFDｱ𠮷")
		for i := range rng.IntN(2) * rng.IntN(200) {
			alphabet = append(alphabet, '一'+rune(i))
		}
		m := map[string]string{}
		for range rng.IntN(400) {
			m[randomText(rng, alphabet, 4)] = randomText(rng, alphabet, rng.IntN(2)*70)
		}
		entries := sorted(t, m)
		trie := load(t, build(t, entries, versions[seed%2]))
		checkHolds(t, trie, entries)
		for range 30 {
			s := randomText(rng, alphabet, 5)
			checkSearches(t, trie, m, s[:rng.IntN(len(s)+1)]+"\xff"[:rng.IntN(2)])
			prefix := randomText(rng, alphabet, 1)
			checkWalk(t, trie, entries, prefix[:rng.IntN(len(prefix)+1)], s[:rng.IntN(len(s)+1)])
		}
	}
}

func checkSearches(t *testing.T, trie *jpnt.Trie, m map[string]string, s string) {
	t.Helper()
	var want, got []jpnt.Entry
	var longest, valued jpnt.Entry
	for n := 1; n <= len(s); n++ {
		if v, ok := m[s[:n]]; ok {
			longest = jpnt.Entry{Key: s[:n], Value: v}
			want = append(want, longest)
			if v != "" {
				valued = longest
			}
		}
	}
	for n, v := range trie.Prefixes(s) {
		got = append(got, jpnt.Entry{Key: s[:n], Value: string(v)})
	}
	if !slices.Equal(got, want) {
		t.Fatalf("Prefixes(%q) = %q, want %q", s, got, want)
	}
	if v, n, ok := trie.Longest(s); string(v) != longest.Value || n != len(longest.Key) || ok != (n > 0) {
		t.Fatalf("Longest(%q) = %q, %d, %v; want %q", s, v, n, ok, longest)
	}
	if v, n, all := trie.Match(s); string(v) != valued.Value || n != len(valued.Key) || all != len(longest.Key) {
		t.Fatalf("Match(%q) = %q, %d, %d; want %q within %q", s, v, n, all, valued, longest)
	}
	_, present := m[s]
	if _, ok := trie.Lookup(s); ok != present {
		t.Fatalf("Lookup(%q) = %v", s, ok)
	}
}

func checkWalk(t *testing.T, trie *jpnt.Trie, entries []jpnt.Entry, prefix, from string) {
	t.Helper()
	want := slices.DeleteFunc(slices.Clone(entries), func(e jpnt.Entry) bool {
		return !strings.HasPrefix(e.Key, prefix) || e.Key < from
	})
	var got []jpnt.Entry
	for more, start := true, from; more; { // in pages of 50
		more = false
		err := trie.Walk(prefix, start, func(key, value []byte) bool {
			got = append(got, jpnt.Entry{Key: string(key), Value: string(value)})
			start, more = string(key)+"\x00", len(got)%50 == 0
			return !more
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(got, want) {
		t.Fatalf("Walk(%q, %q): %s", prefix, from, cmp.Diff(want, got, cmpopts.EquateEmpty()))
	}
}

// More steps than the index has slots for, from several goroutines.
func TestWideNodes(t *testing.T) {
	var entries []jpnt.Entry
	for a := range rune(300) {
		for b := a % 2; b < 300; b += 2 {
			key := string([]rune{'一' + a, '一' + b})
			entries = append(entries, jpnt.Entry{Key: key, Value: key})
		}
	}
	trie := load(t, build(t, entries, jpnt.V2))
	var readers sync.WaitGroup
	for range 2 {
		readers.Go(func() {
			for i := range rune(300 * 300) {
				a, b := i/300, i%300
				key := string([]rune{'一' + a, '一' + b})
				if v, ok := trie.Lookup(key); ok != (a%2 == b%2) || ok && string(v) != key {
					t.Errorf("Lookup(%q) = %q, %v", key, v, ok)
					return
				}
			}
		})
	}
	readers.Wait()
}

func TestEveryChildCountAndValueLength(t *testing.T) {
	for count := 62; count <= 130; count++ {
		for _, length := range []int{0, 1, 63, 64, 127, 128} {
			entries := []jpnt.Entry{{"", strings.Repeat("?", length)}}
			for i := range count {
				entries = append(entries, jpnt.Entry{Key: string(rune(i + 1))})
			}
			checkHolds(t, load(t, build(t, entries, jpnt.V2)), entries)
			checkHolds(t, load(t, build(t, entries[1:], jpnt.V2)), entries[1:])
		}
	}
}

func TestDeepKey(t *testing.T) {
	entries := []jpnt.Entry{{strings.Repeat("a", 200_000), "x"}}
	for _, v := range versions {
		checkHolds(t, load(t, build(t, entries, v)), entries)
	}
}

func TestSearchesDoNotAllocate(t *testing.T) {
	trie, found := load(t, build(t, sample, jpnt.V2)), 0
	allocs := testing.AllocsPerRun(10, func() {
		trie.Lookup("食べた")
		trie.Longest("食べたら")
		trie.Match("食べたい")
		for range trie.Prefixes("食べたい") {
			found++
		}
	})
	if allocs != 0 || found == 0 {
		t.Errorf("%v allocations, %d prefixes", allocs, found)
	}
}

func TestBuildRefuses(t *testing.T) {
	for name, entries := range map[string][]jpnt.Entry{
		"duplicate":  {{"a", "1"}, {"b", ""}, {"a", "2"}},
		"bad key":    {{"\xff", ""}},
		"bad value":  {{"a", "\xff"}},
		"long value": {{"a", strings.Repeat("x", 65536)}},
	} {
		_, err := jpnt.Build(entries, jpnt.V1)
		if _, ok := errors.AsType[*jpnt.EntryError](err); !ok {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := jpnt.Build(nil, 3); err == nil {
		t.Error("version 3 was written")
	}
}

const jpho = "JPHO\x01\x00\x00\x00\x02\x00\x00\x00" + "\x01b\x01B" + "\x01a\x00"

func TestJPHO(t *testing.T) {
	checkHolds(t, load(t, []byte(jpho)), []jpnt.Entry{{"a", ""}, {"b", "B"}})
	_, err := jpnt.Load([]byte(strings.Replace(jpho, "a", "b", 1)))
	if e, ok := errors.AsType[*jpnt.FormatError](err); !ok || e.Offset != 16 {
		t.Errorf("a repeated key gave %v", err)
	}
}

func TestEveryCutFailsToOpen(t *testing.T) {
	for _, b := range [][]byte{build(t, sample, jpnt.V1), build(t, sample, jpnt.V2), []byte(jpho)} {
		for n := range b {
			_, err := jpnt.Load(b[:n:n])
			if _, ok := errors.AsType[*jpnt.FormatError](err); !ok {
				t.Errorf("%q: got %v", b[:n], err)
			}
		}
	}
}

// graph writes version 2 nodes without values; each lists its children by index.
func graph(t *testing.T, nodes ...[]int) []byte {
	b := build(t, nil, jpnt.V2)[:24]
	offsets := []int{len(b)}
	for i, children := range nodes {
		offsets = append(offsets, offsets[i]+1+7*len(children))
	}
	for _, children := range nodes {
		b = append(b, byte(len(children))<<1)
		for i, child := range children {
			b = append(b, 'a'+byte(i), 0, 0)
			b = binary.LittleEndian.AppendUint32(b, uint32(offsets[child]-len(b)-4))
		}
	}
	return b
}

func TestCyclesAndSharing(t *testing.T) {
	var doubling [][]int
	for i := range 80 {
		doubling = append(doubling, []int{i + 1, i + 1})
	}
	for name, b := range map[string][]byte{
		"loop on the last child":  graph(t, []int{0}),
		"loop on the first child": graph(t, []int{1, 2}, []int{0}, nil),
		"exponential":             graph(t, append(doubling, nil)...),
	} {
		trie, err := jpnt.Load(b)
		if err == nil {
			if trie.Walk("", "", func(_, _ []byte) bool { return true }) == nil {
				t.Errorf("%s: the walk succeeded", name)
			}
			err = trie.Verify()
		}
		if err == nil || !strings.Contains(err.Error(), "reached twice") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if err := load(t, graph(t, []int{2, 1}, nil, nil)).Verify(); err != nil {
		t.Errorf("a tree that is not in pre-order: %v", err)
	}
}

func TestLostBranch(t *testing.T) {
	b := build(t, []jpnt.Entry{{"ab", "x"}, {"c", "y"}}, jpnt.V2)
	b[24+1+2*7] = 0 // "a" loses its child
	if err := load(t, b).Verify(); err == nil {
		t.Error("Verify passed")
	}
}

func TestFileLifetime(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.trie")
	if err := jpnt.WriteFile(path, sample, jpnt.V2); err != nil {
		t.Fatal(err)
	}
	if jpnt.WriteFile(path, []jpnt.Entry{{"\xff", ""}}, jpnt.V2) == nil {
		t.Error("a bad key was written")
	}
	trie, err := jpnt.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	checkHolds(t, trie, sample)
	if info := trie.Info(); !info.Mapped || info.Values != 4 || info.Markers != 2 {
		t.Errorf("Info() = %+v", info)
	}
	if err := errors.Join(trie.Close(), trie.Close()); err != nil {
		t.Error(err)
	}
	if _, ok := trie.Lookup("食"); ok || !errors.Is(trie.Verify(), os.ErrClosed) {
		t.Error("a closed trie still answers")
	}
}

func FuzzLoad(f *testing.F) {
	wide := slices.Clone(sample)
	for r := range rune(130) {
		wide = append(wide, jpnt.Entry{Key: string('A' + r)})
	}
	for _, v := range versions {
		f.Add(build(f, sample, v), "食べたい")
		f.Add(build(f, wide, v), "A")
	}
	f.Add([]byte(jpho), "a")
	f.Fuzz(func(t *testing.T, b []byte, s string) {
		trie, err := jpnt.Load(b)
		if err != nil {
			return
		}
		trie.Match(s)
		_ = trie.Walk("", s, func(_, _ []byte) bool { return true })
		if entries, err := trie.Entries(); err == nil {
			checkHolds(t, trie, entries)
			checkHolds(t, load(t, build(t, entries, jpnt.V2)), entries)
		}
	})
}

// syntheticWords returns sorted words of one or two kanji and a few kana.
func syntheticWords(b *testing.B, n int) []jpnt.Entry {
	rng := rand.New(rand.NewPCG(1, 2))
	m := map[string]string{}
	for len(m) < n {
		key := string('一'+rune(rng.IntN(3000))) + string('一' + rune(rng.IntN(80)))[:3*rng.IntN(2)]
		m[key+randomText(rng, []rune("いうかくしすたってなまらるれん"), 3)] = "tabemaɕita"
	}
	return sorted(b, m)
}

func BenchmarkBuild(b *testing.B) {
	entries := syntheticWords(b, 1_200_000)
	for b.Loop() {
		build(b, entries, jpnt.V2)
	}
}

func BenchmarkLongest(b *testing.B) {
	entries := syntheticWords(b, 500_000)
	trie := load(b, build(b, entries, jpnt.V2))
	var words []string
	for i := range 5000 {
		words = append(words, entries[i*7919%len(entries)].Key)
	}
	text := strings.Join(words, "、")
	for b.Loop() {
		for s := text; s != ""; {
			_, n, _ := trie.Longest(s)
			s = s[max(n, 3):]
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(text)/3), "ns/char")
}
