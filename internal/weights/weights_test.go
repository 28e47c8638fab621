package weights

import "testing"

func TestTableAgreesWithMap(t *testing.T) {
	for _, n := range []uint32{0, 1, 2, 5000} {
		want := map[Feature]int16{}
		for i := range n {
			want[Feature(1).With(i)] = int16(i*37 - 9000)
		}
		table := Build(want)
		for i := range 2*n + 1 {
			if f := Feature(1).With(i); table.Get(f) != int(want[f]) {
				t.Fatalf("of %d features, number %d weighs %d, want %d", n, i, table.Get(f), want[f])
			}
		}
	}
	if got := Table("").Get(1); got != 0 {
		t.Errorf("an empty table gave %d", got)
	}
}
