package wire

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// Cursor reads little-endian fields. It keeps the first error, and from then on
// yields zeros, so a decoder checks Err in its loops and not after each field.
type Cursor struct {
	Data []byte
	Pos  int
	Err  error

	format   Format
	base     int  // the file offset of Data, or of the stream that it came from
	inflated bool // Data was decompressed, so Pos is no file offset
}

// Cursor returns a cursor over data, which starts at offset in the file.
func (f Format) Cursor(data []byte, offset int) Cursor {
	return Cursor{Data: data, format: f, base: offset}
}

// InflatedCursor returns a cursor over what the stream at offset decompressed to.
func (f Format) InflatedCursor(data []byte, offset int) Cursor {
	return Cursor{Data: data, format: f, base: offset, inflated: true}
}

// FailAt records err at a position in Data, unless err is nil or not the first.
func (c *Cursor) FailAt(pos int, err error) {
	switch {
	case err == nil || c.Err != nil:
	case c.inflated:
		c.Err = c.format.At(c.base, fmt.Errorf("byte %d after decompression: %w", pos, err))
	default:
		c.Err = c.format.At(c.base+pos, err)
	}
}

// Left returns the number of unread bytes.
func (c *Cursor) Left() int { return len(c.Data) - c.Pos }

// Take returns the next n bytes without copying them, or nil on error.
func (c *Cursor) Take(n uint64) []byte {
	if c.Err != nil {
		return nil
	}
	if n > uint64(c.Left()) {
		c.FailAt(c.Pos, fmt.Errorf("unexpected end of data: need %d bytes, have %d", n, c.Left()))
		return nil
	}
	b := c.Data[c.Pos:][:n]
	c.Pos += int(n)
	return b
}

var zeros [8]byte

func (c *Cursor) fixed(n uint64) []byte {
	if b := c.Take(n); b != nil {
		return b
	}
	return zeros[:n]
}

// U8 reads a byte.
func (c *Cursor) U8() byte { return c.fixed(1)[0] }

// U16 reads two bytes.
func (c *Cursor) U16() uint16 { return binary.LittleEndian.Uint16(c.fixed(2)) }

// U32 reads four bytes.
func (c *Cursor) U32() uint32 { return binary.LittleEndian.Uint32(c.fixed(4)) }

// U64 reads eight bytes.
func (c *Cursor) U64() uint64 { return binary.LittleEndian.Uint64(c.fixed(8)) }

// Varint reads an unsigned LEB128 number.
func (c *Cursor) Varint() uint64 {
	start := c.Pos
	v, err := Varint(c.U8, binary.MaxVarintLen64)
	c.FailAt(start, err)
	return v
}

// Varint reads an unsigned LEB128 number of at most maxBytes bytes from next.
func Varint(next func() byte, maxBytes int) (uint64, error) {
	var v uint64
	for i := range maxBytes {
		b := next()
		if i == binary.MaxVarintLen64-1 && b > 1 {
			return 0, errors.New("varint overflows 64 bits")
		}
		v |= uint64(b&0x7F) << (7 * i)
		if b < 0x80 {
			return v, nil
		}
	}
	return 0, fmt.Errorf("varint is longer than %d bytes", maxBytes)
}

// Zigzag maps a signed number to the unsigned one that a varint stores.
func Zigzag(n int64) uint64 { return uint64(n<<1) ^ uint64(n>>63) }

// Unzigzag is the inverse of Zigzag.
func Unzigzag(u uint64) int64 { return int64(u>>1) ^ -int64(u&1) }

// ErrUTF8 reports text that is not UTF-8.
var ErrUTF8 = errors.New("invalid UTF-8")
