package packr

import (
	"errors"
	"fmt"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// The bits of a column's kind.
const (
	kindConstant = 0x01 // one value for all rows
	kindRuns     = 0x04 // values, each with an optional repeat count
	kindNullable = 0x08 // a bitmap comes first
)

// maxColumns bounds the memory that the head of a batch can ask for.
const maxColumns = 1 << 16

// column is one field of a batch. Its runs stay folded until rows are emitted.
type column struct {
	name    string
	slot    int
	kind    byte
	present []byte // a clear bit makes its row null; nil if the column has no bitmap
	runs    []run
}

type run struct {
	value Value
	rows  uint64
}

// batch reads a table that is stored by column, and emits its rows as objects.
func (d *decoder) batch(depth int) {
	if d.inBatch { // its rows would have to be unfolded in memory
		d.fail(errors.New("a batch is inside a batch"))
		return
	}
	d.inBatch = true
	defer func() { d.inBatch = false }()

	start := d.at
	rows, width := d.varint(), d.varint()
	if width > maxColumns {
		d.fail(fmt.Errorf("%w: a batch has %d columns, more than %d", ErrLimit, width, maxColumns))
		return
	}
	if depth >= wire.MaxDepth {
		d.fail(wire.ErrTooDeep)
	}
	d.fail(d.budget.Values.Fits(rows * (1 + width)))
	d.summary.batches++

	var columns []column
	for i := uint64(0); i < width && d.Err == nil; i++ {
		var c column
		c.name, c.slot = d.field(d.token())
		c.kind = d.token()
		if k := c.kind &^ kindNullable; k != kindConstant && k != kindRuns {
			d.fail(fmt.Errorf("unsupported column kind 0x%02X", c.kind))
		}
		columns = append(columns, c)
	}
	for i := range columns {
		d.column(&columns[i], rows, depth+1)
	}

	d.at = start
	for row := uint64(0); row < rows && d.Err == nil; row++ {
		d.emit(event{value: Object(nil)})
		for i := range columns {
			d.replay(columns[i].name, columns[i].take(row))
		}
		d.emit(event{})
	}
}

func (d *decoder) column(c *column, rows uint64, depth int) {
	if c.kind&kindNullable != 0 && d.Err == nil {
		c.present = d.bytes((rows + 7) / 8)
	}
	// The cells are kept as values, because rows need them in another order.
	var cells builder
	outer := d.sink
	d.sink = cells.add
	defer func() { d.sink = outer }()
	cell := func() Value {
		cells.values = cells.values[:0]
		if d.value(d.token(), "", c.slot, depth); d.Err != nil {
			return Null{}
		}
		return cells.values[0]
	}

	if c.kind&kindConstant != 0 {
		c.runs = []run{{cell(), rows}}
		return
	}
	for rows > 0 && d.Err == nil {
		r := run{cell(), 1}
		if d.tokensLeft > 0 && d.peek() == tokRepeat { // past the last token lies the CRC
			d.token()
			r.rows += d.varint()
		}
		if r.rows > rows {
			d.fail(fmt.Errorf("a value repeats %d times, but its column has %d rows left", r.rows, rows))
			return
		}
		rows -= r.rows
		c.runs = append(c.runs, r)
	}
}

// take returns the value of the next row, whose number is given.
func (c *column) take(row uint64) Value {
	r := &c.runs[0]
	if r.rows--; r.rows == 0 {
		c.runs = c.runs[1:]
	}
	if c.present != nil && c.present[row/8]>>(row%8)&1 == 0 {
		return Null{}
	}
	return r.value
}

// replay emits a value that was decoded before.
func (d *decoder) replay(name string, v Value) {
	switch v := v.(type) {
	case Array:
		d.emit(event{name, Array(nil)})
		for _, element := range v {
			d.replay("", element)
		}
		d.emit(event{})
	case Object:
		d.emit(event{name, Object(nil)})
		for _, f := range v {
			d.replay(f.Name, f.Value)
		}
		d.emit(event{})
	default:
		d.emit(event{name, v})
	}
}
