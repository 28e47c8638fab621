package packr

import (
	"bytes"
	"fmt"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// PACKR's command-line tool compresses its frame in one of two ways.
const (
	zlibWrapper = "\xFF"
	lzWrapper   = "\xFE\x03\x02"

	lzMinMatch = 3
)

// Detect reports whether data starts as a PACKR file does, wrapped or not.
// It needs the first four bytes.
func Detect(data []byte) bool {
	if rest, ok := bytes.CutPrefix(data, []byte(zlibWrapper)); ok {
		// Checking the zlib header tells it from the byte order mark of UTF-16.
		return len(rest) >= 2 && rest[0]&0x8F == 8 && (int(rest[0])<<8|int(rest[1]))%31 == 0
	}
	return bytes.HasPrefix(data, []byte(Magic)) || bytes.HasPrefix(data, []byte(lzWrapper))
}

// unwrap decompresses the wrapper that the decoder stands at, and moves past it.
// It reports false if there is none.
func (d *decoder) unwrap() (frames []byte, ok bool) {
	switch rest := d.Data[d.Pos:]; {
	case bytes.HasPrefix(rest, []byte(zlibWrapper)):
		d.summary.wrapper = "zlib"
		return d.unwrapZlib(), true
	case bytes.HasPrefix(rest, []byte(lzWrapper)):
		d.summary.wrapper = "LZ77"
		return d.unwrapLZ(), true
	}
	return nil, false
}

func (d *decoder) unwrapZlib() []byte {
	start := d.Pos
	d.Pos += len(zlibWrapper)
	stream := d.Data[d.Pos:]
	size, used, err := d.inflater.Measure(stream, d.budget.Inflated.Left())
	d.FailAt(start, err)
	if d.FailAt(start, d.budget.Inflated.Spend(size)); d.Err != nil {
		return nil
	}
	d.Pos += used
	frames, err := d.inflater.Inflate(stream, size)
	d.FailAt(start, err)
	return frames
}

func (d *decoder) unwrapLZ() []byte {
	d.Pos += len(lzWrapper)
	at := d.Pos
	size := uint64(d.U32())
	d.FailAt(at, d.budget.Inflated.Spend(size))
	// A dry run shows that the data is there before it is given memory.
	at = d.Pos
	if expandLZ(&d.Cursor, size, nil); d.Err != nil {
		return nil
	}
	d.Pos = at
	frames := make([]byte, size)
	expandLZ(&d.Cursor, size, frames)
	return frames
}

// expandLZ reads sequences of literals and a match until they give size bytes.
// With a nil out it only checks them.
func expandLZ(c *wire.Cursor, size uint64, out []byte) {
	length := func(nibble byte) uint64 {
		n := uint64(nibble)
		for more := nibble == 15; more; {
			b := c.U8()
			n, more = n+uint64(b), b == 255
		}
		return n
	}
	for done := uint64(0); done < size && c.Err == nil; {
		start := c.Pos
		control := c.U8()
		literals := c.Take(length(control >> 4))
		if out != nil {
			copy(out[done:], literals)
		}
		if done += uint64(len(literals)); done == size {
			return
		}
		match := length(control&15) + lzMinMatch
		distance := uint64(c.U16())
		switch {
		case done+match > size:
			c.FailAt(start, fmt.Errorf("the LZ77 data runs past its stated %d bytes", size))
		case distance == 0 || distance > done:
			c.FailAt(start, fmt.Errorf("an LZ77 match reaches back %d bytes, with %d written", distance, done))
		case out != nil:
			for i := done; i < done+match; i++ { // a match may overlap its own output
				out[i] = out[i-distance]
			}
		}
		done += match
	}
}
