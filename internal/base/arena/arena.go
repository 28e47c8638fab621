// Package arena packs many small strings into a few blocks, which spares the
// allocator and the garbage collector.
package arena

import (
	"slices"
	"unsafe"
)

const blockSize = 64 << 10

// Strings hands out strings that never change. The zero value is ready.
type Strings struct{ block []byte }

// Copy returns b as a string.
func (a *Strings) Copy(b []byte) string {
	if len(b) > cap(a.block)-len(a.block) {
		a.block = make([]byte, 0, max(blockSize, len(b)))
	}
	start := len(a.block)
	a.block = append(a.block, b...)
	return unsafe.String(unsafe.SliceData(a.block[start:]), len(b))
}

// Share returns the one of kept that equals s, or else a copy of s.
func (a *Strings) Share(s string, kept ...string) string {
	if i := slices.Index(kept, s); i >= 0 {
		return kept[i]
	}
	return a.Copy(unsafe.Slice(unsafe.StringData(s), len(s)))
}
