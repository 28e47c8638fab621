package layers

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/internal/base/cache"
	"github.com/jpserve/jpserve/jpnt"
)

// settleTime is how long a file must have been left alone before it is loaded.
// It is well over the tick of file times, so any later write changes the stamp.
const settleTime = 200 * time.Millisecond

var errBeingWritten = errors.New("another process is still writing the file")

// Snapshot is a verified dictionary that no change to its file can reach.
type Snapshot struct {
	Trie *jpnt.Trie
	Summary

	stamp  stamp
	unmap  func()       // releases the private copy, once Trie is closed; it may be nil
	stored *cache.Cache // holds the private copy, or is nil
	users  atomic.Int32
}

// Take loads the dictionary at path, in any format, as it now stands. cacheDir is as in phoneme.Config.
func Take(path, cacheDir string) (*Snapshot, error) {
	before := stampOf(path)
	s := &Snapshot{stamp: before, Summary: Summary{Format: "jpnt"}}
	s.users.Store(1)
	err := s.load(path, cacheDir)
	if !before.stream() && !before.equal(stampOf(path)) {
		err = fmt.Errorf("%s: %w", path, errBeingWritten)
	}
	if err != nil {
		s.Release()
		return nil, err
	}
	return s, nil
}

// takeSettled is like Take, but only for a file that nobody is writing. A
// verified file is not enough: half of a text dictionary is a valid one, and so
// may be a trie overwritten halfway with another of the same shape.
func takeSettled(path, cacheDir string) (*Snapshot, error) {
	before := stampOf(path)
	if before.stream() {
		return Take(path, cacheDir)
	}
	time.Sleep(min(settleTime, time.Until(before.changed().Add(settleTime))))
	settled := func() bool {
		files := filesOf(path)
		return !openForWriting(files[0]) && !openForWriting(files[1]) && before.equal(stampOf(path))
	}
	if settled() {
		s, err := Take(path, cacheDir)
		if err != nil || settled() {
			return s, err
		}
		s.Release()
	}
	return nil, fmt.Errorf("%s: %w", path, errBeingWritten)
}

func (s *Snapshot) load(path, cacheDir string) error {
	if s.stamp.stream() {
		return s.loadOther(path)
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	magic := make([]byte, len(jpnt.Magic))
	switch n, err := f.ReadAt(magic, 0); {
	case n == 0 && errors.Is(err, io.EOF):
		return fmt.Errorf("%s: the file is empty", path)
	case n == 0:
		return err
	case string(magic[:n]) != jpnt.Magic[:n]:
		return s.loadOther(path)
	}
	if s.loadStored(f, cacheDir) {
		return nil
	}
	if s.Trie, s.unmap = mapCopy(f); s.Trie == nil {
		// Without a temporary directory, memory will do. A damaged file comes
		// this way too, so that the error names it and not the copy.
		b, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if s.Trie, err = jpnt.Load(b); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return s.verify(path)
}

// loadOther loads into memory a file that is not JPNT.
func (s *Snapshot) loadOther(path string) error {
	d, err := formats.ReadFile(path, formats.ReadOptions{})
	if err != nil {
		return err
	}
	if s.Trie, err = d.Trie(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	s.Format, s.Notes = d.Format, d.Notes
	return s.verify(path)
}

func (s *Snapshot) verify(path string) error {
	if err := s.survey(s.Trie); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// mapCopy maps a temporary copy of f, or returns nil.
func mapCopy(f *os.File) (trie *jpnt.Trie, remove func()) {
	private, err := os.CreateTemp("", "jpserve-*.trie")
	if err != nil {
		return nil, nil
	}
	_, err = io.Copy(private, f)
	if err = errors.Join(err, private.Close()); err == nil {
		trie, _ = jpnt.Open(private.Name())
	}
	if os.Remove(private.Name()) != nil {
		remove = func() { _ = os.Remove(private.Name()) } // some systems refuse while it is mapped
	}
	return trie, remove
}

// Release gives up the caller's share. The last one unmaps the dictionary.
func (s *Snapshot) Release() {
	if s.users.Add(-1) > 0 {
		return
	}
	if s.Trie != nil {
		s.Trie.Close()
	}
	if s.unmap != nil {
		s.unmap()
	}
}
