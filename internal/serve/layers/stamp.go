package layers

import (
	"os"
	"time"
)

// stamp is what the file system says of a dictionary's files. Polling stamps
// works where change notification does not: on network file systems, and through
// the symbolic links that Kubernetes swaps.
type stamp struct {
	files     [2]os.FileInfo // the file and its sidecar; nil where there is none
	unsettled bool           // equal to no other
}

// filesOf returns the paths that a dictionary may be made of: TRIEFF keeps its values in a sidecar.
func filesOf(path string) [2]string { return [2]string{path, path + ".values"} }

func stampOf(path string) (s stamp) {
	for i, name := range filesOf(path) {
		if info, err := os.Stat(name); err == nil {
			s.files[i] = info
		}
	}
	return s
}

func (s stamp) equal(t stamp) bool {
	return !s.unsettled && !t.unsettled && sameState(s.files[0], t.files[0]) && sameState(s.files[1], t.files[1])
}

func sameState(a, b os.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && changeTime(a).Equal(changeTime(b))
}

// changed returns the time of the last change.
func (s stamp) changed() (last time.Time) {
	for _, info := range s.files {
		if info != nil && changeTime(info).After(last) {
			last = changeTime(info)
		}
	}
	return last
}

// stream reports whether the file is a pipe or a device, which can be read only once.
func (s stamp) stream() bool {
	return s.files[0] != nil && !s.files[0].Mode().IsRegular() && !s.files[0].IsDir()
}
