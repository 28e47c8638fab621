//go:build !linux

package cache

func advise([]byte) {}

func dropPages([]byte) {}

// isOpen cannot tell here. A mapping outlives the file's name, or else the system refuses to remove it.
func isOpen(string) bool { return false }
