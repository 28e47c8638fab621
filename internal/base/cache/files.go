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

// file is one of the cache's files.
type file struct {
	name    string
	content *[]byte
}

func (c *Contents) files() []file {
	return []file{{"lexicon.bin", &c.Image}, {"japanese.trie", &c.Trie}, {"prefixes.bin", &c.Index}}
}

func appendSum(dst []byte, size int64, crc uint32) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(dst, uint32(size)), crc)
}

// store writes the sums last, so that their presence means that all files are there.
func store(dir string, c Contents) error {
	var sums []byte
	for _, f := range c.files() {
		sums = appendSum(sums, int64(len(*f.content)), crc32.ChecksumIEEE(*f.content))
	}
	for _, f := range append(c.files(), file{sumsName, &sums}) {
		path := filepath.Join(dir, f.name)
		if err := atomicfile.Write(path, func(w io.Writer) error {
			_, err := w.Write(*f.content)
			return err
		}); err != nil {
			return err
		}
		_ = os.Chtimes(path, time.Time{}, sealed) // an unsealed file is only slower to open
	}
	return nil
}

func load(dir string) (*Cache, error) {
	path := filepath.Join(dir, sumsName)
	sums, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	c := new(Cache)
	if len(sums) != sumSize*len(c.files()) {
		return nil, fmt.Errorf("%s has the wrong size", sumsName)
	}
	for i, f := range c.files() {
		m, err := mapFile(filepath.Join(dir, f.name), sums[i*sumSize:][:sumSize], info.ModTime().Equal(sealed))
		if err != nil {
			return nil, errors.Join(err, c.Close())
		}
		advise(m)
		*f.content, c.unmap = m, append(c.unmap, m.Unmap)
	}
	return c, nil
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
	return mmap.Map(f, mmap.RDONLY, 0)
}
