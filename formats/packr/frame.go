package packr

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// summary is what a pass over a file counts.
type summary struct {
	frames, riceFrames, batches, values int
	wrapper                             string
}

// scan checks a file and hands its values to sink.
func scan(data []byte, sink sink) (summary, error) {
	d := decoder{sink: sink, budget: wire.NewBudget(len(data))}
	d.Cursor = format.Cursor(data, 0)
	for more := true; more; more = d.more() {
		start := d.Pos
		frames, wrapped := d.unwrap()
		if !wrapped {
			d.frame()
		} else if d.Err == nil {
			outer := d.Cursor
			d.Cursor = format.InflatedCursor(frames, start)
			for d.frame(); d.more(); {
				d.frame()
			}
			outer.Err = d.Err
			d.Cursor = outer
		}
	}
	return d.summary, d.Err
}

func (d *decoder) more() bool { return d.Err == nil && d.Left() > 0 }

func (d *decoder) frame() {
	start := d.Pos
	if string(d.Take(uint64(len(Magic)))) != Magic {
		d.FailAt(start, fmt.Errorf("a frame does not start with %q", Magic))
	}
	if v := d.U8(); v != version {
		d.FailAt(d.Pos-1, fmt.Errorf("unsupported version %d", v))
	}
	flags := d.U8()
	if flags&reservedFlags != 0 {
		d.FailAt(d.Pos-1, fmt.Errorf("reserved flags are set: 0x%02X", flags))
	}
	d.tokensLeft = d.varint()
	d.summary.frames++
	if flags&flagRice != 0 {
		d.summary.riceFrames++
		d.startRice()
	}
	d.state.reset()
	for d.tokensLeft > 0 && d.Err == nil {
		d.value(d.token(), "", noSlot, 0)
		d.summary.values++
	}
	d.endRice()

	end := d.Pos
	if stored, sum := d.U32(), crc32.ChecksumIEEE(d.Data[start:end]); stored != sum {
		d.FailAt(end, fmt.Errorf("%w: stored %08x, computed %08x", ErrChecksum, stored, sum))
	}
}

// token reads the first byte of a token, or something else that a frame counts.
func (d *decoder) token() byte {
	d.at = d.Pos
	if d.tokensLeft == 0 {
		d.fail(errors.New("the frame's count of tokens ends inside a value"))
		return 0
	}
	d.tokensLeft--
	return d.byte()
}

func appendFrame(dst, tokens []byte, count int, rice bool) []byte {
	start := len(dst)
	var flags byte
	if rice {
		flags = flagRice
	}
	dst = append(append(dst, Magic...), version, flags)
	dst = binary.AppendUvarint(dst, uint64(count))
	if rice {
		dst = appendRice(dst, tokens)
	} else {
		dst = append(dst, tokens...)
	}
	return binary.LittleEndian.AppendUint32(dst, crc32.ChecksumIEEE(dst[start:]))
}

// Verify checks all of a file, dictionary or not.
func Verify(data []byte) error {
	_, err := scan(data, discard)
	return err
}
