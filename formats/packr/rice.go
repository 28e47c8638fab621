package packr

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// In a Rice frame each byte b of the tokens is b>>k zero bits, a one, and the
// low k bits of b.
const maxRiceK = 7

// appendRice appends the k that codes tokens in the fewest bytes, and the code.
func appendRice(dst, tokens []byte) []byte {
	var counts [256]int
	for _, b := range tokens {
		counts[b]++
	}
	k, fewest := 0, math.MaxInt
	for try := range maxRiceK + 1 {
		total := 0
		for b, n := range counts {
			total += n * (b>>try + 1 + try)
		}
		if size := (total + 7) / 8; size < fewest {
			k, fewest = try, size
		}
	}
	w := wire.NewBitWriter(append(dst, byte(k)))
	for _, b := range tokens {
		for zeros := int(b >> k); zeros > 0; zeros -= 32 {
			w.Bits(0, min(zeros, 32))
		}
		w.Bits(1<<k|uint64(b)&(1<<k-1), 1+k)
	}
	return w.Bytes()
}

// source yields the bytes of a frame's tokens, plain or Rice-coded. A frame has
// no length, so the code is undone only as far as the tokens go.
type source struct {
	wire.Cursor
	rice bool
	k    int
	bit  int // the bits of Data[Pos] that are used up
}

func (s *source) startRice() {
	s.rice, s.k = true, int(s.U8())
	if s.k > maxRiceK {
		s.FailAt(s.Pos-1, fmt.Errorf("the Rice parameter is %d, not 0 to %d", s.k, maxRiceK))
	}
}

// endRice skips the padding before the CRC.
func (s *source) endRice() {
	if s.bit > 0 && s.U8()<<s.bit != 0 {
		s.FailAt(s.Pos-1, errors.New("the padding of the Rice code is not zero"))
	}
	s.rice, s.bit = false, 0
}

func (s *source) byte() byte {
	if !s.rice || s.Err != nil {
		return s.U8()
	}
	pos, end := 8*uint64(s.Pos)+uint64(s.bit), 8*uint64(len(s.Data))
	quotient := 0
	for zeros := 32; zeros == 32 && quotient <= math.MaxUint8; {
		zeros = bits.LeadingZeros32(uint32(wire.PeekBits(s.Data, pos, 32)))
		quotient += zeros
		pos += uint64(zeros)
	}
	b := quotient<<s.k | int(wire.PeekBits(s.Data, pos+1, s.k))
	switch pos += uint64(1 + s.k); {
	case pos > end:
		s.FailAt(s.Pos, errors.New("unexpected end of data in the Rice code"))
		return 0
	case b > math.MaxUint8:
		s.FailAt(s.Pos, errors.New("a Rice symbol does not fit a byte"))
		return 0
	}
	s.Pos, s.bit = int(pos/8), int(pos%8)
	return byte(b)
}

// peek returns the next byte and leaves it unread.
func (s *source) peek() byte {
	pos, bit := s.Pos, s.bit
	b := s.byte()
	s.Pos, s.bit = pos, bit
	return b
}

// bytes returns the next n bytes, which may be borrowed from the file.
func (s *source) bytes(n uint64) []byte {
	if !s.rice {
		return s.Take(n)
	}
	if n*uint64(1+s.k) > 8*uint64(s.Left()) {
		s.FailAt(s.Pos, fmt.Errorf("unexpected end of data: %d Rice symbols cannot fit %d bytes", n, s.Left()))
		return nil
	}
	b := make([]byte, 0, n)
	for uint64(len(b)) < n && s.Err == nil {
		b = append(b, s.byte())
	}
	return b
}

func (s *source) varint() uint64 {
	start := s.Pos
	v, err := wire.Varint(s.byte, maxVarintBytes)
	s.FailAt(start, err)
	return v
}
