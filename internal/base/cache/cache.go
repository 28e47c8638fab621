// Package cache keeps the compiled lexicon and the built-in trie in files that
// every later start maps.
package cache

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

// lockWait is how long to wait for another process to build the files. Building
// them twice at once is only a waste, so a stuck process stops nobody for good.
const lockWait = 45 * time.Second

const lockName = "lock"

// Contents is what the cache holds.
type Contents struct{ Image, Trie, Index []byte }

// Cache is contents that are mapped, or else in memory.
type Cache struct {
	Contents
	unmap []func() error
}

// Close releases the contents.
func (c *Cache) Close() (err error) {
	for _, unmap := range c.unmap {
		err = errors.Join(err, unmap())
	}
	*c = Cache{}
	return err
}

// Open returns the contents that are stored as name under root, or under the
// user's cache directory if root is empty. If they are missing or damaged it
// calls build, which must always give the same for one name, and stores the
// result. Only an error of build makes it fail.
func Open(root, name string, log *slog.Logger, build func() (Contents, error)) (*Cache, error) {
	dir, unusable := directory(root, name)
	if unusable == nil {
		c, err := load(dir)
		if err == nil {
			return c, nil
		}
		if unusable = os.MkdirAll(dir, 0o755); unusable == nil {
			defer lock(dir, log)()
			if c, err = load(dir); err == nil {
				return c, nil
			}
			if errors.Is(err, fs.ErrNotExist) {
				log.Info("first start: compiling the lexicon, which takes a few seconds", "dir", dir)
			} else {
				log.Warn("the cache is damaged: compiling the lexicon again", "dir", dir, "cause", err)
			}
		}
	}
	if unusable != nil {
		log.Info("compiling the lexicon, which takes a few seconds")
	}
	defer debug.FreeOSMemory() // building takes ten times the memory of running
	contents, err := build()
	if err != nil {
		return nil, fmt.Errorf("compiling the lexicon: %w", err)
	}
	if unusable == nil {
		unusable = store(dir, contents)
	}
	if unusable == nil {
		var c *Cache
		if c, unusable = load(dir); unusable == nil {
			sweep(dir)
			return c, nil
		}
	}
	log.Warn("cannot write the cache: the lexicon stays in memory and every start will be slow; name a writable cache directory", "cause", unusable)
	return &Cache{Contents: contents}, nil
}

func directory(root, name string) (string, error) {
	if root != "" {
		return filepath.Join(root, name), nil
	}
	root, err := os.UserCacheDir()
	return filepath.Join(root, "jpserve", name), err
}

// lock waits for its turn to build in dir. The system releases the lock of a
// process that dies.
func lock(dir string, log *slog.Logger) (unlock func()) {
	l := flock.New(filepath.Join(dir, lockName))
	if ok, err := l.TryLock(); !ok && err == nil {
		log.Info("waiting for another process to compile the lexicon", "dir", dir)
		ctx, cancel := context.WithTimeout(context.Background(), lockWait)
		defer cancel()
		_, _ = l.TryLockContext(ctx, 50*time.Millisecond) // go on without it
	}
	return func() { _ = l.Close() }
}

// sweep removes the temporary files that a killed process left in dir.
func sweep(dir string) {
	files, _ := os.ReadDir(dir)
	for _, f := range files {
		name := f.Name()
		if name != sumsName && name != lockName && !slices.ContainsFunc(new(Contents).files(), func(f file) bool { return f.name == name }) {
			_ = os.Remove(filepath.Join(dir, name)) // a leftover only wastes space
		}
	}
}
