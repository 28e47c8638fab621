package api

import (
	"bytes"
	"io"
	"os"
	"sync"
)

// spool is a pipe whose writer does not wait for its reader.
// It keeps what has been written and not yet read: a bounded amount in
// memory and the rest in a temporary file. Where no file can be made or
// written, the writer waits after all. It serves one reader and one writer.
type spool struct {
	inMemory int

	mu       sync.Mutex
	changed  sync.Cond
	head     bytes.Buffer // the oldest bytes
	file     *os.File     // those after head, from offset read to offset written
	read     int64
	written  int64
	fileless bool  // the file could not be made or written
	end      error // what the reader gets after the last byte; nil while writing goes on
	closed   bool
}

// newSpool returns an empty spool that holds about inMemory bytes in memory.
func newSpool(inMemory int) *spool {
	s := &spool{inMemory: inMemory}
	s.changed.L = &s.mu
	return s
}

// Write adds p. It fails only after Close.
func (s *spool) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.changed.Broadcast()
	for !s.closed {
		if s.written == 0 && s.head.Len() < s.inMemory {
			return s.head.Write(p)
		}
		if !s.fileless && s.spill(p) {
			return len(p), nil
		}
		s.fileless = true
		s.changed.Wait()
	}
	return 0, io.ErrClosedPipe
}

// spill appends p to the file and reports whether it could.
func (s *spool) spill(p []byte) bool {
	if s.file == nil {
		f, err := os.CreateTemp("", "jpserve-spool-")
		if err != nil {
			return false
		}
		s.file = f
		// Unlinked at once, so that not even a crash leaves users' text behind.
		// Windows refuses; Close tries again.
		_ = os.Remove(f.Name())
	}
	if _, err := s.file.WriteAt(p, s.written); err != nil {
		return false
	}
	s.written += int64(len(p))
	return true
}

// Finish ends the writing. Once all is read, Read returns err, or io.EOF for nil.
func (s *spool) Finish(err error) {
	if err == nil {
		err = io.EOF
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.end = err
	s.changed.Broadcast()
}

// Read takes the oldest bytes, waiting for some if there are none.
func (s *spool) Read(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.starved() {
		s.changed.Wait()
	}
	defer s.changed.Broadcast()
	switch {
	case s.closed:
		return 0, io.ErrClosedPipe
	case s.head.Len() > 0:
		return s.head.Read(p)
	case s.written > 0:
		n, err := s.file.ReadAt(p[:min(int64(len(p)), s.written-s.read)], s.read)
		if s.read += int64(n); s.read == s.written {
			s.read, s.written = 0, 0
		}
		return n, err
	}
	return 0, s.end
}

// Starved reports whether Read would wait.
func (s *spool) Starved() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.starved()
}

func (s *spool) starved() bool {
	return s.head.Len() == 0 && s.written == 0 && s.end == nil && !s.closed
}

// Close discards what is unread and fails every pending and later call.
func (s *spool) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file != nil && !s.closed {
		s.file.Close()
		_ = os.Remove(s.file.Name())
	}
	s.closed = true
	s.changed.Broadcast()
}
