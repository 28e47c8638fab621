package wire

import "encoding/binary"

// BitWriter appends bits to a byte slice, most significant first.
type BitWriter struct {
	buf     []byte
	pending uint64 // its low n bits are not in buf yet
	n       int
}

// NewBitWriter returns a writer that appends to buf.
func NewBitWriter(buf []byte) *BitWriter { return &BitWriter{buf: buf} }

// Len returns the number of bits so far, those of the first slice included.
func (w *BitWriter) Len() uint64 { return uint64(len(w.buf))*8 + uint64(w.n) }

// Bits appends v, which must fit width bits. The width is at most 32.
func (w *BitWriter) Bits(v uint64, width int) {
	w.pending = w.pending<<width | v
	for w.n += width; w.n >= 8; w.n -= 8 {
		w.buf = append(w.buf, byte(w.pending>>(w.n-8)))
	}
}

// Varint appends an unsigned LEB128 number, without aligning it.
func (w *BitWriter) Varint(v uint64) {
	for ; v >= 0x80; v >>= 7 {
		w.Bits(v&0x7F|0x80, 8)
	}
	w.Bits(v, 8)
}

// Aligned pads with zero bits to a whole byte and appends text.
func (w *BitWriter) Aligned(text string) { w.buf = append(w.Bytes(), text...) }

// Bytes pads with zero bits to a whole byte and returns all that was written.
func (w *BitWriter) Bytes() []byte {
	w.Bits(0, -w.n&7)
	return w.buf
}

// PeekBits returns the width bits (at most 32) at a bit position in data, most
// significant first. Bits beyond the end are zeros.
func PeekBits(data []byte, pos uint64, width int) uint64 {
	rest := data[min(pos/8, uint64(len(data))):]
	if len(rest) < 8 {
		var padded [8]byte
		copy(padded[:], rest)
		rest = padded[:]
	}
	return binary.BigEndian.Uint64(rest) << (pos % 8) >> (64 - width)
}
