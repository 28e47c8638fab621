package cache

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"
)

var private atomic.Bool

// UsePrivateCopies has every later Open map copies of the files that have no name, wherever the cache
// can be written. It is for a program that runs for long: a mapped file that is truncated kills the
// process with SIGBUS, and one that is overwritten changes under it.
func UsePrivateCopies() {
	private.Store(runtime.GOOS != "windows") // which refuses both
}

// privateCopy returns nil if f itself is to be mapped.
func privateCopy(f *os.File) *os.File {
	if !private.Load() {
		return nil
	}
	dup, err := os.CreateTemp(filepath.Dir(f.Name()), ".tmp-")
	if err != nil {
		return nil
	}
	_ = os.Remove(dup.Name()) // or else a later sweep does
	if _, err = f.Seek(0, io.SeekStart); err == nil {
		_, err = io.Copy(dup, f)
	}
	if err != nil {
		_ = dup.Close()
		return nil
	}
	return dup
}
