package prefix

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAgreesWithMap(t *testing.T) {
	random, alphabet := rand.New(rand.NewPCG(1, 2)), []rune("aéあいうえおか漢字𠮷")
	word := func(most int) (s string) {
		for range 1 + random.IntN(most) {
			s += string(alphabet[random.IntN(len(alphabet))])
		}
		return s
	}
	for _, n := range []int{0, 1, 10, 2000} {
		values := map[string]string{}
		for range n {
			values[word(4)] = word(3)
		}
		var entries []Entry
		for _, key := range slices.Sorted(maps.Keys(values)) {
			entries = append(entries, Entry{key, values[key], uint8(random.IntN(Tiers))})
		}
		image, err := Build(entries)
		if err != nil {
			t.Fatal(err)
		}
		ix, err := FromImage(image)
		if err != nil {
			t.Fatal(err)
		}
		for range 2000 {
			text := word(6) + "\x00"
			want := len(text)
			for want > 0 && values[text[:want]] == "" {
				want--
			}
			if value, size := ix.Longest(text); size != want || string(value) != values[text[:want]] {
				t.Fatalf("%q: got %q for %d bytes, want %d", text, value, size, want)
			}
		}
	}
}
