package packr

import (
	"cmp"
	"errors"
	"io"

	"github.com/jpserve/jpserve/formats/internal/dict"
	"github.com/jpserve/jpserve/jpnt"
)

const keyField, valueField = "k", "v"

// ReadDictionary checks a file of records, or of arrays of records, and returns
// its entries in key order. A null, empty or missing value is a word marker.
// The entries do not refer to data.
func ReadDictionary(data []byte) ([]jpnt.Entry, error) {
	r := recordReader{record: dict.Record{KeyField: keyField, ValueField: valueField}}
	_, err := scan(data, r.add)
	if errors.Is(err, ErrNotDictionary) {
		err = cmp.Or(Verify(data), err) // the CRC, which comes later, may show damage instead
	}
	if err != nil {
		return nil, err
	}
	return r.entries.Entries(), nil
}

// recordReader is the sink that collects entries.
type recordReader struct {
	entries           dict.Collector
	record            dict.Record
	inArray, inRecord bool
}

func (r *recordReader) add(e event) error {
	_, isArray := e.value.(Array)
	_, isObject := e.value.(Object)
	switch {
	case r.inRecord && e.value == nil:
		r.inRecord = false
		return r.record.End(&r.entries)
	case r.inRecord:
		return r.record.Set(e.name, cellOf(e.value))
	case isObject:
		r.inRecord = true
	case isArray && !r.inArray, e.value == nil:
		r.inArray = isArray
	default:
		return dict.Refuse(`it holds something other than records with the fields "k" and "v"`)
	}
	return nil
}

func cellOf(v Value) dict.Cell {
	switch v := v.(type) {
	case String:
		return dict.Cell{Text: string(v), IsText: true}
	case MAC: // what PACKR's own tool makes of a string in that shape
		return dict.Cell{Text: v.String(), IsText: true}
	case Null:
		return dict.Cell{IsNull: true}
	}
	return dict.Cell{}
}

// WriteDictionary writes entries, which may be in any order, frame by frame.
// Duplicate keys and invalid UTF-8 are errors, found before any write.
func WriteDictionary(w io.Writer, entries []jpnt.Entry, opts Options) error {
	entries, err := jpnt.Sorted(entries)
	if err != nil {
		return format.Wrap(err)
	}
	e := newEncoder(opts)
	for _, entry := range entries {
		if len(e.out) > 0 {
			if _, err := w.Write(e.out); err != nil {
				return format.Wrap(err)
			}
			e.out = e.out[:0]
		}
		e.token(tokObject)
		e.field(keyField)
		e.string(entry.Key)
		e.field(valueField)
		if entry.Value == "" {
			e.token(tokNull)
		} else {
			e.string(entry.Value)
		}
		e.token(tokObjectEnd)
		e.endValue()
	}
	e.finish()
	_, err = w.Write(e.out)
	return format.Wrap(err)
}
