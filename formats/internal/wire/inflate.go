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

// Inflate decompresses the stream that src starts with, charges the result to
// allowance, and returns it with the length of the stream. It runs through the
// stream once to measure it, so a damaged or oversized one allocates nothing.
func (f *Inflater) Inflate(src []byte, allowance *Allowance) (out []byte, used int, err error) {
	if err := f.start(src); err != nil {
		return nil, 0, damaged(err)
	}
	size, err := io.Copy(io.Discard, io.LimitReader(f.z, int64(allowance.left)+1))
	if err != nil {
		return nil, 0, damaged(err)
	}
	if err := allowance.Spend(uint64(size)); err != nil {
		return nil, 0, err
	}
	used = len(src) - f.src.Len()

	if err := f.start(src); err != nil {
		return nil, 0, damaged(err)
	}
	out = make([]byte, size)
	if _, err := io.ReadFull(f.z, out); err != nil {
		return nil, 0, damaged(err)
	}
	return out, used, nil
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
