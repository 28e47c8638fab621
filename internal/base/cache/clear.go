package cache

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// idleLife is how long an entry is kept after its last use, which is the modification
// time of its directory. Several versions that take turns thus keep theirs.
const idleLife = 7 * 24 * time.Hour

// hold tells other processes that dir is in use until c is closed.
func (c *Cache) hold(dir string) {
	l := flock.New(filepath.Join(dir, sumsName), flock.SetFlag(os.O_RDONLY))
	_, _ = l.TryRLock() // a mapping outlives its file's name, so this is only a courtesy
	c.release = append(c.release, l.Close)
	_ = os.Chtimes(dir, time.Time{}, time.Now()) // nobody can clear a read-only cache either
}

// keptOfUsers is how many other entries of a kind are kept, if they come from users' files.
const keptOfUsers = 4

// clearAway removes the entries of e's kind beside its directory that are idle and, if e is
// new, those of earlier layouts and those that are too many. It leaves any that a process is using.
func clearAway(dir string, e Entry, isNew bool) {
	root := filepath.Dir(dir)
	others, _ := os.ReadDir(root)
	var kept []os.FileInfo
	for _, other := range others {
		layout, ok := layoutOf(other.Name(), e.Kind)
		if !ok || !other.IsDir() || other.Name() == e.name() {
			continue
		}
		switch info, err := other.Info(); {
		case err != nil:
		case isNew && layout < e.Layout, time.Since(info.ModTime()) > idleLife:
			remove(filepath.Join(root, other.Name()), &e)
		case isNew && e.Users:
			kept = append(kept, info)
		}
	}
	slices.SortFunc(kept, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, info := range kept[min(len(kept), keptOfUsers):] {
		remove(filepath.Join(root, info.Name()), &e)
	}
}

// layoutOf returns the layout in the name of an entry, if it is one of that kind.
func layoutOf(name, kind string) (int, bool) {
	const shortestSum = 8
	parts := strings.Split(name, "-")
	if len(parts) != 3 || parts[0] != kind || len(parts[2]) < shortestSum || strings.Trim(parts[2], "0123456789abcdef") != "" {
		return 0, false
	}
	layout, err := strconv.Atoi(parts[1])
	return layout, err == nil
}

// remove removes an entry unless it is being built or used. A file that is not the cache's stays.
func remove(dir string, e *Entry) {
	names := slices.Concat([]string{sumsName, SumsFile(e.Part), lockName}, e.Files, e.Others) // the sums go first
	for _, name := range names {
		// Not every release holds a lock while it runs.
		if path := filepath.Join(dir, name); isOpen(path) || isLocked(path) {
			return
		}
	}
	for _, name := range names {
		_ = os.Remove(filepath.Join(dir, name)) // what stays only wastes space
	}
	sweep(dir)
	_ = os.Remove(dir)
}

func isLocked(path string) bool {
	l := flock.New(path, flock.SetFlag(os.O_RDONLY))
	defer l.Close()
	ok, err := l.TryLock()
	return !ok && err == nil
}
