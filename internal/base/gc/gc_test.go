package gc

import (
	"runtime/debug"
	"testing"
)

func TestOnlyAProgramThatAllowsItIsTuned(t *testing.T) {
	const own = 150
	defer debug.SetGCPercent(debug.SetGCPercent(own))
	expect := func(want int) {
		t.Helper()
		if got := debug.SetGCPercent(want); got != want {
			t.Errorf("the GC percent is %d, want %d", got, want)
		}
	}
	state.allowed = false
	restore := Tighten()
	expect(own)
	restore()

	AllowTuning()
	first, second := Tighten(), Tighten()
	first()
	expect(tightPercent)
	second()
	expect(own)
}
