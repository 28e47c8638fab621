package tealeaf

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// encoder encodes values and collects their strings. It keeps the first error.
type encoder struct {
	schemas []Schema
	strings stringPool
	err     error
}

func (e *encoder) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}

func (e *encoder) count16(b []byte, n int, what string) []byte {
	if n > math.MaxUint16 {
		e.fail(fmt.Errorf("%d %s are more than the 65,535 that the format holds", n, what))
	}
	return le.AppendUint16(b, uint16(n))
}

// codeOf returns the type of v, which must not be nil.
func (e *encoder) codeOf(v Value) Type {
	if v == nil {
		e.fail(errors.New("nil value"))
		return TypeNull
	}
	return v.code()
}

func (e *encoder) appendTyped(b []byte, v Value, depth int) []byte {
	return e.appendValue(append(b, byte(e.codeOf(v))), v, depth)
}

func (e *encoder) appendValue(b []byte, v Value, depth int) []byte {
	if depth > wire.MaxDepth {
		e.fail(wire.ErrTooDeep)
	}
	if e.err != nil {
		return b
	}
	switch v := v.(type) {
	case Array:
		return e.appendArray(b, v, false, depth)
	case Object:
		b = e.count16(b, len(v), "members of an object")
		for _, m := range v {
			b = e.appendTyped(e.strings.append(b, m.Name), m.Value, depth+1)
		}
		return b
	case Map:
		b = le.AppendUint32(b, uint32(len(v)))
		for _, p := range v {
			b = e.appendTyped(e.appendTyped(b, p.Key, depth+1), p.Value, depth+1)
		}
		return b
	case Tagged:
		return e.appendTyped(e.strings.append(b, v.Tag), v.Value, depth+1)
	case Struct:
		return e.appendFields(le.AppendUint16(b, uint16(v.Schema)), e.schema(v.Schema), v.Fields, depth)
	case Table:
		e.fail(errors.New("only a section can be a table"))
		return b
	}
	return e.appendScalar(b, v)
}

// appendArray states the type of the elements once where the format does so: for
// Int32, for String, and for any type in a field of a struct.
func (e *encoder) appendArray(b []byte, a Array, isField bool, depth int) []byte {
	b = le.AppendUint32(b, uint32(len(a)))
	if len(a) == 0 {
		return b
	}
	t := e.codeOf(a[0])
	packed := isField || t == TypeInt32 || t == TypeString
	if !packed || slices.ContainsFunc(a, func(v Value) bool { return e.codeOf(v) != t }) {
		t = typeMixed
	}
	b = append(b, byte(t))
	for _, v := range a {
		if t == typeMixed {
			b = e.appendTyped(b, v, depth+1)
		} else {
			b = e.appendValue(b, v, depth+1)
		}
	}
	return b
}

func (e *encoder) schema(index int) *Schema {
	if index < 0 || index >= len(e.schemas) {
		e.fail(fmt.Errorf("schema index %d, but the document has %d", index, len(e.schemas)))
		return &Schema{}
	}
	return &e.schemas[index]
}

func (e *encoder) appendTableHead(b []byte, rows, schema int) []byte {
	b = le.AppendUint16(le.AppendUint32(b, uint32(rows)), uint16(schema))
	return le.AppendUint16(b, uint16(2*e.schema(schema).bitmapSize()))
}

// appendFields writes the bitmap of nulls, that of absent fields, and the rest.
func (e *encoder) appendFields(b []byte, schema *Schema, values []Value, depth int) []byte {
	if len(values) != len(schema.Fields) {
		e.fail(fmt.Errorf("%d values for the %d fields of %s", len(values), len(schema.Fields), wire.Quote(schema.Name)))
		return b
	}
	nulls, size := len(b), schema.bitmapSize()
	b = append(b, make([]byte, 2*size)...)
	for i, v := range values {
		f, bit := &schema.Fields[i], byte(1)<<(i%8)
		switch array, isArray := v.(Array); {
		case v == nil:
			b[nulls+size+i/8] |= bit
		case v.code() == TypeNull:
			b[nulls+i/8] |= bit
		case v.code() != f.storedAs():
			e.fail(fmt.Errorf("field %s has type 0x%02X, but its value is a %T", wire.Quote(f.Name), uint8(f.storedAs()), v))
		case isArray:
			b = e.appendArray(b, array, true, depth+1)
		default:
			b = e.appendValue(b, v, depth+1)
		}
	}
	return b
}

func (e *encoder) appendScalar(b []byte, v Value) []byte {
	switch v := v.(type) {
	case Null:
		return b
	case Bool:
		return append(b, flag(bool(v), 1))
	case Int8:
		return append(b, byte(v))
	case Int16:
		return le.AppendUint16(b, uint16(v))
	case Int32:
		return le.AppendUint32(b, uint32(v))
	case Int64:
		return le.AppendUint64(b, uint64(v))
	case Uint8:
		return append(b, byte(v))
	case Uint16:
		return le.AppendUint16(b, uint16(v))
	case Uint32:
		return le.AppendUint32(b, uint32(v))
	case Uint64:
		return le.AppendUint64(b, uint64(v))
	case Float32:
		return le.AppendUint32(b, math.Float32bits(float32(v)))
	case Float64:
		return le.AppendUint64(b, math.Float64bits(float64(v)))
	case String:
		return e.strings.append(b, string(v))
	case Bytes:
		return append(binary.AppendUvarint(b, uint64(len(v))), v...)
	case Number:
		e.fail(v.check())
		return e.strings.append(b, string(v))
	case Ref:
		return e.strings.append(b, string(v))
	case Timestamp:
		return le.AppendUint16(le.AppendUint64(b, uint64(v.UnixMilli)), uint16(v.OffsetMinutes))
	}
	e.fail(fmt.Errorf("unsupported value %T", v))
	return b
}
