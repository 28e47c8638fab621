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
	start, rest := d.Pos, d.Data[d.Pos:]
	switch {
	case bytes.HasPrefix(rest, []byte(zlibWrapper)):
		d.Pos += len(zlibWrapper)
		frames, used, err := d.inflater.Inflate(d.Data[d.Pos:], &d.budget.Inflated)
		d.FailAt(start, err)
		d.Pos += used
		d.summary.wrapper = "zlib"
		return frames, true
	case bytes.HasPrefix(rest, []byte(lzWrapper)):
		d.Pos += len(lzWrapper)
		size := uint64(d.U32())
		d.FailAt(start+len(lzWrapper), d.budget.Inflated.Spend(size))
		d.summary.wrapper = "LZ77"
		// A dry run shows that the data is there before it is given memory.
		trial := d.Cursor
		if expandLZ(&trial, size, nil); trial.Err != nil {
			d.Err = trial.Err
			return nil, true
		}
		frames = make([]byte, size)
		expandLZ(&d.Cursor, size, frames)
		return frames, true
	}
	return nil, false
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
