// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// unfinished holds the temporary files of this process, for Abandon.
var unfinished struct {
	sync.Mutex
	names map[string]bool
}

// Write replaces the file at path with what write produces. The writer is
// buffered. If anything fails, an earlier file is left as it was. The new file
// keeps the earlier one's permissions, and a symbolic link is followed.
func Write(path string, write func(io.Writer) error) error {
	return WriteAll([]string{path}, func(w []io.Writer) error { return write(w[0]) })
}

// WriteAll is like Write for files that belong together; write gets a writer for
// each path. No file is replaced until all are on disk, and if one then cannot
// be, those before it are put back.
func WriteAll(paths []string, write func([]io.Writer) error) error {
	files := make([]*file, 0, len(paths))
	defer func() {
		for _, f := range files {
			f.discard()
		}
	}()
	var writers []io.Writer
	for _, path := range paths {
		f, err := create(path)
		if err != nil {
			return failure(path, err)
		}
		files, writers = append(files, f), append(writers, f)
	}
	if err := write(writers); err != nil {
		return err
	}
	for _, f := range files {
		if err := errors.Join(f.buf.Flush(), f.temp.Sync(), f.temp.Close()); err != nil {
			return failure(f.path, err)
		}
	}
	return commit(files)
}

// Abandon removes the temporary files of writes under way, and blocks those and
// later writes for ever. It is for a process about to exit on a signal.
func Abandon() {
	unfinished.Lock()
	for name := range unfinished.names {
		_ = os.Remove(name)
	}
}

type file struct {
	path   string // as the caller named it
	target string // with links followed
	temp   *os.File
	buf    *bufio.Writer
}

func (f *file) Write(p []byte) (int, error) {
	n, err := f.buf.Write(p)
	if err != nil {
		err = failure(f.path, err)
	}
	return n, err
}

// failure names the caller's path in place of the temporary one.
func failure(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

func tempName(target string) string {
	return filepath.Join(filepath.Dir(target), ".tmp-"+rand.Text()[:12])
}

func create(path string) (*file, error) {
	f := &file{path: path, target: path}
	earlier, err := os.Stat(path)
	if err == nil {
		if !earlier.Mode().IsRegular() {
			return nil, errors.New("not a regular file")
		}
		if f.target, err = filepath.EvalSymlinks(path); err != nil {
			return nil, err
		}
	}
	unfinished.Lock()
	defer unfinished.Unlock()
	if f.temp, err = os.OpenFile(tempName(f.target), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return nil, err
	}
	if unfinished.names == nil {
		unfinished.names = map[string]bool{}
	}
	unfinished.names[f.temp.Name()] = true
	if earlier != nil {
		_ = f.temp.Chmod(earlier.Mode().Perm()) // some file systems have no permissions
	}
	f.buf = bufio.NewWriterSize(f.temp, 64<<10)
	return f, nil
}

// discard removes the temporary file, unless it has been renamed.
func (f *file) discard() {
	_ = f.temp.Close()
	unfinished.Lock()
	defer unfinished.Unlock()
	_ = os.Remove(f.temp.Name())
	delete(unfinished.names, f.temp.Name())
}

// commit renames the files into place. Each earlier file but the last is moved
// aside first, so that it can be put back.
func commit(files []*file) (err error) {
	unfinished.Lock()
	defer unfinished.Unlock()
	for i, f := range files {
		if i < len(files)-1 {
			aside := tempName(f.target)
			moveErr := os.Rename(f.target, aside)
			if moveErr != nil && !errors.Is(moveErr, fs.ErrNotExist) {
				return failure(f.path, moveErr)
			}
			defer func() {
				switch {
				case err == nil:
					_ = os.Remove(aside)
				case moveErr == nil:
					err = errors.Join(err, os.Rename(aside, f.target))
				default:
					_ = os.Remove(f.target)
				}
			}()
		}
		if err := os.Rename(f.temp.Name(), f.target); err != nil {
			return failure(f.path, err)
		}
	}
	return nil
}
