package cache

import (
	"bytes"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

var contents = [][]byte{bytes.Repeat([]byte("image"), 1000), bytes.Repeat([]byte("trie"), 1000), []byte("a short index")}

func entry(layout int, sum string, builds *atomic.Int32) Entry {
	return Entry{Kind: "test", Layout: layout, Sum: sum, Files: []string{"lexicon.bin", "japanese.trie", "prefixes.bin"}, Build: func(keep Keep) error {
		builds.Add(1)
		for i, content := range contents {
			keep(i, content)
		}
		return nil
	}}
}

// start opens the cache under root, checks what it holds, and returns its log.
func start(t *testing.T, root string, builds *atomic.Int32) string {
	t.Helper()
	var log strings.Builder
	c, err := Open(root, entry(2, "0000abcd", builds), slog.New(slog.NewTextHandler(&log, nil)))
	if err != nil {
		t.Error(err)
		return ""
	}
	if !slices.EqualFunc(c.Files, contents, bytes.Equal) {
		t.Error("the cache holds something else")
	}
	if c.DropPages(); !slices.EqualFunc(c.Files, contents, bytes.Equal) {
		t.Error("dropping pages has changed the files")
	}
	if err := c.Close(); err != nil {
		t.Error(err)
	}
	return log.String()
}

func TestBuildsOnce(t *testing.T) {
	root, builds := t.TempDir(), new(atomic.Int32)
	if log := start(t, root, builds); !strings.Contains(log, "first start") {
		t.Errorf("the first start said %q", log)
	}
	if log := start(t, root, builds); log != "" || builds.Load() != 1 {
		t.Errorf("%d builds, and the second start said %q", builds.Load(), log)
	}
}

func TestStartsAtOnce(t *testing.T) {
	root, builds := t.TempDir(), new(atomic.Int32)
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() { start(t, root, builds) })
	}
	if wg.Wait(); builds.Load() != 1 {
		t.Errorf("%d builds", builds.Load())
	}
}

func TestDamage(t *testing.T) {
	for name, damage := range map[string]func(path string, b []byte) error{
		"missing": func(path string, _ []byte) error { return os.Remove(path) },
		"empty":   func(path string, _ []byte) error { return os.Truncate(path, 0) },
		"cut":     func(path string, b []byte) error { return os.Truncate(path, int64(len(b)-1)) },
		"start":   func(path string, b []byte) error { b[9]++; return os.WriteFile(path, b, 0o600) },
		"one bit": func(path string, b []byte) error { b[len(b)/2] ^= 1; return os.WriteFile(path, b, 0o600) },
	} {
		for _, file := range []string{"lexicon.bin", "japanese.trie", "prefixes.bin", sumsName} {
			t.Run(name+" "+file, func(t *testing.T) {
				root, builds := t.TempDir(), new(atomic.Int32)
				start(t, root, builds)
				path, leftover := filepath.Join(root, "test-2-0000abcd", file), filepath.Join(root, "test-2-0000abcd", ".tmp-half")
				b, err := os.ReadFile(path)
				if err := errors.Join(err, damage(path, b), os.WriteFile(leftover, b, 0o600)); err != nil {
					t.Fatal(err)
				}
				start(t, root, builds)
				start(t, root, builds)
				if _, err := os.Stat(leftover); builds.Load() != 2 || err == nil {
					t.Errorf("%d builds; leftover: %v", builds.Load(), err)
				}
			})
		}
	}
}

func TestUnwritableDirectory(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file") // unlike a mode, this stops root too
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if log := start(t, file, new(atomic.Int32)); !strings.Contains(log, "WARN") || !strings.Contains(log, "in memory") {
		t.Errorf("the start said %q", log)
	}
}

func TestBuildFails(t *testing.T) {
	failure := errors.New("no lexicon")
	if _, err := Open(t.TempDir(), Entry{Build: func(Keep) error { return failure }}, slog.New(slog.DiscardHandler)); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

func TestPrivateCopiesOutliveTruncation(t *testing.T) {
	UsePrivateCopies()
	defer private.Store(false)
	root, e := t.TempDir(), entry(2, "0000abcd", new(atomic.Int32))
	start(t, root, new(atomic.Int32))
	c, err := Open(root, e, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	for _, name := range e.Files {
		if err := os.Truncate(filepath.Join(root, e.name(), name), 0); err != nil {
			t.Skip(err)
		}
	}
	if c.DropPages(); !slices.EqualFunc(c.Files, contents, bytes.Equal) {
		t.Error("the files have changed")
	}
}

func TestPartsShareADirectory(t *testing.T) {
	root, builds := t.TempDir(), new(atomic.Int32)
	whole, part := entry(1, "0000abcd", builds), entry(1, "0000abcd", builds)
	part.Part, part.Files = "later", []string{"a", "b", "c"}
	for _, e := range []Entry{whole, part, whole, part} {
		c, err := Open(root, e, slog.New(slog.DiscardHandler))
		if err != nil || c.Close() != nil {
			t.Fatal(err)
		}
	}
	if builds.Load() != 2 {
		t.Errorf("%d builds, want one of each part", builds.Load())
	}
	whole.Layout, whole.Others = 2, append(part.Files, SumsFile(part.Part))
	c, err := Open(root, whole, slog.New(slog.DiscardHandler))
	if err != nil || c.Close() != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(root); len(left) != 1 {
		t.Errorf("the earlier layout is still there: %v", left)
	}
}
