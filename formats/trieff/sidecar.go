package trieff

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/dict"
	"github.com/jpserve/jpserve/formats/internal/wire"
)

// SidecarPath returns where the values of the dictionary at path are kept.
func SidecarPath(path string) string { return path + ".values" }

// sidecar holds values as a varint length and text. The address of one is its
// offset plus 1, since data of 0 means that there is no key.
type sidecar struct {
	r    io.ReaderAt
	size int64
}

func sidecarOf(values []byte) sidecar { return sidecar{bytes.NewReader(values), int64(len(values))} }

func appendValue(dst []byte, value string) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(value))), value...)
}

// locate returns where the text at an address lies.
func (s sidecar) locate(address uint64) (start, end int64, err error) {
	if s.size == 0 {
		return 0, 0, dict.Refuse("its keys have data, but there is no sidecar of values, or an empty one")
	}
	if address > uint64(s.size) {
		return 0, 0, fmt.Errorf("value address %d is beyond the %d bytes of the sidecar", address, s.size)
	}
	offset := int64(address - 1)
	head := make([]byte, min(binary.MaxVarintLen64, s.size-offset))
	if n, err := s.r.ReadAt(head, offset); n < len(head) {
		return 0, 0, sidecarError(offset, err)
	}
	length, n := binary.Uvarint(head)
	start = offset + int64(n)
	if n <= 0 || length > uint64(s.size-start) {
		return 0, 0, sidecarError(offset, io.ErrUnexpectedEOF)
	}
	return start, start + int64(length), nil
}

func (s sidecar) value(address uint64) (string, error) {
	start, end, err := s.locate(address)
	if err != nil {
		return "", err
	}
	text := make([]byte, end-start)
	if n, err := s.r.ReadAt(text, start); n < len(text) {
		return "", sidecarError(start, err)
	}
	if !utf8.Valid(text) {
		return "", sidecarError(start, wire.ErrUTF8)
	}
	return string(text), nil
}

func sidecarError(offset int64, err error) error {
	return fmt.Errorf("the value at byte %d of the sidecar: %w", offset, err)
}
