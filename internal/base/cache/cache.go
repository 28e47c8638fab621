// Package cache keeps what is slow to compile, such as the lexicon, in files that
// every later start maps.
package cache

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// lockWait is how long to wait for another process to build the files. Building
// them twice at once is only a waste, so a stuck process stops nobody for good.
const lockWait = 45 * time.Second

const lockName = "lock"

// Entry describes some files that belong together. They have a directory to themselves.
type Entry struct {
	Kind   string // a word for what they hold
	Layout int    // rises whenever the code makes other files from the same inputs
	Sum    string // identifies the inputs, in hexadecimal
	Files  []string
	// Part names these files if they are built apart from others in the same directory, which are Others.
	Part   string
	Others []string
	// Users says that the files come from a user's, so that nobody else may read them, and
	// that there may be ever new ones, so that only the latest few entries are kept.
	Users bool
	// OnlyStored has Open fail where it would keep the files in memory.
	OnlyStored bool
	// Build makes the files, none of them empty. It must always give the same for one Sum.
	Build func(Keep) error
}

// Keep takes the content of a file, in pieces, by its place in Entry.Files.
type Keep func(file int, pieces ...[]byte)

func (e *Entry) name() string { return fmt.Sprintf("%s-%d-%s", e.Kind, e.Layout, e.Sum) }

// SumsFile returns the name of the file that the cache adds to those of a part.
func SumsFile(part string) string {
	return strings.TrimPrefix(strings.ReplaceAll(part, " ", "-")+"."+sumsName, ".")
}

// title names the files in messages.
func (e *Entry) title() string { return cmp.Or(e.Part, e.Kind) }

func (e *Entry) occasion() string {
	if e.Part != "" || e.Users {
		return "first use"
	}
	return "first start"
}

func (e *Entry) makeDirectory(dir string) error {
	if !e.Users {
		return os.MkdirAll(dir, 0o755)
	}
	return cmp.Or(os.MkdirAll(filepath.Dir(dir), 0o755), os.MkdirAll(dir, 0o700))
}

// Cache is the files of an entry, mapped or else in memory.
type Cache struct {
	Files   [][]byte
	mapped  [][]byte // those of Files that are
	release []func() error
}

// DropPages gives up the pages that have been read, after work that has read more than is
// needed from then on. The files stay valid, and pages come back as they are used.
func (c *Cache) DropPages() {
	for _, m := range c.mapped {
		dropPages(m)
	}
}

// Close releases the files.
func (c *Cache) Close() (err error) {
	for _, release := range c.release {
		err = errors.Join(err, release())
	}
	*c = Cache{}
	return err
}

// Open returns the files of e that are stored under root, or under the user's cache
// directory if root is empty. If they are missing or damaged it builds and stores them.
// Only e.Build or e.OnlyStored can make it fail. It also clears away entries that are out of use.
func Open(root string, e Entry, log *slog.Logger) (*Cache, error) {
	dir, unusable := directory(root, e.name())
	if unusable == nil {
		c, err := load(dir, &e)
		if err == nil {
			clearAway(dir, e, false)
			return c, nil
		}
		if unusable = e.makeDirectory(dir); unusable == nil {
			defer lock(dir, e.title(), log)()
			if c, err = load(dir, &e); err == nil {
				return c, nil
			}
			if errors.Is(err, fs.ErrNotExist) {
				log.Info(e.occasion()+": compiling the "+e.title()+", which takes a few seconds", "dir", dir)
			} else {
				log.Warn("the cache is damaged: compiling the "+e.title()+" again", "dir", dir, "cause", err)
			}
			clearAway(dir, e, true)
		}
	}
	if unusable != nil && e.OnlyStored {
		return nil, unusable
	} else if unusable != nil {
		log.Info("compiling the " + e.title() + ", which takes a few seconds")
	}
	defer debug.FreeOSMemory() // building takes several times the memory of running
	s := newStore(dir, &e, unusable)
	if err := e.Build(s.keep); err != nil {
		return nil, errors.Join(fmt.Errorf("compiling the %s: %w", e.title(), err), s.cache.Close())
	}
	if err := s.finish(); err != nil && e.OnlyStored {
		return nil, errors.Join(err, s.cache.Close())
	} else if err != nil {
		log.Warn("cannot write the cache: the "+e.title()+" stays in memory and every start will be slow; name a writable cache directory", "cause", err)
	} else {
		sweep(dir)
	}
	return s.cache, nil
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
func lock(dir, kind string, log *slog.Logger) (unlock func()) {
	l := flock.New(filepath.Join(dir, lockName))
	if ok, err := l.TryLock(); !ok && err == nil {
		log.Info("waiting for another process to compile the "+kind, "dir", dir)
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
		if name := f.Name(); strings.HasPrefix(name, ".tmp-") {
			_ = os.Remove(filepath.Join(dir, name)) // a leftover only wastes space
		}
	}
}
