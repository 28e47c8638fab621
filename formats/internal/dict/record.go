package dict

import (
	"fmt"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Cell is a field of a record, as far as a dictionary cares.
type Cell struct {
	Text           string
	IsText, IsNull bool
}

// Record assembles an entry from two named fields that come in either order.
// Any other field is refused, since converting the file would lose it.
type Record struct {
	KeyField, ValueField string

	key, value       string
	hasKey, hasValue bool
}

// Set takes a field of the current record.
func (r *Record) Set(name string, c Cell) error {
	switch {
	case name == r.KeyField && r.hasKey, name == r.ValueField && r.hasValue:
		return Refuse(fmt.Sprintf("a record has the field %q twice", name))
	case name == r.KeyField && !c.IsText:
		return Refuse(fmt.Sprintf("the field %q is not a string", name))
	case name == r.KeyField:
		r.key, r.hasKey = c.Text, true
	case name == r.ValueField && !c.IsText && !c.IsNull:
		return Refuse(fmt.Sprintf("the field %q is neither a string nor null", name))
	case name == r.ValueField:
		r.value, r.hasValue = c.Text, true
	default:
		return Refuse(fmt.Sprintf("a record has the field %s; only %q and %q are expected", wire.Quote(name), r.KeyField, r.ValueField))
	}
	return nil
}

// End adds the current record to c and starts the next.
func (r *Record) End(c *Collector) error {
	if !r.hasKey {
		return Refuse(fmt.Sprintf("a record has no field %q", r.KeyField))
	}
	key, value := r.key, r.value
	*r = Record{KeyField: r.KeyField, ValueField: r.ValueField}
	return c.Add(key, value)
}
