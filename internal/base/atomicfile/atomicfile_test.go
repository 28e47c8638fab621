package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func put(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, result)
	}
}

func check(t *testing.T, path, want string, files int) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds %q (%v), want %q", got, err, want)
	}
	if list, _ := os.ReadDir(filepath.Dir(path)); len(list) != files {
		t.Errorf("the directory holds %v, want %d files", list, files)
	}
}

func TestFailureKeepsTheEarlierFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	if err := Write(path, put("old", nil)); err != nil {
		t.Fatal(err)
	}
	if err := Write(path, put("new", io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
	check(t, path, "old", 1)
}

func TestLinkAndPermissionsSurvive(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "a"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Symlink(path, link)); err != nil {
		t.Skip(err)
	}
	if err := Write(link, put("new", nil)); err != nil {
		t.Fatal(err)
	}
	check(t, path, "new", 2)
	if stat, err := os.Stat(path); err != nil || stat.Mode().Perm() != 0o600 {
		t.Errorf("Stat = %v, %v", stat, err)
	}
}

func TestErrorsNameTheTarget(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "missing", "a")} {
		if err := Write(path, put("", nil)); err == nil || !strings.Contains(err.Error(), path+":") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestPairIsPutBack(t *testing.T) {
	dir := t.TempDir()
	paths := []string{filepath.Join(dir, "a"), filepath.Join(dir, "b")}
	if err := Write(paths[0], put("old", nil)); err != nil {
		t.Fatal(err)
	}
	err := WriteAll(paths, func(w []io.Writer) error {
		return put("new", os.Mkdir(paths[1], 0o777))(w[0]) // the second rename will fail
	})
	if err == nil {
		t.Error("a directory was replaced")
	}
	check(t, paths[0], "old", 2)

	err = errors.Join(os.Remove(paths[1]), WriteAll(paths, func(w []io.Writer) error {
		return errors.Join(put("1", nil)(w[0]), put("2", nil)(w[1]))
	}))
	if err != nil {
		t.Fatal(err)
	}
	check(t, paths[0], "1", 2)
	check(t, paths[1], "2", 2)
}
