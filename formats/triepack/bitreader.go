package triepack

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// bitReader reads one region of a file. It keeps the first error and yields
// zeros from then on.
type bitReader struct {
	data     []byte
	pos, end uint64 // in bits from the start of the file
	err      error
}

func (r *bitReader) failAt(pos uint64, err error) {
	if r.err == nil {
		r.err = format.At(int(pos/8), err)
	}
}

func (r *bitReader) bits(width int) uint64 {
	if r.err != nil {
		return 0
	}
	if uint64(width) > r.end-r.pos {
		r.failAt(r.pos, errors.New("unexpected end of data"))
		return 0
	}
	v := wire.PeekBits(r.data, r.pos, width)
	r.pos += uint64(width)
	return v
}

func (r *bitReader) varint() uint64 {
	start := r.pos
	v, err := wire.Varint(func() byte { return byte(r.bits(8)) }, binary.MaxVarintLen64)
	if err != nil {
		r.failAt(start, err)
	}
	return v
}

// aligned skips to a byte boundary and returns the next n bytes.
func (r *bitReader) aligned(n uint64) []byte {
	r.bits(int(-r.pos & 7))
	if left := (r.end - r.pos) / 8; n > left {
		r.failAt(r.pos, fmt.Errorf("a value claims %d bytes, but %d are left", n, left))
	}
	if r.err != nil {
		return nil
	}
	b := r.data[r.pos/8:][:n]
	r.pos += 8 * n
	return b
}
