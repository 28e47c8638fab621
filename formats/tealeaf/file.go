package tealeaf

import (
	"errors"
	"fmt"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Magic is how every file starts.
const Magic = "TLBX"

const (
	majorVersion = 2

	headerSize     = 64
	tableHeadSize  = 8 // each of the three tables starts with its size and a count
	indexEntrySize = 32

	headerCompress  = 1 << 0
	headerRootArray = 1 << 1

	sectionCompressed = 1 << 0
	sectionIsArray    = 1 << 1

	none      = 0xFFFF // in place of a schema or a type name
	maxUint32 = 1<<32 - 1
)

// file is everything but the data of the sections, checked.
type file struct {
	data      []byte
	minor     uint16
	rootArray bool
	strings   stringTable
	schemas   []Schema
	unions    []Union
	sections  []section
}

// section is an entry of the index.
type section struct {
	name               string
	offset             uint64
	size, inflatedSize uint32
	items              uint32
	schema             uint16
	code               Type
	flags              uint8
	// oneBitmap is set once a struct outside any table has proved to have one.
	oneBitmap bool
}

func open(data []byte) (*file, error) {
	f := &file{data: data}
	c := format.Cursor(data, 0)
	if string(c.Take(uint64(len(Magic)))) != Magic {
		c.FailAt(0, fmt.Errorf("the file does not start with %q", Magic))
	}
	if major := c.U16(); major != majorVersion {
		c.FailAt(c.Pos-2, fmt.Errorf("unsupported version %d", major))
	}
	f.minor = c.U16()
	f.rootArray = c.U32()&headerRootArray != 0
	c.U32() // reserved
	stringsAt, schemasAt, indexAt := readOffset(&c), readOffset(&c), readOffset(&c)
	readOffset(&c) // of the data, which the index repeats
	stringCount, schemaCount, sectionCount := c.U32(), c.U32(), c.U32()
	c.U32() // reserved
	if c.Err != nil {
		return nil, c.Err
	}

	c = tableAt(data, stringsAt)
	if f.strings.read(&c, stringCount); c.Err != nil {
		return nil, c.Err
	}
	c = tableAt(data, schemasAt)
	if f.schemas, f.unions = readSchemas(&c, &f.strings, schemaCount); c.Err != nil {
		return nil, c.Err
	}
	c = tableAt(data, indexAt)
	if f.readIndex(&c, sectionCount); c.Err != nil {
		return nil, c.Err
	}
	return f, nil
}

func readOffset(c *wire.Cursor) int {
	offset := c.U64()
	if offset > uint64(len(c.Data)) {
		c.FailAt(c.Pos-8, fmt.Errorf("offset %d is beyond the end of the file, at %d", offset, len(c.Data)))
	} else if offset < headerSize {
		c.FailAt(c.Pos-8, fmt.Errorf("offset %d is inside the header", offset))
	}
	return int(offset)
}

// tableAt returns a cursor that is confined to a table and stands after its size.
func tableAt(data []byte, offset int) wire.Cursor {
	c := format.Cursor(data[offset:], offset)
	if size := uint64(c.U32()); size < tableHeadSize || size > uint64(len(c.Data)) {
		c.FailAt(0, fmt.Errorf("a table claims %d bytes, with %d left in the file", size, len(c.Data)))
	} else {
		c.Data = c.Data[:size]
	}
	return c
}

// readCount reads the count of a table, which the header has stated too.
func readCount(c *wire.Cursor, stated uint32, what string) uint64 {
	count := c.U32()
	if count != stated {
		c.FailAt(c.Pos-4, fmt.Errorf("the header states %d %s, but their table %d", stated, what, count))
	}
	return uint64(count)
}

func (f *file) readIndex(c *wire.Cursor, stated uint32) {
	count := readCount(c, stated, "sections")
	if count > uint64(c.Left()/indexEntrySize) {
		c.FailAt(0, fmt.Errorf("%d sections cannot fit an index of %d bytes", count, len(c.Data)))
	}
	if c.Err != nil {
		return
	}
	f.sections = make([]section, count)
	size := uint64(len(f.data))
	var total uint64
	for i := 0; i < len(f.sections) && c.Err == nil; i++ {
		at, s := c.Pos, &f.sections[i]
		s.name, s.offset, s.size, s.inflatedSize = f.strings.next(c), c.U64(), c.U32(), c.U32()
		s.schema, s.code, s.flags, s.items = c.U16(), readType(c), c.U8(), c.U32()
		c.U32() // reserved
		switch total += uint64(s.size); {
		case s.offset > size || uint64(s.size) > size-s.offset:
			c.FailAt(at, fmt.Errorf("section %s ends beyond the end of the file, at %d", wire.Quote(s.name), size))
		case total > size:
			c.FailAt(at, errors.New("sections overlap: together they are larger than the file"))
		case s.schema != none && int(s.schema) >= len(f.schemas):
			c.FailAt(at, fmt.Errorf("schema index %d, but the table holds %d", s.schema, len(f.schemas)))
		}
	}
}

// Verify checks all of a file, dictionary or not.
func Verify(data []byte) error {
	_, err := openVerified(data)
	return err
}

// openVerified decodes every section without keeping it. Only a table says
// whether rows have one bitmap or two, so for a struct elsewhere both are tried.
func openVerified(data []byte) (*file, error) {
	f, err := open(data)
	if err != nil {
		return nil, err
	}
	d := f.decoder()
	for i := range f.sections {
		s := &f.sections[i]
		err := d.section(s, discard)
		if err != nil && d.guessed {
			if s.oneBitmap = true; d.section(s, discard) == nil {
				continue
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return f, nil
}
