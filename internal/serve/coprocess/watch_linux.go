package coprocess

import (
	"io"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

const (
	watchTime = 200 * time.Microsecond
	maxRest   = 256 // reads
)

// watchedPipe polls for a moment before it sleeps in a read, as waking an idle core can take as long
// as converting a sentence. That is in vain if the caller is in no hurry or is waiting for this very
// core, so each miss multiplies the number of reads that do without. Python's _watch.py is the other end.
type watchedPipe struct {
	*os.File
	polled        [1]unix.PollFd
	rest, resting int // the reads that did without after the last miss, and those that are yet to
}

func watched(r io.Reader) io.Reader {
	if f, ok := r.(*os.File); ok {
		return &watchedPipe{File: f, polled: [...]unix.PollFd{{Fd: int32(f.Fd()), Events: unix.POLLIN}}}
	}
	return r
}

func (p *watchedPipe) Read(b []byte) (int, error) {
	switch {
	case p.resting > 0:
		p.resting--
	case p.fillsSoon():
		p.rest /= 2
	default:
		p.rest = min(4*p.rest+1, maxRest)
		p.resting = p.rest
	}
	return p.File.Read(b)
}

func (p *watchedPipe) fillsSoon() bool {
	for start := time.Now(); time.Since(start) < watchTime; {
		if n, _ := unix.Poll(p.polled[:], 0); n > 0 {
			return true
		}
	}
	return false
}
