// Package thrift has the garbage collector keep the heap small during work that
// needs much memory. At its usual pace the heap grows to twice what is in use.
package thrift

import (
	"runtime/debug"
	"sync"
)

const percent = 20

var state struct {
	sync.Mutex
	users int
	usual int
}

// Begin quickens the collector until end is called. Calls may overlap.
func Begin() (end func()) {
	state.Lock()
	defer state.Unlock()
	if state.users++; state.users == 1 {
		if state.usual = debug.SetGCPercent(percent); state.usual < percent {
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
