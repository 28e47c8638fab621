package tealeaf

import (
	"errors"
	"fmt"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Schema defines a struct, or a variant of a union.
type Schema struct {
	Name   string
	Fields []Field
}

// Field is a field of a Schema.
type Field struct {
	Name     string
	Type     Type
	Nullable bool
	IsArray  bool
	// TypeName names the schema of a TypeStruct or the union of a TypeTagged.
	// A TypeStruct without one holds an Object.
	TypeName string
}

// Union lists the variants that a Tagged value may be. It is documentation:
// such values carry their own types, and are not checked against it.
type Union struct {
	Name     string
	Variants []Schema
}

const (
	fieldNullable = 1 << 0
	fieldIsArray  = 1 << 1

	// definitionSize is that of a field, and of the head of a schema or union.
	definitionSize = 8
)

// storedAs returns the type in which a row holds the field.
func (f Field) storedAs() Type {
	switch {
	case f.IsArray || f.Type == TypeTuple:
		return TypeArray
	case f.Type == TypeStruct && f.TypeName == "":
		return TypeObject
	}
	return f.Type
}

// bitmapSize returns the bytes of one bitmap, with a bit for each field.
func (s *Schema) bitmapSize() int { return (len(s.Fields) + 7) / 8 }

type schemaReader struct {
	*wire.Cursor
	strings *stringTable
	// budget is how many more definitions the table can hold. Offsets that share
	// a definition run out of it, and so cannot multiply a large one.
	budget int
}

func readSchemas(c *wire.Cursor, strings *stringTable, stated uint32) (schemas []Schema, unions []Union) {
	r := schemaReader{c, strings, c.Left() / definitionSize}
	at := c.Pos
	schemaCount, unionCount := c.U16(), c.U16()
	if uint32(schemaCount) != stated {
		c.FailAt(at, fmt.Errorf("the header states %d schemas, but their table %d", stated, schemaCount))
	}
	r.each(schemaCount, func() { schemas = append(schemas, r.schema()) })
	r.each(unionCount, func() {
		name, count := r.head()
		u := Union{Name: name}
		for i := 0; i < count && c.Err == nil; i++ {
			u.Variants = append(u.Variants, r.schema())
		}
		unions = append(unions, u)
	})
	return schemas, unions
}

// each reads a list of offsets, calls read at each, and ends after the furthest.
func (r *schemaReader) each(count uint16, read func()) {
	at := r.Pos
	offsets := r.Take(4 * uint64(count))
	first, end := r.Pos, r.Pos
	for i := 0; i < len(offsets) && r.Err == nil; i += 4 {
		offset := le.Uint32(offsets[i:])
		if uint64(offset) > uint64(len(r.Data)-first) {
			r.FailAt(at+i, errors.New("a definition starts beyond the schema table"))
			return
		}
		r.Pos = first + int(offset)
		read()
		end = max(end, r.Pos)
	}
	r.Pos = end
}

func (r *schemaReader) claim() {
	if r.budget--; r.budget < 0 {
		r.FailAt(r.Pos, errors.New("more definitions than the schema table has room for"))
	}
}

func (r *schemaReader) head() (name string, count int) {
	r.claim()
	name, count = r.strings.next(r.Cursor), int(r.U16())
	r.U16() // reserved
	return name, count
}

func (r *schemaReader) schema() Schema {
	name, count := r.head()
	s := Schema{Name: name}
	for i := 0; i < count && r.Err == nil; i++ {
		r.claim()
		f := Field{Name: r.strings.next(r.Cursor), Type: readType(r.Cursor)}
		flags, extra := r.U8(), r.U16()
		f.Nullable, f.IsArray = flags&fieldNullable != 0, flags&fieldIsArray != 0
		if extra != none {
			f.TypeName = r.strings.get(r.Cursor, r.Pos-2, uint32(extra))
		}
		s.Fields = append(s.Fields, f)
	}
	return s
}

func readType(c *wire.Cursor) Type {
	t := Type(c.U8())
	if !t.valid() {
		c.FailAt(c.Pos-1, fmt.Errorf("unknown type code 0x%02X", uint8(t)))
	}
	return t
}

// schemaTable encodes the definitions. It must be the first to use the pool,
// because a type name needs an index that fits two bytes.
func (e *encoder) schemaTable(unions []Union) []byte {
	all := e.schemas[:len(e.schemas):len(e.schemas)]
	for _, u := range unions {
		all = append(all, u.Variants...)
	}
	for _, s := range all {
		for _, f := range s.Fields {
			if f.TypeName != "" && e.strings.index(f.TypeName) >= none {
				e.fail(errors.New("too many type names"))
			}
		}
	}

	b := make([]byte, 4) // the size
	b = e.count16(b, len(e.schemas), "schemas")
	b = e.count16(b, len(unions), "unions")
	var definitions []byte
	for _, s := range e.schemas {
		b = le.AppendUint32(b, uint32(len(definitions)))
		definitions = e.appendSchema(definitions, s)
	}
	b, definitions = append(b, definitions...), nil
	for _, u := range unions {
		b = le.AppendUint32(b, uint32(len(definitions)))
		definitions = e.appendHead(definitions, u.Name, len(u.Variants))
		for _, v := range u.Variants {
			definitions = e.appendSchema(definitions, v)
		}
	}
	b = append(b, definitions...)
	le.PutUint32(b, uint32(len(b)))
	return b
}

func (e *encoder) appendHead(b []byte, name string, count int) []byte {
	b = e.count16(e.strings.append(b, name), count, "fields or variants")
	return le.AppendUint16(b, 0)
}

func (e *encoder) appendSchema(b []byte, s Schema) []byte {
	for _, f := range s.Fields { // TeaLeaf's own tool numbers these before the schema's name
		e.strings.index(f.Name)
	}
	b = e.appendHead(b, s.Name, len(s.Fields))
	for _, f := range s.Fields {
		if !f.Type.valid() {
			e.fail(fmt.Errorf("field %s has the unknown type code 0x%02X", wire.Quote(f.Name), uint8(f.Type)))
		}
		extra := uint16(none)
		if f.TypeName != "" {
			extra = uint16(e.strings.index(f.TypeName))
		}
		b = append(e.strings.append(b, f.Name), byte(f.Type), flag(f.Nullable, fieldNullable)|flag(f.IsArray, fieldIsArray))
		b = le.AppendUint16(b, extra)
	}
	return b
}

func flag(set bool, bit byte) byte {
	if set {
		return bit
	}
	return 0
}
