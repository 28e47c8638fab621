// Package triepack reads and writes TriePack (.trp): a bit-packed prefix trie
// from byte strings to typed values, with a CRC.
//
// Encode, Decode and File handle any file. ReadDictionary and WriteDictionary
// handle those whose values are strings, with null for a word marker.
package triepack

import (
	"errors"
	"fmt"
	"math"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Value is one of Null, Bool, Int, Uint, Float32, Float64, String and Blob.
type Value interface{ tag() uint64 }

// The types of Value.
type (
	// Null is the value of a key that has none.
	Null struct{}
	// Bool takes one bit.
	Bool bool
	// Int is stored as a zigzag varint.
	Int int64
	// Uint is stored as a varint.
	Uint uint64
	// Float32 is an IEEE 754 binary32.
	Float32 float32
	// Float64 is an IEEE 754 binary64.
	Float64 float64
	// String is UTF-8 text.
	String string
	// Blob is any bytes.
	Blob []byte
)

// Item is a key, which may be any bytes, and its value.
type Item struct {
	Key   string
	Value Value
}

const (
	tagNull = iota
	tagBool
	tagInt
	tagUint
	tagFloat32
	tagFloat64
	tagString
	tagBlob

	tagBits = 4
)

func (Null) tag() uint64    { return tagNull }
func (Bool) tag() uint64    { return tagBool }
func (Int) tag() uint64     { return tagInt }
func (Uint) tag() uint64    { return tagUint }
func (Float32) tag() uint64 { return tagFloat32 }
func (Float64) tag() uint64 { return tagFloat64 }
func (String) tag() uint64  { return tagString }
func (Blob) tag() uint64    { return tagBlob }

// slot is a value as stored. Reading one allocates nothing.
type slot struct {
	pos    uint64 // in bits
	tag    uint64
	number uint64
	bytes  []byte // borrowed from the file
}

func (r *bitReader) slot() slot {
	s := slot{pos: r.pos}
	switch s.tag = r.bits(tagBits); s.tag {
	case tagNull:
	case tagBool:
		s.number = r.bits(1)
	case tagInt, tagUint:
		s.number = r.varint()
	case tagFloat32:
		s.number = r.bits(32)
	case tagFloat64:
		s.number = r.bits(32)<<32 | r.bits(32)
	case tagString, tagBlob:
		s.bytes = r.aligned(r.varint())
		if s.tag == tagString && !utf8.Valid(s.bytes) {
			r.failAt(s.pos, wire.ErrUTF8)
		}
	default:
		r.failAt(s.pos, fmt.Errorf("reserved value type %d", s.tag))
	}
	return s
}

func (s slot) value() Value {
	switch s.tag {
	case tagBool:
		return Bool(s.number == 1)
	case tagInt:
		return Int(wire.Unzigzag(s.number))
	case tagUint:
		return Uint(s.number)
	case tagFloat32:
		return Float32(math.Float32frombits(uint32(s.number)))
	case tagFloat64:
		return Float64(math.Float64frombits(s.number))
	case tagString:
		return String(s.bytes)
	case tagBlob:
		return append(Blob{}, s.bytes...)
	}
	return Null{}
}

func writeValue(w *wire.BitWriter, v Value) error {
	if v == nil {
		return errors.New("nil value")
	}
	w.Bits(v.tag(), tagBits)
	switch v := v.(type) {
	case Null:
	case Bool:
		var bit uint64
		if v {
			bit = 1
		}
		w.Bits(bit, 1)
	case Int:
		w.Varint(wire.Zigzag(int64(v)))
	case Uint:
		w.Varint(uint64(v))
	case Float32:
		w.Bits(uint64(math.Float32bits(float32(v))), 32)
	case Float64:
		bits := math.Float64bits(float64(v))
		w.Bits(bits>>32, 32)
		w.Bits(bits&math.MaxUint32, 32)
	case String:
		if !utf8.ValidString(string(v)) {
			return wire.ErrUTF8
		}
		w.Varint(uint64(len(v)))
		w.Aligned(string(v))
	case Blob:
		w.Varint(uint64(len(v)))
		w.Aligned(string(v))
	default:
		return fmt.Errorf("unsupported value %T", v)
	}
	return nil
}
