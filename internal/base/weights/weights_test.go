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
	last := Build(map[Feature]int16{1<<64 - 1: 1, 1<<64 - 3: 2})
	if last.Get(1<<64-1) != 1 || last.Get(1<<64-3) != 2 || len(last) > 1000 {
		t.Errorf("two features of the last slot took %d bytes", len(last))
	}
	if got := Table("").Get(1); got != 0 {
		t.Errorf("an empty table gave %d", got)
	}
}

func TestSketchKeepsWhatMatters(t *testing.T) {
	const n = 5000
	weights, needed := map[Feature]int16{}, map[Feature]bool{}
	for i := range uint32(n) {
		weights[Feature(1).With(i)], needed[Feature(1).With(i)] = -1-int16(i), i < 50
	}
	sketch, lost, stray := BuildSketch(weights, func(f Feature) bool { return needed[f] }), 0, 0
	for i := range uint32(n) {
		if f := Feature(1).With(i); sketch.Sum(f) != int(weights[f]) {
			if lost++; needed[f] {
				t.Errorf("feature %d was lost", i)
			}
		}
		if sketch.Sum(Feature(1).With(n+i)) != 0 {
			stray++
		}
	}
	if lost > n/10 || stray > 2 {
		t.Errorf("%d features were lost, and %d absent ones have a weight", lost, stray)
	}
}
