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
	rows := map[uint32]map[Feature]int16{}
	for _, n := range []uint32{0, 1, 30, 5000} {
		rows[n] = map[Feature]int16{}
		for i := range n {
			rows[n][Feature(1).With(i).With(2)] = int16(i*6) - 15001
		}
	}
	sketch := BuildSketch(rows)
	for n, weights := range rows {
		row, lost, stray := sketch.Row(n), uint32(0), 0
		for i := range n {
			if f := Feature(1).With(i).With(2); row.Sum(f) != int(weights[f]) {
				lost++
			}
			if row.Sum(Feature(1).With(n+i).With(2)) != 0 {
				stray++
			}
		}
		if lost > n/20 || n < 100 && lost > 0 || stray > 2 {
			t.Errorf("of %d features %d were lost, and %d absent ones have a weight", n, lost, stray)
		}
	}
	if got := sketch.Row(30).Sum(Feature(1).With(0).With(2), Feature(1).With(30).With(2), Feature(1).With(1).With(2)); got != -15001-14995 {
		t.Errorf("the sum is %d", got)
	}
	if len(sketch.Row(2))+len(Sketch("").Row(1)) > 0 {
		t.Error("an absent owner has a row")
	}
}

func TestBatchAgreesWithRows(t *testing.T) {
	rows := map[uint32]map[Feature]int16{7: {}, 8: {}}
	var features []Feature
	for i := range uint32(300) {
		features = append(features, Feature(1).With(i).With(2))
		rows[7+i%2][features[i]] = int16(i*9 - 1000)
	}
	sketch, batch := BuildSketch(rows), new(Batch)
	batch.Reset(sketch)
	want := map[int]int{}
	for n := range features { // far more than a batch holds at once
		owner := uint32(7 + n%3)
		want[batch.Add(owner, features[n/2:n])] = sketch.Row(owner).Sum(features[n/2 : n]...)
	}
	sums := batch.Sums()
	for place, sum := range want {
		if sums[place] != sum {
			t.Errorf("sum %d is %d, want %d", place, sums[place], sum)
		}
	}
	if len(want) != 201 {
		t.Errorf("%d sums, want one for each of 200 lists that have a row, and zero", len(want))
	}
}

func TestSumOfATable(t *testing.T) {
	a, b, absent := Feature(1).With(1), Feature(1).With(2), Feature(1).With(3)
	if got := Build(map[Feature]int16{a: 5, b: -2}).Sum([]Feature{a, absent, b, a}); got != 8 {
		t.Errorf("got %d, want 8", got)
	}
	if got := Table("").Sum([]Feature{a}); got != 0 {
		t.Errorf("an empty table gives %d", got)
	}
}
