// Package gc has the garbage collector keep the heap small during work that needs
// much memory. At its usual pace the heap grows to twice what is in use.
//
// That pace belongs to the program, so nothing here has an effect until its main calls [AllowTuning].
package gc

import (
	"runtime/debug"
	"sync"
)

const tightPercent = 20

var state struct {
	sync.Mutex
	allowed bool
	users   int
	usual   int
}

// AllowTuning lets [Tighten] change the GC percent. It is for this module's commands.
func AllowTuning() {
	state.Lock()
	defer state.Unlock()
	state.allowed = true
}

// Tighten lowers the GC percent until restore is called. Calls may overlap.
func Tighten() (restore func()) {
	state.Lock()
	defer state.Unlock()
	if !state.allowed {
		return func() {}
	}
	if state.users++; state.users == 1 {
		if state.usual = debug.SetGCPercent(tightPercent); state.usual < tightPercent {
			debug.SetGCPercent(state.usual) // GOGC is lower still, or off
		}
	}
	return func() {
		state.Lock()
		defer state.Unlock()
		if state.users--; state.users == 0 {
			debug.SetGCPercent(state.usual)
		}
	}
}
