package packr

// event is one step through a file's values, which lets them be checked, dumped
// or collected without building them. An empty Array or Object opens one, and a
// nil value closes it.
type event struct {
	name  string // of the field, inside an object
	value Value
}

// sink receives events. An error stops the decoder, which adds the offset.
type sink func(event) error

func discard(event) error { return nil }

// builder is the sink that assembles values.
type builder struct {
	values []Value // the finished ones at the top level
	open   []partial
}

type partial struct {
	name     string
	isObject bool
	array    Array
	object   Object
}

func (b *builder) add(e event) error {
	switch e.value.(type) {
	case Array, Object:
		_, isObject := e.value.(Object)
		b.open = append(b.open, partial{name: e.name, isObject: isObject})
		return nil
	case nil:
		p := b.open[len(b.open)-1]
		b.open = b.open[:len(b.open)-1]
		if e.name, e.value = p.name, p.array; p.isObject {
			e.value = p.object
		}
	}
	if len(b.open) == 0 {
		b.values = append(b.values, e.value)
	} else if p := &b.open[len(b.open)-1]; p.isObject {
		p.object = append(p.object, Field{e.name, e.value})
	} else {
		p.array = append(p.array, e.value)
	}
	return nil
}

// Decode returns the top-level values of all frames. A batch is an Array of
// Objects, which may share their values. None refers to data.
func Decode(data []byte) ([]Value, error) {
	if err := Verify(data); err != nil { // so that a bad file is given no memory
		return nil, err
	}
	var b builder
	_, err := scan(data, b.add)
	return b.values, err
}
