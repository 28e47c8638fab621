package tealeaf

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// decoder turns sections into events. All of them draw on one budget.
type decoder struct {
	wire.Cursor
	file     *file
	sink     sink
	budget   *wire.Budget
	inflater wire.Inflater

	oneBitmap bool // rows have a null bitmap, but none for absent fields
	inTable   bool // a table has said so
	guessed   bool // a struct was read without that
}

func (f *file) decoder() *decoder { return &decoder{file: f, budget: wire.NewBudget(len(f.data))} }

// section checks a section and hands its value, under its name, to sink.
func (d *decoder) section(s *section, sink sink) error {
	d.sink, d.oneBitmap, d.inTable, d.guessed = sink, s.oneBitmap, false, false
	if err := d.load(s); err != nil {
		return format.At(int(s.offset), fmt.Errorf("section %s: %w", wire.Quote(s.name), err))
	}
	if isList := s.code == TypeArray || s.code == TypeMap || s.flags&sectionIsArray != 0; isList && s.items != 0 {
		if count := d.U32(); count != s.items {
			d.FailAt(0, fmt.Errorf("the index states %d items, but the section %d", s.items, count))
		}
		d.Pos = 0
	}
	// TeaLeaf's own tool writes a table without rows as an empty array with a schema.
	hasRows := s.code == TypeArray && s.schema != none && d.Left() > 4
	if s.flags&sectionIsArray != 0 && (s.code == TypeStruct || hasRows) {
		d.table(s.name)
	} else {
		d.value(s.code, s.name, 0)
	}
	if d.Left() > 0 {
		d.FailAt(d.Pos, fmt.Errorf("%d bytes follow the value of section %s", d.Left(), wire.Quote(s.name)))
	}
	return d.Err
}

// load points the cursor at the data of a section.
func (d *decoder) load(s *section) error {
	data := d.file.data[s.offset:][:s.size]
	if s.flags&sectionCompressed == 0 {
		d.Cursor = format.Cursor(data, int(s.offset))
		return nil
	}
	stated := uint64(s.inflatedSize)
	if err := d.budget.Inflated.Spend(stated); err != nil {
		return err
	}
	size, used, err := d.inflater.Measure(data, stated)
	switch {
	case err != nil:
		return err
	case size != stated:
		return fmt.Errorf("it does not decompress to the %d bytes that the index states", stated)
	case used != len(data):
		return errors.New("data follows its zlib stream")
	}
	inflated, err := d.inflater.Inflate(data, size)
	d.Cursor = format.InflatedCursor(inflated, int(s.offset))
	return err
}

// emit charges an event that starts at a position, and hands it on.
func (d *decoder) emit(at int, e event) {
	if e.step != stepClose {
		d.FailAt(at, d.budget.Value(len(e.name)+textSize(e.value)))
	}
	if d.Err == nil {
		d.FailAt(at, d.sink(e))
	}
}

// textSize returns the bytes that a value takes from the string table.
func textSize(v Value) int {
	switch v := v.(type) {
	case String:
		return len(v)
	case Number:
		return len(v)
	case Ref:
		return len(v)
	case Tagged:
		return len(v.Tag)
	}
	return 0
}

func (d *decoder) string() string { return d.file.strings.next(&d.Cursor) }

func (d *decoder) typedValue(name string, depth int) { d.value(readType(&d.Cursor), name, depth) }

func (d *decoder) value(t Type, name string, depth int) {
	at := d.Pos
	if t < TypeArray || t == TypeRef || t == TypeTimestamp {
		d.emit(at, event{stepScalar, name, d.scalar(t)})
		return
	}
	if depth++; depth > wire.MaxDepth {
		d.FailAt(at, wire.ErrTooDeep)
	}
	if d.Err != nil {
		return
	}
	switch t {
	case TypeArray, TypeTuple:
		d.emit(at, event{stepOpen, name, Array(nil)})
		d.elements(depth)
	case TypeObject:
		d.emit(at, event{stepOpen, name, Object(nil)})
		for n := d.U16(); n > 0 && d.Err == nil; n-- {
			d.typedValue(d.string(), depth)
		}
	case TypeMap:
		d.emit(at, event{stepOpen, name, Map(nil)})
		count := d.U32()
		d.checkCount(at, count, 2)
		for ; count > 0 && d.Err == nil; count-- {
			d.typedValue("", depth)
			d.typedValue("", depth)
		}
	case TypeTagged:
		d.emit(at, event{stepOpen, name, Tagged{Tag: d.string()}})
		d.typedValue("", depth)
	case TypeStruct:
		d.guessed = !d.inTable
		index, schema := d.schema()
		d.emit(at, event{stepOpen, name, Struct{Schema: index}})
		d.fields(schema, depth)
	}
	d.emit(at, event{step: stepClose})
}

// checkCount refuses at once a count that the data or the budget cannot meet.
func (d *decoder) checkCount(at int, count uint32, minBytes int) {
	if uint64(count)*uint64(minBytes) > uint64(d.Left()) {
		d.FailAt(at, fmt.Errorf("%d items cannot fit the %d bytes that are left", count, d.Left()))
	}
	d.FailAt(at, d.budget.Values.Fits(uint64(count)))
}

func (d *decoder) elements(depth int) {
	at := d.Pos
	count := d.U32()
	if count == 0 {
		return
	}
	t := Type(d.U8())
	if t != typeMixed && d.Err == nil {
		d.Pos--
		readType(&d.Cursor)
	}
	d.checkCount(at, count, min(int(t), 1)) // only nulls take no room
	for ; count > 0 && d.Err == nil; count-- {
		if t == typeMixed {
			d.typedValue("", depth)
		} else {
			d.value(t, "", depth)
		}
	}
}

func (d *decoder) schema() (int, *Schema) {
	at := d.Pos
	index := int(d.U16())
	if index >= len(d.file.schemas) {
		d.FailAt(at, fmt.Errorf("schema index %d, but the table holds %d", index, len(d.file.schemas)))
		return 0, &Schema{}
	}
	return index, &d.file.schemas[index]
}

func (d *decoder) table(name string) {
	count := d.U32()
	index, schema := d.schema()
	size, one := int(d.U16()), schema.bitmapSize()
	if size != one && size != 2*one {
		d.FailAt(d.Pos-2, fmt.Errorf("a bitmap of %d bytes does not suit %d fields", size, len(schema.Fields)))
	}
	d.inTable, d.oneBitmap = true, size == one
	d.checkCount(0, count, size)
	d.emit(0, event{stepOpen, name, Table{Schema: index}})
	row := event{step: stepOpen, value: Struct{Schema: index}}
	for ; count > 0 && d.Err == nil; count-- {
		at := d.Pos
		d.emit(at, row)
		d.fields(schema, 2)
		d.emit(at, event{step: stepClose})
	}
	d.emit(0, event{step: stepClose})
}

// fields reads the bitmaps and the values of a struct. A single bitmap does not
// tell null from absent: there a nullable field counts as absent, as it does for
// TeaLeaf's own tool.
func (d *decoder) fields(schema *Schema, depth int) {
	at := d.Pos
	nulls := d.Take(uint64(schema.bitmapSize()))
	absents := nulls
	if !d.oneBitmap {
		absents = d.Take(uint64(len(nulls)))
	}
	for i := 0; i < len(schema.Fields) && d.Err == nil; i++ {
		f, bit := &schema.Fields[i], byte(1)<<(i%8)
		switch {
		case absents[i/8]&bit != 0 && (f.Nullable || !d.oneBitmap):
			d.emit(at, event{step: stepAbsent})
		case nulls[i/8]&bit != 0:
			d.emit(at, event{stepScalar, f.Name, Null{}})
		default:
			d.value(f.storedAs(), f.Name, depth)
		}
	}
}

func (d *decoder) scalar(t Type) Value {
	switch at := d.Pos; t {
	case TypeBool:
		b := d.U8()
		if b > 1 {
			d.FailAt(at, fmt.Errorf("a boolean is %d", b))
		}
		return Bool(b == 1)
	case TypeInt8:
		return Int8(d.U8())
	case TypeInt16:
		return Int16(d.U16())
	case TypeInt32:
		return Int32(d.U32())
	case TypeInt64:
		return Int64(d.U64())
	case TypeUint8:
		return Uint8(d.U8())
	case TypeUint16:
		return Uint16(d.U16())
	case TypeUint32:
		return Uint32(d.U32())
	case TypeUint64:
		return Uint64(d.U64())
	case TypeFloat32:
		return Float32(math.Float32frombits(d.U32()))
	case TypeFloat64:
		return Float64(math.Float64frombits(d.U64()))
	case TypeString:
		return String(d.string())
	case TypeBytes:
		return Bytes(d.Take(d.Varint()))
	case TypeNumber:
		n := Number(d.string())
		d.FailAt(at, n.check())
		return n
	case TypeRef:
		return Ref(d.string())
	case TypeTimestamp:
		return Timestamp{UnixMilli: int64(d.U64()), OffsetMinutes: int16(d.U16())}
	}
	return Null{}
}

func (n Number) check() error {
	if strings.Trim(string(n), "0123456789+-.eE") != "" || !json.Valid([]byte(n)) {
		return fmt.Errorf("%s is not a JSON number", wire.Quote(string(n)))
	}
	return nil
}
