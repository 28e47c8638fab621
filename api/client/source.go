package client

import (
	"context"
	"io"
	"slices"
	"sync"
)

// extent returns where text stands and how much is left of it, or a size of -1
// if it cannot tell.
func extent(text io.Reader) (start, size int64) {
	seeker, ok := text.(io.Seeker)
	if !ok {
		return 0, -1
	}
	start, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0, -1
	}
	end, err := seeker.Seek(0, io.SeekEnd)
	if _, back := seeker.Seek(start, io.SeekStart); err != nil || back != nil || end <= start {
		return 0, -1
	}
	return start, end - start
}

// loan lends the caller's reader to one attempt. The transport may go on
// reading a request's body after the response has come.
type loan struct {
	text io.Reader

	reading sync.Mutex // held during a read of text
	mu      sync.Mutex
	touched bool
	ended   bool
}

func (l *loan) Read(p []byte) (int, error) {
	l.reading.Lock()
	defer l.reading.Unlock()
	l.mu.Lock()
	ended := l.ended
	l.touched = true
	l.mu.Unlock()
	if ended {
		return 0, io.ErrClosedPipe
	}
	return l.text.Read(p)
}

// takeBack ends the loan and reports whether text again stands at start.
func (l *loan) takeBack(start, size int64) bool {
	l.mu.Lock()
	touched := l.touched
	l.ended = true
	l.mu.Unlock()
	if !touched || size < 0 {
		return !touched
	}
	l.reading.Lock()
	defer l.reading.Unlock()
	_, err := l.text.(io.Seeker).Seek(start, io.SeekStart)
	return err == nil
}

// interruptible is a reader that stops waiting when ctx is done. The transport
// does not return from a cancelled request while a read of its body is pending,
// and a terminal or a pipe may stay silent for ever.
type interruptible struct {
	ctx  context.Context
	text io.Reader
	buf  []byte // an abandoned read may not write to the caller's
}

func (r *interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	r.buf = slices.Grow(r.buf[:0], len(p))[:len(p)]
	var n int
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = r.text.Read(r.buf)
		done <- err
	}()
	select {
	case err := <-done:
		return copy(p, r.buf[:n]), err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}
