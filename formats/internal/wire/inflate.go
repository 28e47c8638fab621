package wire

import (
	"bytes"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"
)

// Inflater decompresses zlib streams and reuses its window between them.
type Inflater struct {
	src bytes.Reader
	z   io.ReadCloser
}

// Measure checks the stream that src starts with and keeps none of it, so that a
// damaged or oversized one costs no memory. It returns the decompressed size and
// the length of the stream, or stops as soon as the size is above limit.
func (f *Inflater) Measure(src []byte, limit uint64) (size uint64, used int, err error) {
	if err := f.start(src); err != nil {
		return 0, 0, damaged(err)
	}
	n, err := io.Copy(io.Discard, io.LimitReader(f.z, int64(limit)+1))
	if err != nil {
		return 0, 0, damaged(err)
	}
	return uint64(n), len(src) - f.src.Len(), nil
}

// Inflate decompresses a stream whose size has been measured.
func (f *Inflater) Inflate(src []byte, size uint64) ([]byte, error) {
	if err := f.start(src); err != nil {
		return nil, damaged(err)
	}
	out := make([]byte, size)
	if _, err := io.ReadFull(f.z, out); err != nil {
		return nil, damaged(err)
	}
	return out, nil
}

func (f *Inflater) start(src []byte) error {
	f.src.Reset(src)
	if r, ok := f.z.(zlib.Resetter); ok {
		return r.Reset(&f.src, nil)
	}
	z, err := zlib.NewReader(&f.src)
	if err == nil {
		f.z = z
	}
	return err
}

func damaged(err error) error { return fmt.Errorf("damaged zlib stream: %w", err) }
