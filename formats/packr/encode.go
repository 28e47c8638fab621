package packr

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// frameTarget is the size of the tokens at which a frame is closed.
const frameTarget = 32 << 10

// Options are the choices in writing. The zero value writes what PACKR's own
// tool writes.
type Options struct {
	// Rice codes the frames. PACKR's own tool cannot read them.
	Rice bool
	// Deltas stores an integer as its difference from the last in its field.
	Deltas bool
}

// Encode writes values one after another. Nothing is written unless all can be.
func Encode(w io.Writer, values []Value, opts Options) error {
	e := newEncoder(opts)
	for i, v := range values {
		if err := e.value(v, noSlot, 0); err != nil {
			return format.Wrap(fmt.Errorf("value %d: %w", i, err))
		}
		e.endValue()
	}
	e.finish()
	if err := Verify(e.out); err != nil {
		return fmt.Errorf("the values could not be read back: %w", err)
	}
	_, err := w.Write(e.out)
	return format.Wrap(err)
}

type encoder struct {
	Options
	state  frameState
	tokens []byte // of the open frame
	count  int    // of those tokens
	frames int    // closed so far
	out    []byte // closed frames that are not written yet
}

func newEncoder(opts Options) *encoder {
	e := &encoder{Options: opts}
	e.state.reset()
	return e
}

// endValue follows each top-level value, since only there can a frame end.
func (e *encoder) endValue() {
	if len(e.tokens) >= frameTarget {
		e.closeFrame()
	}
}

func (e *encoder) finish() {
	if e.count > 0 || e.frames == 0 {
		e.closeFrame()
	}
}

func (e *encoder) closeFrame() {
	e.out = appendFrame(e.out, e.tokens, e.count, e.Rice)
	e.tokens, e.count = e.tokens[:0], 0
	e.frames++
	e.state.reset()
}

func (e *encoder) token(t byte) {
	e.tokens = append(e.tokens, t)
	e.count++
}

func (e *encoder) tokenWith(t byte, n uint64) {
	e.token(t)
	e.tokens = binary.AppendUvarint(e.tokens, n)
}

func (e *encoder) literal(t byte, text string) {
	e.tokenWith(t, uint64(len(text)))
	e.tokens = append(e.tokens, text...)
}

func (e *encoder) field(name string) (slot int) {
	slot, present := e.state.putField(name)
	if present {
		e.token(tokField + byte(slot))
	} else {
		e.literal(tokNewField, name)
	}
	return slot
}

// string refers to an earlier string in the first frame only. PACKR's own reader
// keeps its tables from frame to frame, so later it would find the wrong text.
func (e *encoder) string(text string) {
	if e.frames == 0 {
		if slot, present := e.state.strings.put(text); present {
			e.token(tokString + byte(slot))
			return
		}
	}
	e.literal(tokNewString, text)
}

func (e *encoder) mac(m MAC) {
	if e.frames == 0 { // as for strings
		if slot, present := e.state.macs.put(string(m[:])); present {
			e.token(tokMAC + byte(slot))
			return
		}
	}
	e.token(tokNewMAC)
	e.tokens = append(e.tokens, m[:]...)
}

func fitsInt32(n Int) bool { return math.MinInt32 <= n && n <= math.MaxInt32 }

func (e *encoder) int(n Int, field int) {
	base, useDelta := Int(0), false
	if e.Deltas && field != noSlot {
		base, useDelta = e.state.bases[field].(Int)
	}
	switch delta := n - base; {
	case !useDelta || !fitsInt32(delta):
		e.tokenWith(tokInt, wire.Zigzag(int64(n)))
	case minSmallDelta <= delta && delta <= maxSmallDelta:
		e.token(byte(tokDeltaZero + delta))
	default:
		e.tokenWith(tokDeltaLarge, wire.Zigzag(int64(delta)))
	}
}

// value writes v, and keeps the bases of deltas just as the decoder will.
func (e *encoder) value(v Value, field, depth int) error {
	switch t := v.(type) {
	case Null:
		e.token(tokNull)
	case Bool:
		if t {
			e.token(tokTrue)
		} else {
			e.token(tokFalse)
		}
	case Int:
		if !fitsInt32(t) {
			return fmt.Errorf("%d does not fit 32 bits", t)
		}
		e.int(t, field)
		e.state.setBase(field, v)
	case Fixed16:
		e.token(tokFixed16)
		e.tokens = binary.LittleEndian.AppendUint16(e.tokens, uint16(t))
		e.state.setBase(field, v)
	case Fixed32:
		e.token(tokFixed32)
		e.tokens = binary.LittleEndian.AppendUint32(e.tokens, uint32(t))
		e.state.setBase(field, v)
	case String:
		if !utf8.ValidString(string(t)) {
			return fmt.Errorf("%s: %w", wire.Quote(string(t)), wire.ErrUTF8)
		}
		e.string(string(t))
	case MAC:
		e.mac(t)
	case Array:
		return e.array(t, field, depth+1)
	case Object:
		return e.object(t, depth+1)
	default:
		return fmt.Errorf("unsupported value %T", v)
	}
	return nil
}

func (e *encoder) array(a Array, field, depth int) error {
	if depth > wire.MaxDepth {
		return wire.ErrTooDeep
	}
	e.tokenWith(tokArray, uint64(len(a)))
	for _, element := range a {
		if err := e.value(element, field, depth); err != nil {
			return err
		}
	}
	e.token(tokArrayEnd)
	return nil
}

func (e *encoder) object(o Object, depth int) error {
	if depth > wire.MaxDepth {
		return wire.ErrTooDeep
	}
	e.token(tokObject)
	for _, f := range o {
		if strings.ContainsFunc(f.Name, func(r rune) bool { return r > unicode.MaxASCII }) {
			return fmt.Errorf("the field name %s is not ASCII", wire.Quote(f.Name))
		}
		if err := e.value(f.Value, e.field(f.Name), depth); err != nil {
			return err
		}
	}
	e.token(tokObjectEnd)
	return nil
}
