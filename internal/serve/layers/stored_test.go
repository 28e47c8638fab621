package layers

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestStoredCopyFollowsTheContent(t *testing.T) {
	t.Parallel()
	dir, path := t.TempDir(), filepath.Join(t.TempDir(), "user.trie")
	for _, letter := range strings.Split("a a i a u e o k s", " ") {
		value := strings.Repeat(letter, 400)
		must(t, os.WriteFile(path, trie(t, value), 0o600))
		must(t, os.Chtimes(path, time.Time{}, time.Unix(1e9, 0))) // neither its size nor its time tells
		s, err := Take(path, dir)
		must(t, err)
		must(t, os.Truncate(path, 0))
		if ends(s.Trie) != value+value || s.Entries != 3000 {
			t.Errorf("with %q: %d entries, values %.8q", letter, s.Entries, ends(s.Trie))
		}
		s.Release()
	}
	if kept, _ := filepath.Glob(filepath.Join(dir, "trie-*", "japanese.trie")); len(kept) != 5 {
		t.Errorf("the cache holds %v, want the latest five", kept)
	}

	content := trie(t, strings.Repeat("a", 400))
	must(t, os.WriteFile(path, content, 0o600))
	s, err := Take(path, path) // no directory can be made there
	must(t, err)
	s.Release()
	content[len(content)/2], content[len(content)/2+30] = 0xFF, 0xFF
	must(t, os.WriteFile(path, content, 0o600))
	if _, err := Take(path, dir); err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("a damaged file gave %v", err)
	}
}
