package cache

import (
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"testing"
	"time"
)

func TestClearsAway(t *testing.T) {
	root := t.TempDir()
	open := func(layout int, sum string) *Cache {
		c, err := Open(root, entry(layout, sum, new(atomic.Int32)), slog.New(slog.DiscardHandler))
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { c.Close() })
		return c
	}
	expect := func(want map[string]bool) {
		t.Helper()
		for name, kept := range want {
			if _, err := os.Stat(filepath.Join(root, name)); (err == nil) != kept {
				t.Errorf("%s: want kept=%v, got %v", name, kept, err)
			}
		}
	}
	open(1, "0000000a").Close()
	running := open(1, "0000000b")
	open(1, "0000000c").Close()
	open(1, "0000000d").Close()
	unlocked, err := os.Open(filepath.Join(root, "test-1-0000000c", "lexicon.bin"))
	if err != nil {
		t.Fatal(err)
	}
	defer unlocked.Close()
	if err := os.WriteFile(filepath.Join(root, "test-1-0000000d", "notes"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	open(2, "0000000e").Close()
	open(2, "0000000f").Close()
	expect(map[string]bool{"test-1-0000000a": false, "test-1-0000000b/sums": true, "test-1-0000000d/notes": true, "test-2-0000000e": true})
	if runtime.GOOS == "linux" {
		expect(map[string]bool{"test-1-0000000c/lexicon.bin": true})
	}

	for _, name := range []string{"test-1-0000000b", "test-2-0000000e"} {
		if err := os.Chtimes(filepath.Join(root, name), time.Time{}, time.Now().Add(-2*idleLife)); err != nil {
			t.Fatal(err)
		}
	}
	open(2, "0000000f")
	expect(map[string]bool{"test-1-0000000b/sums": true, "test-2-0000000e": false})
	running.Close()
	open(2, "0000000f")
	expect(map[string]bool{"test-1-0000000b": false, "test-2-0000000f": true})
}
