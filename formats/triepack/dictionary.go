package triepack

import (
	"io"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/dict"
	"github.com/jpserve/jpserve/formats/internal/wire"
	"github.com/jpserve/jpserve/jpnt"
)

// rootKey is where TriePack's own tool notes, as a number, whether its input was an
// object or an array. That is no entry of a dictionary.
const rootKey = "\x01root"

// ReadDictionary checks a file and returns its entries in key order. Null and
// the empty string are word markers. The entries do not refer to data.
func ReadDictionary(data []byte) ([]jpnt.Entry, error) {
	f, err := openVerified(data)
	if err != nil {
		return nil, err
	}
	entries := make([]jpnt.Entry, 0, f.keys)
	err = f.walk(func(key []byte, rank uint64) error {
		s := f.slotAt(rank)
		if string(key) == rootKey && s.tag >= tagInt && s.tag <= tagFloat64 {
			return nil
		}
		if !utf8.Valid(key) {
			return dict.Refuse("the key " + wire.Quote(string(key)) + " is not UTF-8")
		}
		if s.tag != tagString && s.tag != tagNull {
			return dict.RefuseValue(string(key))
		}
		entries = append(entries, jpnt.Entry{Key: string(key), Value: string(s.bytes)})
		return nil
	})
	if err != nil {
		return nil, err
	}
	return entries, nil
}

// WriteDictionary writes entries, which may be in any order, with null for each
// word marker. Duplicate keys and invalid UTF-8 are errors.
func WriteDictionary(w io.Writer, entries []jpnt.Entry) error {
	entries, err := jpnt.Sorted(entries)
	if err != nil {
		return format.Wrap(err)
	}
	items := make([]Item, len(entries))
	for i, e := range entries {
		items[i] = Item{e.Key, Null{}}
		if e.Value != "" {
			items[i].Value = String(e.Value)
		}
	}
	return writeSorted(w, items)
}

// Lookup finds one key of a dictionary; a word marker gives "" and true. For
// many keys, or values of other types, use Open and File.Lookup.
func Lookup(data []byte, key string) (value string, ok bool, err error) {
	f, err := Open(data)
	if err != nil {
		return "", false, err
	}
	v, ok, err := f.Lookup(key)
	switch v := v.(type) {
	case String:
		return string(v), true, nil
	case nil, Null:
		return "", ok, err
	case Int, Uint, Float32, Float64:
		if key == rootKey {
			return "", false, nil
		}
	}
	return "", false, format.Wrap(dict.RefuseValue(key))
}
