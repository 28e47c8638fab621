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

	"github.com/edsrzf/mmap-go"

	"github.com/jpserve/jpserve/internal/atomicfile"
)

// The trie is an ordinary JPNT file. The image's file starts with a header: magic,
// then the CRC-32 of the image and that of the trie.
const (
	imageName  = "lexicon.bin"
	trieName   = "japanese.trie"
	magic      = "jpserve\x00"
	headerSize = len(magic) + 8
)

func header(image, trie uint32) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32([]byte(magic), image), trie)
}

// store writes the image last, so that its presence means that both files are there.
func store(dir string, c Contents) error {
	write := func(name string, parts ...[]byte) error {
		return atomicfile.Write(filepath.Join(dir, name), func(w io.Writer) error {
			for _, part := range parts {
				if _, err := w.Write(part); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err := write(trieName, c.Trie); err != nil {
		return err
	}
	return write(imageName, header(crc32.ChecksumIEEE(c.Image), crc32.ChecksumIEEE(c.Trie)), c.Image)
}

// mapped is a mapped file and the checksum of all but its first bytes.
type mapped struct {
	mmap.MMap
	sum uint32
	err error
}

// mapFile reads the file to sum it, as going through the mapping would make every
// page count as this process's memory.
func mapFile(path string, skip int) (m mapped) {
	f, err := os.Open(path)
	if err != nil {
		return mapped{err: err}
	}
	defer f.Close()
	sum := crc32.NewIEEE()
	n, err := io.CopyBuffer(sum, io.NewSectionReader(f, int64(skip), 1<<40), make([]byte, 128<<10))
	if err == nil && n == 0 {
		err = fmt.Errorf("%s is empty", filepath.Base(path))
	}
	if err != nil {
		return mapped{err: err}
	}
	m.sum = sum.Sum32()
	m.MMap, m.err = mmap.Map(f, mmap.RDONLY, 0)
	return m
}

func load(dir string) (*Cache, error) {
	done := make(chan mapped)
	go func() { done <- mapFile(filepath.Join(dir, trieName), 0) }()
	image, trie := mapFile(filepath.Join(dir, imageName), headerSize), <-done
	c := new(Cache)
	for _, m := range []*mapped{&image, &trie} {
		if m.err == nil {
			c.unmap = append(c.unmap, m.Unmap)
		}
	}
	err := errors.Join(image.err, trie.err)
	if err == nil && !bytes.HasPrefix(image.MMap, header(image.sum, trie.sum)) {
		err = errors.New("wrong checksum")
	}
	if err != nil {
		return nil, errors.Join(err, c.Close())
	}
	c.Contents = Contents{Image: image.MMap[headerSize:], Trie: trie.MMap}
	return c, nil
}
