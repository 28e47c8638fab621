package tealeaf

import (
	"encoding/hex"
	"fmt"
	"io"
	"strconv"

	"github.com/jpserve/jpserve/formats/internal/jsonout"
	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Dump writes any valid file as JSON: an object of its sections, or the array
// that it was made from. A Map is an array of pairs, a Ref is {"$ref": name},
// a Tagged is {"$tag": tag, "$value": value}, Bytes are "0x" and hexadecimal, and
// a Timestamp follows RFC 3339. It writes nothing for an invalid file.
func Dump(w io.Writer, data []byte) error {
	f, err := openVerified(data)
	if err != nil {
		return err
	}
	d := dumper{Writer: jsonout.New(w)}
	bare := f.rootArray && len(f.sections) == 1 && (f.sections[0].code == TypeArray || f.sections[0].flags&sectionIsArray != 0)
	if !f.rootArray {
		d.Object()
	} else if !bare {
		d.Array()
	}
	if err := f.scan(d.add); err != nil {
		return err
	}
	if !bare {
		d.End()
	}
	return d.Close()
}

// dumper is the sink that writes JSON.
type dumper struct {
	*jsonout.Writer
	open []dumpLevel
}

type dumpLevel struct {
	code  Type
	items int
}

func (d *dumper) add(e event) error {
	switch e.step {
	case stepScalar:
		d.beforeValue(e.name)
		d.scalar(e.value)
		d.afterValue()
	case stepOpen:
		d.beforeValue(e.name)
		d.begin(e.value)
		d.open = append(d.open, dumpLevel{code: e.value.code()})
	case stepClose:
		d.End()
		d.open = d.open[:len(d.open)-1]
		d.afterValue()
	case stepAbsent:
	}
	return nil
}

func (d *dumper) beforeValue(name string) {
	var parent dumpLevel
	if len(d.open) > 0 {
		parent = d.open[len(d.open)-1]
	}
	switch {
	case parent.code == TypeMap && parent.items%2 == 0:
		d.Array()
	case parent.code == TypeTagged:
		d.Key("$value")
	case d.InObject():
		d.Key(name)
	}
}

func (d *dumper) afterValue() {
	if len(d.open) == 0 {
		return
	}
	parent := &d.open[len(d.open)-1]
	if parent.items++; parent.code == TypeMap && parent.items%2 == 0 {
		d.End()
	}
}

func (d *dumper) begin(container Value) {
	switch c := container.(type) {
	case Object, Struct:
		d.Object()
	case Tagged:
		d.Object()
		d.Key("$tag")
		d.String(c.Tag)
	default:
		d.Array()
	}
}

func (d *dumper) scalar(v Value) {
	switch v := v.(type) {
	case Null:
		d.Null()
	case Bool:
		d.Bool(bool(v))
	case Int8, Int16, Int32, Int64, Uint8, Uint16, Uint32, Uint64, Number:
		d.Literal(fmt.Sprint(v))
	case Float32:
		d.Float(float64(v))
	case Float64:
		d.Float(float64(v))
	case String:
		d.String(string(v))
	case Bytes:
		d.String("0x" + hex.EncodeToString(v))
	case Ref:
		d.Object()
		d.Key("$ref")
		d.String(string(v))
		d.End()
	case Timestamp:
		layout := "2006-01-02T15:04:05.000Z07:00"
		if v.UnixMilli%1000 == 0 {
			layout = "2006-01-02T15:04:05Z07:00"
		}
		d.String(v.Time().Format(layout))
	}
}

// Property is a Name and a Value, one line of a description.
type Property = wire.Property

// Describe checks a file and lists facts about it for people to read.
func Describe(data []byte) ([]Property, error) {
	f, err := openVerified(data)
	if err != nil {
		return nil, err
	}
	compressed := 0
	for _, s := range f.sections {
		compressed += int(s.flags & sectionCompressed)
	}
	return []Property{
		{Name: "version", Value: fmt.Sprintf("%d.%d", majorVersion, f.minor)},
		{Name: "strings", Value: strconv.Itoa(f.strings.len())},
		{Name: "schemas", Value: strconv.Itoa(len(f.schemas))},
		{Name: "unions", Value: strconv.Itoa(len(f.unions))},
		{Name: "sections", Value: strconv.Itoa(len(f.sections))},
		{Name: "compressed sections", Value: strconv.Itoa(compressed)},
	}, nil
}
