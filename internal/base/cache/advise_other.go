//go:build !linux

package cache

func advise([]byte) {}
