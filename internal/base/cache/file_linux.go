package cache

import "syscall"

// advise asks for m to be read from disk, and so mapped, in huge pages. Text touches
// the files all over, and would otherwise take thousands of page faults in each run.
func advise(m []byte) {
	_ = syscall.Madvise(m, syscall.MADV_HUGEPAGE) // a kernel without them is only slower
}

// dropPages takes the pages of m, a shared mapping of a file, out of this process's memory.
func dropPages(m []byte) {
	_ = syscall.Madvise(m, syscall.MADV_DONTNEED) // if they stay, they only take memory
}

// isOpen reports whether some process is known to have the file open or mapped: the
// kernel then refuses a write lease. A lease that is granted ends as the file is closed.
func isOpen(path string) bool {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_NONBLOCK|syscall.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer syscall.Close(fd)
	_, _, errno := syscall.Syscall(syscall.SYS_FCNTL, uintptr(fd), syscall.F_SETLEASE, syscall.F_WRLCK)
	return errno == syscall.EAGAIN
}
