package layers

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

// trie returns a file of several pages in which every key has the given value.
func trie(t *testing.T, value string) []byte {
	entries := make([]jpnt.Entry, 3000)
	for i := range entries {
		entries[i] = jpnt.Entry{Key: fmt.Sprintf("%04d", i), Value: value}
	}
	b, err := jpnt.Build(entries, jpnt.V1)
	must(t, err)
	return b
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// open returns a Stack of one file that holds trie("a").
func open(t *testing.T) (*Stack, string) {
	base, err := phoneme.New(phoneme.Config{})
	must(t, err)
	t.Cleanup(func() { base.Close() })
	path := filepath.Join(t.TempDir(), "user.trie")
	must(t, os.WriteFile(path, trie(t, "a"), 0o600))
	s, err := Open(base, []string{path}, slog.New(slog.DiscardHandler))
	must(t, err)
	t.Cleanup(s.Close)
	return s, path
}

// ends returns the values of the first and the last key.
func ends(t *jpnt.Trie) string {
	first, _ := t.Lookup("0000")
	last, _ := t.Lookup("2999")
	return string(first) + string(last)
}

// want checks what is in service, and that the error mentions cause, or is nil for "".
func want(t *testing.T, s *Stack, values, cause string) {
	t.Helper()
	v := s.Acquire()
	defer v.Release()
	l := v.Layers[0]
	if got := ends(l.Trie); got != values || (l.Err == nil) != (cause == "") || !strings.Contains(fmt.Sprint(l.Err), cause) {
		t.Fatalf("in service: %q with error %v; want %q with %q", got, l.Err, values, cause)
	}
}

func TestReaderKeepsItsVersionUntilItLetsGo(t *testing.T) {
	t.Parallel()
	s, path := open(t)
	held := s.Acquire()
	must(t, os.WriteFile(path, trie(t, "i"), 0o600))
	s.Refresh()
	want(t, s, "ii", "")
	old := held.Layers[0].Trie
	if got := ends(old); got != "aa" {
		t.Errorf("the held version reads %q", got)
	}
	held.Release()
	if got := ends(old); got != "" {
		t.Errorf("the old version is still open, and reads %q", got)
	}
	s.Refresh()
	s.Reload()
	if loaded, _ := s.Counts(); loaded != 2 {
		t.Errorf("%d loads, want one for the change and one for Reload", loaded)
	}
	s.Close()
	if s.Acquire() != nil {
		t.Error("a View was lent after Close")
	}
}

func TestBadFileLeavesTheOldVersion(t *testing.T) {
	t.Parallel()
	s, path := open(t)
	whole := trie(t, "i")
	damaged := append([]byte(nil), whole...)
	copy(damaged[len(damaged)/2:], strings.Repeat("\xff", 200))
	for _, content := range [][]byte{nil, whole[:2], whole[:len(whole)/2], damaged, []byte("rubbish\n")} {
		must(t, os.WriteFile(path, content, 0o600))
		s.Refresh()
		want(t, s, "aa", path)
	}
	must(t, os.Remove(path))
	s.Refresh()
	s.Refresh()
	if _, refused := s.Counts(); refused != 6 {
		t.Errorf("%d refusals, want one for each of 6 bad states", refused)
	}
	must(t, os.WriteFile(path, whole, 0o600))
	s.Refresh()
	want(t, s, "ii", "")
}

func TestHalfOverwrittenFileIsNotLoaded(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells that a file is open for writing")
	}
	t.Parallel()
	s, path := open(t)
	next := trie(t, "i")
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	must(t, err)
	defer f.Close()
	if !openForWriting(path) {
		t.Skip("this file system has no leases")
	}
	_, err = f.Write(next[:len(next)/2])
	must(t, err)
	mixed, err := Take(path, "")
	must(t, err)
	defer mixed.Release()
	if got := ends(mixed.Trie); got != "ai" && got != "ia" {
		t.Fatalf("the test needs a valid mixture, and has %q", got)
	}

	s.Reload()
	want(t, s, "aa", "still writing")
	_, err = f.Write(next[len(next)/2:])
	must(t, err)
	s.Refresh()
	want(t, s, "aa", "still writing")
	must(t, f.Close())
	s.Refresh()
	want(t, s, "ii", "")
}

func TestChangeThatKeepsSizeAndTimeIsSeen(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the inode's change time is read only on Linux")
	}
	t.Parallel()
	s, path := open(t)
	before, err := os.Stat(path)
	must(t, err)
	must(t, errors.Join(os.WriteFile(path, trie(t, "i"), 0o600), os.Chtimes(path, before.ModTime(), before.ModTime())))
	s.Refresh()
	want(t, s, "ii", "")
}

func TestSnapshotWithAndWithoutATempDir(t *testing.T) {
	path, temp := filepath.Join(t.TempDir(), "user.trie"), t.TempDir()
	for dir, mapped := range map[string]bool{temp: true, filepath.Join(temp, "absent"): false} {
		t.Setenv("TMPDIR", dir)
		t.Setenv("TMP", dir)
		must(t, os.WriteFile(path, trie(t, "a"), 0o600))
		s, err := Take(path, "")
		must(t, err)
		must(t, os.Truncate(path, 0))
		if got := ends(s.Trie); got != "aa" || s.Trie.Info().Mapped != mapped {
			t.Errorf("in %s: %q, %+v", dir, got, s.Trie.Info())
		}
		s.Release()
	}
	if left, _ := os.ReadDir(temp); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}
