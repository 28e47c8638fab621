// Package wordstore keeps the dictionary that the service may change: a file in the form
// that VOICEVOX exports.
//
// A change is made under a lock on the file, to the file as it then stands, and replaces it
// whole. So processes that share the file lose none of each other's words, and neither a
// kill nor a full disk leaves half of one.
package wordstore

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"

	"github.com/jpserve/jpserve/internal/base/atomicfile"
	"github.com/jpserve/jpserve/internal/speech/voicevox"
	"github.com/jpserve/jpserve/jpnt"
)

// MaxSize bounds the file, in bytes, so that what is exported can be imported in one request.
const MaxSize = 16 << 20

// The ways in which a change is refused, besides a [*WordError] and a [*FileError].
var (
	ErrUnknownID = errors.New("there is no word with this UUID")
	ErrFull      = errors.New("the dictionary is full")
)

// FileError says that the file could not be read, or not written. It is as it was.
type FileError struct{ Err error }

func (e *FileError) Error() string { return e.Err.Error() }
func (e *FileError) Unwrap() error { return e.Err }

// Publish puts a new version in service or, if err is not nil, tells why the file's is not.
type Publish func(trie *jpnt.Trie, err error)

// Store is a dictionary file. It is safe for concurrent use.
type Store struct {
	path    string
	publish Publish
	current atomic.Pointer[version]

	turn    chan struct{} // a mutex, for the rest, that a context can give up on
	lock    *flock.Flock
	seen    os.FileInfo // the file when it was last read
	damaged bool        // it could not be read then
}

// Open reads the file at path, or creates it if there is none, and publishes it.
func Open(ctx context.Context, path string, publish Publish) (*Store, error) {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	s := &Store{path: path, publish: publish, turn: make(chan struct{}, 1), lock: flock.New(target + ".lock")}
	if err := s.change(ctx, func(words []stored) ([]stored, error) { return words, nil }); err != nil {
		return nil, err
	}
	return s, nil
}

// Export returns the content of the file: an object from UUID to word. The caller must not change it.
func (s *Store) Export() []byte { return s.current.Load().content }

// Add adds a word, and returns its new UUID.
func (s *Store) Add(ctx context.Context, w Word) (id string, err error) {
	var random [16]byte
	rand.Read(random[:])
	added, err := prepare(w, voicevox.UUID(random))
	if err != nil {
		return "", err
	}
	return added.id, s.change(ctx, func(words []stored) ([]stored, error) { return append(words, added), nil })
}

// Update replaces a word.
func (s *Store) Update(ctx context.Context, id string, w Word) error {
	updated, err := prepare(w, id)
	if err != nil {
		return err
	}
	return s.replace(ctx, updated.id, updated)
}

// Delete removes a word.
func (s *Store) Delete(ctx context.Context, id string) error { return s.replace(ctx, canonical(id)) }

func (s *Store) replace(ctx context.Context, id string, with ...stored) error {
	return s.change(ctx, func(words []stored) ([]stored, error) {
		i := slices.IndexFunc(words, func(w stored) bool { return w.id == id })
		if i < 0 {
			return nil, ErrUnknownID
		}
		return slices.Replace(words, i, i+1, with...), nil
	})
}

// Import adds the words of an export: all of them, or none. Of two with one UUID,
// the imported one wins if override is set.
func (s *Store) Import(ctx context.Context, export []byte, override bool) error {
	imported, err := parse(export, prepare)
	if err != nil {
		return err
	}
	return s.change(ctx, func(words []stored) ([]stored, error) {
		places := make(map[string]int, len(words))
		for i, w := range words {
			places[w.id] = i
		}
		for _, w := range imported {
			if i, ok := places[w.id]; !ok {
				words = append(words, w)
			} else if override {
				words[i] = w
			}
		}
		return words, nil
	})
}

// Refresh takes up a change that another process has made to the file.
func (s *Store) Refresh() {
	s.turn <- struct{}{}
	defer func() { <-s.turn }()
	now, err := os.Stat(s.path)
	if err == nil && (s.seen == nil || !os.SameFile(now, s.seen) || now.Size() != s.seen.Size() || !now.ModTime().Equal(s.seen.ModTime())) {
		_, _ = s.read() // it publishes its failure
	}
}

// change saves and publishes what edit makes of a copy of the words.
func (s *Store) change(ctx context.Context, edit func([]stored) ([]stored, error)) error {
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if _, err := s.lock.TryLockContext(ctx, 2*time.Millisecond); ctx.Err() != nil {
		return errors.Join(ctx.Err(), s.lock.Unlock())
	} else if err != nil {
		return &FileError{err}
	}
	defer s.lock.Unlock() //nolint:errcheck // the lock ends with the process at the latest

	exists, err := s.read()
	if err != nil {
		return &FileError{err}
	}
	old := s.current.Load()
	if old == nil {
		old = new(version)
	}
	words, err := edit(slices.Clone(old.words))
	if err != nil || exists && slices.Equal(words, old.words) {
		return err
	}
	next, trie, err := old.next(words, format(words))
	if err != nil {
		return err
	}
	if len(next.content) > max(MaxSize, len(old.content)) {
		return ErrFull
	}
	if err := save(s.path, next.content); err != nil {
		return &FileError{err}
	}
	s.current.Store(next)
	s.publish(trie, nil)
	return nil
}

// read brings the current version up to the file, if there is one. Its content is compared,
// since two changes within a tick of the clock can leave the same size and time.
func (s *Store) read() (exists bool, err error) {
	s.seen, _ = os.Stat(s.path)
	content, err := os.ReadFile(s.path)
	old := s.current.Load()
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return false, nil
	case err == nil && old != nil && !s.damaged && bytes.Equal(content, old.content):
		return true, nil
	case err == nil:
		err = s.load(old, content)
	}
	if s.damaged = err != nil; s.damaged && old != nil {
		s.publish(nil, err)
	}
	return true, err
}

func (s *Store) load(old *version, content []byte) error {
	if old == nil {
		old = new(version)
	}
	words, err := parse(content, nil)
	if err != nil {
		return fmt.Errorf("%s: %w", s.path, err)
	}
	next, trie, err := old.next(words, content)
	if err != nil {
		return fmt.Errorf("%s: %w", s.path, err)
	}
	s.current.Store(next)
	s.publish(trie, nil)
	return nil
}

func save(path string, content []byte) error {
	err := atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
	if err != nil {
		return err
	}
	// The new name must outlast a loss of power too. Not every system can sync a directory.
	if target, err := filepath.EvalSymlinks(path); err == nil {
		if dir, err := os.Open(filepath.Dir(target)); err == nil {
			_ = dir.Sync()
			dir.Close()
		}
	}
	return nil
}
