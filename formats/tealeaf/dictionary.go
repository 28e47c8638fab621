package tealeaf

import (
	"fmt"
	"io"
	"slices"

	"github.com/jpserve/jpserve/formats/internal/dict"
	"github.com/jpserve/jpserve/jpnt"
)

const (
	entriesSection       = "entries"
	keyField, valueField = "key", "value"
)

// ReferenceMaxRows is the longest array that TeaLeaf's own tool reads.
const ReferenceMaxRows = 1 << 20

// Warning says what to tell someone who writes a dictionary of so many entries,
// or returns "" if there is nothing. Larger ones are still written and read here.
func Warning(entries int) string {
	if entries <= ReferenceMaxRows {
		return ""
	}
	return fmt.Sprintf("TeaLeaf's own tool reads at most %d rows, and will refuse these %d", ReferenceMaxRows, entries)
}

// WriteDictionary writes entries, which may be in any order, as one table of
// keys and nullable values. Duplicate keys and invalid UTF-8 are errors, found
// before any write. See also Warning.
func WriteDictionary(w io.Writer, entries []jpnt.Entry) error {
	entries, err := jpnt.Sorted(entries)
	if err != nil {
		return format.Wrap(err)
	}
	schema := Schema{Name: "Entry", Fields: []Field{
		{Name: keyField, Type: TypeString},
		{Name: valueField, Type: TypeString, Nullable: true},
	}}
	const (
		rowSize     = 2 + 4 + 4
		valueIsNull = 1 << 1
	)
	textBytes := 0
	for _, e := range entries {
		textBytes += len(e.Key) + min(len(e.Value), 64) // a long value may well be shared
	}
	out := newWriter([]Schema{schema}, nil, newStringPool(2*len(entries), textBytes))
	out.strings.index(entriesSection)
	out.strings.charged += uint64(len(entries) * len(keyField+valueField))
	rows := out.appendTableHead(make([]byte, 0, tableHeadSize+rowSize*len(entries)), len(entries), 0)
	for _, e := range entries {
		rows = out.strings.append(append(rows, flag(e.Value == "", valueIsNull), 0), e.Key)
		if e.Value != "" {
			rows = out.strings.append(rows, e.Value)
		}
	}
	out.add(tableSection(entriesSection, len(entries), 0), rows)

	parts, err := out.finish(false)
	for i := 0; i < len(parts) && err == nil; i++ {
		_, err = w.Write(parts[i])
	}
	return format.Wrap(err)
}

// ReadDictionary checks a file and returns its entries in key order. They do not
// refer to data. A null, absent or empty value is a word marker.
//
// If every section is a string or null, each is an entry. Otherwise the entries
// are in the section "entries", or in the only one: an object, a map, or a table
// or array of records with the fields "key" and "value".
func ReadDictionary(data []byte) ([]jpnt.Entry, error) {
	f, err := openVerified(data)
	if err != nil {
		return nil, err
	}
	r := entryReader{record: dict.Record{KeyField: keyField, ValueField: valueField}}
	if slices.ContainsFunc(f.sections, func(s section) bool { return s.code != TypeString && s.code != TypeNull }) {
		err = r.readEntriesSection(f)
	} else {
		r.entries.Grow(len(f.sections))
		err = f.scan(r.addMember)
	}
	if err != nil {
		return nil, err
	}
	return r.entries.Entries(), nil
}

// entryReader has the sinks that collect entries.
type entryReader struct {
	entries   dict.Collector
	container Value // the section's
	record    dict.Record
	inRecord  bool
	key       string // of a map, while hasKey
	hasKey    bool
}

func (r *entryReader) readEntriesSection(f *file) error {
	isEntries := func(s section) bool { return s.name == entriesSection }
	chosen := 0
	if len(f.sections) > 1 {
		chosen = slices.IndexFunc(f.sections, isEntries)
		if chosen < 0 || slices.ContainsFunc(f.sections[chosen+1:], isEntries) {
			reason := fmt.Sprintf("its %d sections are not all strings, and no single one is named %q", len(f.sections), entriesSection)
			return format.At(int(f.sections[0].offset), dict.Refuse(reason))
		}
	}
	r.entries.Grow(int(min(f.sections[chosen].items, uint32(f.strings.len())))) // each key is a string of its own
	return f.decoder().section(&f.sections[chosen], r.add)
}

func (r *entryReader) add(e event) error {
	if e.step == stepClose && !r.inRecord {
		return nil
	}
	switch r.container.(type) {
	case Object:
		return r.addMember(e)
	case Map:
		return r.addToMap(e)
	case Array, Table:
		return r.addToRecords(e)
	}
	switch r.container = e.value; e.value.(type) {
	case Object, Map, Array, Table:
		return nil
	}
	return dict.Refuse("its section is no table, array, object or map")
}

func (r *entryReader) addMember(e event) error {
	c := cellOf(e.value)
	if !c.IsText && !c.IsNull {
		return dict.RefuseValue(e.name)
	}
	return r.entries.Add(e.name, c.Text)
}

func (r *entryReader) addToMap(e event) error {
	if r.hasKey {
		e.name, r.hasKey = r.key, false
		return r.addMember(e)
	}
	c := cellOf(e.value)
	if r.key, r.hasKey = c.Text, c.IsText; !c.IsText {
		return dict.Refuse("a key of its map is not a string")
	}
	return nil
}

func (r *entryReader) addToRecords(e event) error {
	switch {
	case e.step == stepAbsent:
		return nil
	case e.step == stepClose:
		r.inRecord = false
		return r.record.End(&r.entries)
	case r.inRecord:
		return r.record.Set(e.name, cellOf(e.value))
	}
	if t := e.value.code(); t != TypeObject && t != TypeStruct {
		return dict.Refuse(`its array holds something other than records with the fields "key" and "value"`)
	}
	r.inRecord = true
	return nil
}

func cellOf(v Value) dict.Cell {
	text, isText := v.(String)
	_, isNull := v.(Null)
	return dict.Cell{Text: string(text), IsText: isText, IsNull: isNull}
}
