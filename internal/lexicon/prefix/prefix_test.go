package prefix

import (
	"encoding/binary"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func index(t *testing.T, entries ...Entry) *Index {
	t.Helper()
	image, err := Build(entries)
	if err != nil {
		t.Fatal(err)
	}
	ix, err := FromImage(image)
	if err != nil {
		t.Fatal(err)
	}
	return ix
}

// checkScan compares the matches of text, and Longest, with the obvious search of values.
func checkScan(t *testing.T, ix *Index, values map[string]string, text string) {
	t.Helper()
	for s := new(Scanner); text != ""; {
		for _, m := range s.Scan(text, ix) {
			want := min(len(text), maxKey*utf8.UTFMax)
			for want > 0 && values[text[:want]] == "" {
				want--
			}
			if value, size := ix.Longest(text); size != want || string(value) != values[text[:want]] {
				t.Fatalf("%.9q: Longest gives %q for %d bytes, want %d", text, value, size, want)
			}
			if want == 0 {
				_, want = utf8.DecodeRuneInString(text)
			}
			if m.Size() != want || string(ix.Value(m)) != values[text[:want]] {
				t.Fatalf("%.9q: Scan gives %q for %d bytes, want %d", text, ix.Value(m), m.Size(), want)
			}
			text = text[want:]
		}
	}
}

// checkKeys compares the keys of text, and Lookup, with the obvious search of values.
func checkKeys(t *testing.T, ix *Index, values map[string]string, text string) {
	t.Helper()
	for s := new(Scanner); text != ""; {
		size, got, want := s.Load(text), map[[2]int]string{}, map[[2]int]string{}
		for _, k := range s.AppendKeys(nil, ix) {
			got[[2]int{k.Start, k.Size()}] = string(ix.Value(k.Match))
		}
		for start := range text[:size] {
			for at, r := range text[start:min(len(text), start+24)] {
				key := text[start:min(len(text), start+at+utf8.RuneLen(r))]
				if values[key] != "" {
					want[[2]int{start, len(key)}] = values[key]
				}
			}
		}
		if !maps.Equal(got, want) {
			t.Fatalf("%.9q: got %d keys, want %d", text, len(got), len(want))
		}
		text = text[size:]
	}
}

func TestAgreesWithMap(t *testing.T) {
	// あ, U+23042 and B share their low bits, and so a slot.
	random, alphabet := rand.New(rand.NewPCG(1, 2)), []rune("aBéあ\U00023042いの、アか漢字𠮷")
	word := func(least, most int) string {
		var b strings.Builder
		for range least + random.IntN(most-least+1) {
			b.WriteRune(alphabet[random.IntN(len(alphabet))])
		}
		return b.String()
	}
	for _, n := range []int{0, 1, 10, 100, 4000} {
		values := map[string]string{}
		for range n {
			values[word(1, 5)] = word(1, 12)
		}
		var entries []Entry
		for _, key := range slices.Sorted(maps.Keys(values)) {
			entries = append(entries, Entry{Key: key, Value: values[key], Tier: uint8(random.IntN(Tiers))})
		}
		ix := index(t, entries...)
		checkScan(t, ix, values, word(3*windowSize, 4*windowSize)+"\x00\U0010FFFF"+word(1, 9))
		checkKeys(t, ix, values, word(3*windowSize, 4*windowSize)+"\x00\U0010FFFF"+word(1, 9))
		for range 20 {
			checkScan(t, ix, values, word(1, 9))
		}
	}
}

func TestKeyAcrossTheWindowsEnd(t *testing.T) {
	long := strings.Repeat("長", maxKey)
	ix := index(t, Entry{Key: "長", Value: "one"}, Entry{Key: long, Value: "all"})
	for _, before := range []int{maxKey + 2, maxKey + 1, maxKey, 2, 1, 0} {
		for _, after := range []string{"", "長"} {
			checkScan(t, ix, map[string]string{"長": "one", long: "all"}, strings.Repeat("x", windowSize-before)+long+after)
		}
	}
}

func TestRefusesWhatItCannotHold(t *testing.T) {
	for _, e := range []Entry{
		{Value: "a"}, {Key: "a"}, {Key: "a\x00", Value: "a"}, {Key: "a\nb", Value: "a"},
		{Key: strings.Repeat("a", maxKey+1), Value: "a"}, {Key: "a", Value: strings.Repeat("a", lengthMask+1)},
	} {
		if _, err := Build([]Entry{e}); err == nil {
			t.Errorf("indexed %q: %q", e.Key, e.Value)
		}
	}
}

func TestListerFindsEveryKey(t *testing.T) {
	random, alphabet := rand.New(rand.NewPCG(3, 4)), []rune("Bあいの、アか漢字\u3142")
	chars := func(n int) (rs []rune) {
		for range n {
			rs = append(rs, alphabet[random.IntN(len(alphabet))])
		}
		return rs
	}
	values := map[string]uint64{}
	for range 2000 {
		values[string(chars(1+random.IntN(6)))] = random.Uint64() >> (40 * random.IntN(2))
	}
	delete(values, "あ")
	var entries []Entry
	for _, key := range slices.Sorted(maps.Keys(values)) {
		entries = append(entries, Entry{key, string(binary.NativeEndian.AppendUint64(nil, values[key])), uint8(random.IntN(Tiers)), false, values[key] < 1<<24})
	}
	ix, lister := index(t, entries...), new(Lister)
	for range 5000 {
		if key := chars(1 + random.IntN(7)); ix.Lookup(utf16.Encode(key)) != values[string(key)] {
			t.Fatalf("%q: Lookup gives %d, want %d", key, ix.Lookup(utf16.Encode(key)), values[string(key)])
		}
	}
	for _, n := range []int{MaxChars, 0, 1, 2, 50} {
		text, want := chars(n), []Found{{Value: 1}}
		if n > 2 {
			text[n/2] = 0
		}
		for length := 1; length <= 6; length++ {
			for start := 0; start+length <= n; start++ {
				if value, ok := values[string(text[start:start+length])]; ok {
					want = append(want, Found{value, uint16(start), uint16(start + length)})
				}
			}
		}
		if got := lister.Append([]Found{{Value: 1}}, ix, utf16.Encode(text)); !slices.Equal(got, want) {
			t.Errorf("%d characters: got %d keys, want %d", n, len(got), len(want))
		}
	}
}
