package tealeaf

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// A section is compressed if it has more than minCompressed bytes and that
// brings it under nine tenths of its size.
const minCompressed = 64

// Encode writes a document, with two bitmaps to a struct. Nothing is written
// unless all can be.
func Encode(w io.Writer, doc *Document) error {
	out := newWriter(doc.Schemas, doc.Unions, newStringPool(0, 0))
	for _, m := range doc.Sections {
		if out.addValue(m.Name, m.Value); out.err != nil {
			return format.Wrap(fmt.Errorf("section %s: %w", wire.Quote(m.Name), out.err))
		}
	}
	parts, err := out.finish(doc.RootArray)
	if err != nil {
		return format.Wrap(err)
	}
	data := bytes.Join(parts, nil)
	if err := Verify(data); err != nil {
		return fmt.Errorf("the document could not be read back: %w", err)
	}
	_, err = w.Write(data)
	return format.Wrap(err)
}

// writer assembles a file. The string table comes first but is complete last,
// so everything is held until finish.
type writer struct {
	encoder
	schemaBytes []byte
	sections    []section // with offsets into data
	data        bytes.Buffer
	zlib        *zlib.Writer
}

func newWriter(schemas []Schema, unions []Union, strings stringPool) *writer {
	w := &writer{encoder: encoder{schemas: schemas, strings: strings}}
	w.schemaBytes = w.schemaTable(unions)
	return w
}

func (w *writer) addValue(name string, v Value) {
	w.strings.index(name)
	if t, ok := v.(Table); ok {
		data := w.appendTableHead(nil, len(t.Rows), t.Schema)
		for _, row := range t.Rows {
			data = w.appendFields(data, w.schema(t.Schema), row, 1)
		}
		w.add(tableSection(name, len(t.Rows), t.Schema), data)
		return
	}
	s := section{name: name, code: w.codeOf(v), schema: none}
	switch v := v.(type) {
	case Array:
		s.flags, s.items = sectionIsArray, uint32(len(v))
	case Map:
		s.items = uint32(len(v))
	}
	w.add(s, w.appendValue(nil, v, 0))
}

func tableSection(name string, rows, schema int) section {
	return section{name: name, code: TypeStruct, flags: sectionIsArray, schema: uint16(schema), items: uint32(rows)}
}

// add stores the data of a section, compressed if that pays.
func (w *writer) add(s section, data []byte) {
	if uint64(len(data)) > maxUint32 {
		w.fail(errors.New("a section exceeds the 4 GiB that the format holds"))
		return
	}
	start := w.data.Len()
	if len(data) > minCompressed {
		if w.zlib == nil {
			w.zlib = zlib.NewWriter(&w.data)
		}
		w.zlib.Reset(&w.data)
		_, err := w.zlib.Write(data)
		w.fail(errors.Join(err, w.zlib.Close()))
		if w.data.Len()-start < len(data)*9/10 {
			s.flags |= sectionCompressed
		}
	}
	if s.flags&sectionCompressed == 0 {
		w.data.Truncate(start)
		w.data.Write(data)
	}
	s.offset, s.size, s.inflatedSize = uint64(start), uint32(w.data.Len()-start), uint32(len(data))
	w.sections = append(w.sections, s)
}

// finish returns the file, in parts.
func (w *writer) finish(rootArray bool) ([][]byte, error) {
	if w.fail(w.strings.err); w.err != nil {
		return nil, w.err
	}
	stringHead := w.strings.head()
	schemasAt := headerSize + len(stringHead) + len(w.strings.text)
	indexAt := schemasAt + len(w.schemaBytes)
	dataAt := indexAt + tableHeadSize + indexEntrySize*len(w.sections)

	header := le.AppendUint16(le.AppendUint16([]byte(Magic), majorVersion), 0)
	header = le.AppendUint32(header, uint32(headerCompress|flag(rootArray, headerRootArray)))
	header = le.AppendUint32(header, 0)
	for _, offset := range []int{headerSize, schemasAt, indexAt, dataAt} {
		header = le.AppendUint64(header, uint64(offset))
	}
	for _, count := range []int{w.strings.len(), len(w.schemas), len(w.sections), 0} {
		header = le.AppendUint32(header, uint32(count))
	}

	index := le.AppendUint32(le.AppendUint32(nil, uint32(dataAt-indexAt)), uint32(len(w.sections)))
	for _, s := range w.sections {
		index = le.AppendUint64(w.strings.append(index, s.name), uint64(dataAt)+s.offset)
		index = le.AppendUint32(le.AppendUint32(index, s.size), s.inflatedSize)
		index = append(le.AppendUint16(index, s.schema), byte(s.code), s.flags)
		index = le.AppendUint32(le.AppendUint32(index, s.items), 0)
	}
	parts := [][]byte{header, stringHead, w.strings.text, w.schemaBytes, index, w.data.Bytes()}
	return parts, wire.CheckReadable(dataAt+w.data.Len(), w.strings.charged)
}
