package sorting

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNearlySortedSortsAnything(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 200 {
		s := make([]int, n)
		for i := range s {
			if s[i] = i / 2; random.IntN(1+n%10) == 0 {
				s[i] = random.IntN(n)
			}
		}
		want := slices.Sorted(slices.Values(s))
		if NearlySorted(s, func(a, b *int) int { return *a - *b }); !slices.Equal(s, want) {
			t.Fatalf("got %v, want %v", s, want)
		}
	}
}
