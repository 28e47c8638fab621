package cache

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/edsrzf/mmap-go"

	"github.com/jpserve/jpserve/internal/base/atomicfile"
)

// sumsName is the file that holds the size and the CRC-32 of each of the others.
const (
	sumsName = "sums"
	sumSize  = 8
)

// sealed is the modification time that the files are given. Whatever writes to one
// changes it, and only then are they summed at the start: reading them would take
// longer than all the rest of a start.
var sealed = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)

func appendSum(dst []byte, size int64, crc uint32) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(dst, uint32(size)), crc)
}

// store writes files as they are built, and maps them so that their memory can be freed.
type store struct {
	dir   string
	entry *Entry
	sums  []byte
	cache *Cache
	err   error // the first failure, after which files stay in memory
}

func newStore(dir string, e *Entry, err error) *store {
	return &store{dir, e, make([]byte, sumSize*len(e.Files)), &Cache{Files: make([][]byte, len(e.Files))}, err}
}

func (s *store) keep(file int, pieces ...[]byte) {
	size, crc := 0, uint32(0)
	for _, p := range pieces {
		size, crc = size+len(p), crc32.Update(crc, crc32.IEEETable, p)
	}
	sum := appendSum(s.sums[file*sumSize:][:0], int64(size), crc)
	if s.write(s.entry.Files[file], pieces...); s.err == nil {
		s.err = s.cache.add(file, filepath.Join(s.dir, s.entry.Files[file]), sum, true)
	}
	if s.err != nil {
		s.cache.Files[file] = slices.Concat(pieces...)
	}
}

func (s *store) write(name string, pieces ...[]byte) {
	if s.err != nil {
		return
	}
	path := filepath.Join(s.dir, name)
	s.err = atomicfile.Write(path, func(w io.Writer) error {
		for _, p := range pieces {
			if _, err := w.Write(p); err != nil {
				return err
			}
		}
		return nil
	})
	_ = os.Chtimes(path, time.Time{}, sealed) // an unsealed file is only slower to open
}

// finish writes the sums, whose presence means that all files are there.
func (s *store) finish() error {
	if s.write(SumsFile(s.entry.Part), s.sums); s.err == nil {
		s.cache.hold(s.dir)
	}
	return s.err
}

func load(dir string, e *Entry) (*Cache, error) {
	names, path := e.Files, filepath.Join(dir, SumsFile(e.Part))
	sums, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if len(sums) != sumSize*len(names) {
		return nil, fmt.Errorf("%s has the wrong size", filepath.Base(path))
	}
	c := &Cache{Files: make([][]byte, len(names))}
	c.hold(dir)
	for i, name := range names {
		if err := c.add(i, filepath.Join(dir, name), sums[i*sumSize:][:sumSize], info.ModTime().Equal(sealed)); err != nil {
			return nil, errors.Join(err, c.Close())
		}
	}
	return c, nil
}

// add maps one of the files.
func (c *Cache) add(file int, path string, sum []byte, sumSealed bool) error {
	m, err := mapFile(path, sum, sumSealed)
	if err == nil {
		advise(m)
		c.Files[file], c.mapped, c.release = m, append(c.mapped, m), append(c.release, m.Unmap)
	}
	return err
}

// mapFile maps the file at path if it has the given sum.
func mapFile(path string, sum []byte, sumSealed bool) (mmap.MMap, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	crc := binary.LittleEndian.Uint32(sum[sumSize/2:])
	if !sumSealed || !info.ModTime().Equal(sealed) {
		// Going through the mapping would make every page count as this process's memory.
		h := crc32.NewIEEE()
		if _, err := io.Copy(h, f); err != nil {
			return nil, err
		}
		crc = h.Sum32()
	}
	if !bytes.Equal(sum, appendSum(nil, info.Size(), crc)) {
		return nil, fmt.Errorf("%s has the wrong size or checksum", filepath.Base(path))
	}
	if private := privateCopy(f); private != nil {
		defer private.Close()
		f = private
	}
	return mmap.Map(f, mmap.RDONLY, 0)
}
