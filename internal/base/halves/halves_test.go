package halves

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortsAsSlicesDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{0, 1, 1019, 1020, 5000} {
		for _, distinct := range []int{1, 2, 1 << 30} {
			got := make([]int, size)
			for i := range got {
				got[i] = random.IntN(distinct)
			}
			want := slices.Sorted(slices.Values(got))
			if SortFunc(got, cmp.Compare); !slices.Equal(got, want) {
				t.Errorf("%d numbers under %d are out of order", size, distinct)
			}
		}
	}
}
