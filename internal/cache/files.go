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

	"github.com/jpserve/jpserve/internal/atomicfile"
)

// The trie is an ordinary JPNT file. The image's file starts with a header: magic,
// then the size and the CRC-32 of the image and of the trie.
const (
	imageName  = "lexicon.bin"
	trieName   = "japanese.trie"
	magic      = "jpserve\x00"
	headerSize = len(magic) + 16
)

// sealed is the modification time that the files are given. Whatever writes to one
// changes it, and only such a file is summed at the start: reading both would take
// longer than all the rest of a start.
var sealed = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)

func appendSummary(dst, content []byte) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(dst, uint32(len(content))), crc32.ChecksumIEEE(content))
}

// store writes the image last, so that its presence means that both files are there.
func store(dir string, c Contents) error {
	write := func(name string, parts ...[]byte) error {
		path := filepath.Join(dir, name)
		err := atomicfile.Write(path, func(w io.Writer) error {
			for _, part := range parts {
				if _, err := w.Write(part); err != nil {
					return err
				}
			}
			return nil
		})
		if err == nil {
			_ = os.Chtimes(path, time.Time{}, sealed) // an unsealed file is only slower to open
		}
		return err
	}
	if err := write(trieName, c.Trie); err != nil {
		return err
	}
	return write(imageName, appendSummary(appendSummary([]byte(magic), c.Image), c.Trie), c.Image)
}

// mapFile maps the file at path, and checks all but its first skip bytes against the
// summary that it asks for once the mapping is there.
func (c *Cache) mapFile(path string, skip int, summary func(file []byte) []byte) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	damaged := fmt.Errorf("%s has the wrong size or checksum", filepath.Base(path))
	if info.Size() <= int64(skip) {
		return nil, damaged
	}
	m, err := mmap.Map(f, mmap.RDONLY, 0)
	if err != nil {
		return nil, err
	}
	c.unmap = append(c.unmap, m.Unmap)
	want := summary(m)
	if int64(binary.LittleEndian.Uint32(want)) != int64(len(m)-skip) {
		return nil, damaged
	}
	if c.opened = c.opened || !info.ModTime().Equal(sealed); c.opened {
		// Going through the mapping would make every page count as this process's memory.
		sum := crc32.NewIEEE()
		if _, err := io.Copy(sum, io.NewSectionReader(f, int64(skip), info.Size())); err != nil {
			return nil, err
		}
		if sum.Sum32() != binary.LittleEndian.Uint32(want[4:]) {
			return nil, damaged
		}
	}
	return m, nil
}

func load(dir string) (*Cache, error) {
	c := new(Cache)
	image, err := c.mapFile(filepath.Join(dir, imageName), headerSize, func(file []byte) []byte { return file[len(magic):] })
	if err == nil && !bytes.HasPrefix(image, []byte(magic)) {
		err = errors.New(imageName + " is not a compiled lexicon")
	}
	if err == nil {
		c.Image = image[headerSize:]
		c.Trie, err = c.mapFile(filepath.Join(dir, trieName), 0, func([]byte) []byte { return image[len(magic)+8:] })
	}
	if err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}
