package prefix

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestAgreesWithMap(t *testing.T) {
	random, alphabet := rand.New(rand.NewPCG(1, 2)), []rune("aéあいの、アか漢字𠮷")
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
			entries = append(entries, Entry{key, values[key], uint8(random.IntN(Tiers)), false})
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
func TestAppendRun(t *testing.T) {
	long := strings.Repeat("nagai", 20)
	image, err := Build([]Entry{{"か", "ka", 0, true}, {"な", "na", 0, true}, {"猫", "neko", 1, false}, {"長い", long, 3, false}})
	if err != nil {
		t.Fatal(err)
	}
	ix, err := FromImage(image)
	if err != nil {
		t.Fatal(err)
	}
	got, run := ix.AppendRun([]byte("x"), "かな長い猫猫か犬猫", true)
	if want := "x kana " + long + " neko neko ka"; string(got) != want || run != len("かな長い猫猫か") {
		t.Errorf("got %s, %v", got, run)
	}
}
