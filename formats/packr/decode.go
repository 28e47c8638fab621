package packr

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// decoder turns tokens into events.
type decoder struct {
	source
	sink       sink
	budget     *wire.Budget
	inflater   wire.Inflater
	summary    summary
	state      frameState
	tokensLeft uint64
	inBatch    bool
	at         int // where the current token starts
}

func (d *decoder) fail(err error) { d.FailAt(d.at, err) }

// emit charges an event to the budget and hands it on.
func (d *decoder) emit(e event) {
	if e.value != nil {
		text, _ := e.value.(String)
		d.fail(d.budget.Value(len(e.name) + len(text)))
	}
	if d.Err == nil {
		d.fail(d.sink(e))
	}
}

// value reads the value that starts with token. field is the slot of the nearest
// field around it, which its deltas refer to.
func (d *decoder) value(token byte, name string, field, depth int) {
	if token != tokArray && token != tokObject && token != tokBatch {
		d.emit(event{name, d.scalar(token, field)})
		return
	}
	if depth >= wire.MaxDepth {
		d.fail(wire.ErrTooDeep)
		return
	}
	switch token {
	case tokArray:
		d.emit(event{name, Array(nil)})
		d.elements(field, depth+1)
	case tokObject:
		d.emit(event{name, Object(nil)})
		for t := d.token(); t != tokObjectEnd && d.Err == nil; t = d.token() {
			name, slot := d.field(t)
			d.value(d.token(), name, slot, depth+1)
		}
	case tokBatch:
		d.emit(event{name, Array(nil)})
		d.batch(depth + 1)
	}
	d.emit(event{})
}

func (d *decoder) elements(field, depth int) {
	count := d.varint()
	if count > d.tokensLeft {
		d.fail(fmt.Errorf("an array claims %d elements, but the frame has %d tokens left", count, d.tokensLeft))
	}
	for i := uint64(0); i < count && d.Err == nil; i++ {
		d.value(d.token(), "", field, depth)
	}
	if d.token() != tokArrayEnd {
		d.fail(fmt.Errorf("an array does not end after its %d elements", count))
	}
}

func (d *decoder) field(token byte) (name string, slot int) {
	switch {
	case token < tokString:
		return d.reference(&d.state.fields, token), int(token)
	case token == tokNewField:
		name = d.text()
		slot, _ = d.state.putField(name)
		return name, slot
	}
	d.fail(fmt.Errorf("found token 0x%02X where a field name should be", token))
	return "", noSlot
}

func (d *decoder) reference(t *table, token byte) string {
	text, ok := t.get(int(token % tableSize))
	if !ok {
		d.fail(fmt.Errorf("token 0x%02X refers to an empty slot", token))
	}
	return text
}

func (d *decoder) text() string {
	b := d.bytes(d.varint())
	if !utf8.Valid(b) {
		d.fail(wire.ErrUTF8)
	}
	return string(b)
}

func (d *decoder) scalar(token byte, field int) Value {
	var mac MAC
	switch {
	case token == tokNull:
		return Null{}
	case token == tokTrue || token == tokFalse:
		return Bool(token == tokTrue)
	case token == tokNewString:
		text := d.text()
		d.state.strings.put(text)
		return String(text)
	case token == tokNewMAC:
		copy(mac[:], d.bytes(uint64(len(mac))))
		d.state.macs.put(string(mac[:]))
		return mac
	case tokString <= token && token < tokMAC:
		return String(d.reference(&d.state.strings, token))
	case tokMAC <= token && token < tokInt:
		copy(mac[:], d.reference(&d.state.macs, token))
		return mac
	case tokInt <= token && token <= tokDeltaLarge:
		v := d.number(token, field)
		d.state.setBase(field, v)
		return v
	case token > tokObjectEnd:
		d.fail(fmt.Errorf("reserved token 0x%02X", token))
	default:
		d.fail(fmt.Errorf("found token 0x%02X where a value should be", token))
	}
	return Null{}
}

func (d *decoder) number(token byte, field int) Value {
	switch token {
	case tokInt:
		return Int(wire.Unzigzag(d.varint()))
	case tokFixed16:
		return Fixed16(d.uint16())
	case tokFixed32:
		return Fixed32(uint32(d.uint16()) | uint32(d.uint16())<<16)
	case tokDeltaLarge:
		return d.addDelta(field, wire.Unzigzag(d.varint()))
	}
	return d.addDelta(field, int64(token)-tokDeltaZero)
}

func (d *decoder) uint16() uint16 { return uint16(d.byte()) | uint16(d.byte())<<8 }

// addDelta adds whole units to the last number of a field.
func (d *decoder) addDelta(field int, delta int64) Value {
	var base Value
	if field != noSlot {
		base = d.state.bases[field]
	}
	var sum float64
	switch base := base.(type) {
	case Int:
		if next := base + Int(delta); next < base == (delta < 0) {
			return next
		}
		d.fail(errors.New("a delta overflows 64 bits"))
	case Fixed16:
		sum = base.Float() + float64(delta)
	case Fixed32:
		sum = base.Float() + float64(delta)
	default:
		d.fail(errors.New("a delta has no earlier number in its field"))
	}
	v, err := Fixed(sum)
	if err != nil {
		d.fail(errors.New("a delta overflows a fixed-point number"))
		return Null{}
	}
	return v
}
