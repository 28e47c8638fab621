package cache

import "syscall"

// advise asks for m to be read from disk, and so mapped, in huge pages. Text touches
// the files all over, and would otherwise take thousands of page faults in each run.
func advise(m []byte) {
	_ = syscall.Madvise(m, syscall.MADV_HUGEPAGE) // a kernel without them is only slower
}
