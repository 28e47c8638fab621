package tealeaf

import "slices"

// event is one step through a section, which lets it be checked, dumped or
// collected without building its value.
type event struct {
	step  step
	name  string // of the section, or of the field of an Object or Struct
	value Value  // Bytes are borrowed from the file
}

type step uint8

const (
	stepScalar step = iota
	stepOpen        // value is an empty container; a Map's keys and values alternate
	stepClose
	stepAbsent // a Struct lacks its next field
)

// sink receives events. An error stops the decoder, which adds the offset.
type sink func(event) error

func discard(event) error { return nil }

// builder is the sink that assembles values.
type builder struct {
	members []Member // the finished sections, then the content of each open container
	open    []int    // where in members each open container stands
}

func (b *builder) add(e event) error {
	if e.step == stepClose {
		at := b.open[len(b.open)-1]
		b.members[at].Value = fill(b.members[at].Value, b.members[at+1:])
		b.members, b.open = b.members[:at+1], b.open[:len(b.open)-1]
		return nil
	}
	if e.step == stepOpen {
		b.open = append(b.open, len(b.members))
	}
	if borrowed, ok := e.value.(Bytes); ok {
		e.value = slices.Clone(borrowed)
	}
	b.members = append(b.members, Member{e.name, e.value})
	return nil
}

// fill returns an empty container with content put in.
func fill(container Value, content []Member) Value {
	values := func() []Value {
		list := make([]Value, len(content))
		for i, m := range content {
			list[i] = m.Value
		}
		return list
	}
	switch c := container.(type) {
	case Object:
		return append(c, content...)
	case Map:
		for pair := range slices.Chunk(content, 2) {
			c = append(c, Pair{pair[0].Value, pair[1].Value})
		}
		return c
	case Tagged:
		return Tagged{c.Tag, content[0].Value}
	case Struct:
		return Struct{c.Schema, values()}
	case Table:
		for _, row := range content {
			c.Rows = append(c.Rows, row.Value.(Struct).Fields)
		}
		return c
	}
	return Array(values())
}

// scan hands every section to sink.
func (f *file) scan(sink sink) error {
	d := f.decoder()
	for i := range f.sections {
		if err := d.section(&f.sections[i], sink); err != nil {
			return err
		}
	}
	return nil
}

// Decode returns the content of a file. It does not refer to data.
func Decode(data []byte) (*Document, error) {
	f, err := openVerified(data) // so that a bad file is given no memory
	if err != nil {
		return nil, err
	}
	var b builder
	if err := f.scan(b.add); err != nil {
		return nil, err
	}
	return &Document{Schemas: f.schemas, Unions: f.unions, Sections: slices.Clone(b.members), RootArray: f.rootArray}, nil
}
