package layers

import (
	"os"
	"syscall"
	"time"
)

// changeTime is the inode's, which `cp -p` cannot set back.
func changeTime(info os.FileInfo) time.Time {
	if st, ok := info.Sys().(*syscall.Stat_t); ok {
		return time.Unix(st.Ctim.Unix())
	}
	return info.ModTime()
}

// openForWriting reports whether some process is known to have the file open
// for writing: the kernel then refuses a read lease with EAGAIN. It tells only
// the file's owner and root. A lease that is granted ends as the file is closed.
func openForWriting(path string) bool {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_NONBLOCK|syscall.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer syscall.Close(fd)
	var fs syscall.Statfs_t
	if syscall.Fstatfs(fd, &fs) != nil || leasesNeedDelegation(uint32(fs.Type)) {
		return false
	}
	_, _, errno := syscall.Syscall(syscall.SYS_FCNTL, uintptr(fd), syscall.F_SETLEASE, syscall.F_RDLCK)
	return errno == syscall.EAGAIN
}

// leasesNeedDelegation reports whether a file system also answers EAGAIN when
// it merely holds no delegation from its server.
func leasesNeedDelegation(magic uint32) bool {
	const nfs, cifs, smb2 = 0x6969, 0xFF534D42, 0xFE534D42
	return magic == nfs || magic == cifs || magic == smb2
}
