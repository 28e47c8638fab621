package trieff

import (
	"bytes"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/dict"
	"github.com/jpserve/jpserve/formats/internal/wire"
	"github.com/jpserve/jpserve/jpnt"
)

// ReadDictionary checks a file and its sidecar, and returns the entries in key
// order. They refer to neither argument, so both may be mappings.
func ReadDictionary(trie, values []byte) ([]jpnt.Entry, error) {
	m, err := load(trie)
	if err != nil {
		return nil, err
	}
	side := sidecarOf(values)
	keys, err := m.countEntries(side)
	if err != nil {
		return nil, err
	}
	var (
		entries dict.Collector
		texts   = string(values)
		key     []byte
		zeros   = zeroTailOf(values)
	)
	entries.Grow(keys)
	err = m.walk(func(steps []uint32, data []byte) error {
		var isText bool
		if key, isText = m.appendKey(key[:0], steps); !isText {
			return dict.Refuse("a key is not Unicode text")
		}
		start, end, err := side.locate(getUint(data))
		if err != nil {
			return err
		}
		if zeros.note(start, end); !utf8.ValidString(texts[start:end]) {
			return sidecarError(start, wire.ErrUTF8)
		}
		return entries.Add(string(key), texts[start:end])
	})
	if err == nil {
		err = zeros.check()
	}
	if err != nil {
		return nil, err
	}
	return entries.Entries(), nil
}

// countEntries is count for a dictionary: values are charged too.
func (m *image) countEntries(side sidecar) (keys int, err error) {
	if err := m.checkTextKeys(); err != nil {
		return 0, err
	}
	text := &wire.NewBudget(len(m.data) + int(side.size)).Text
	err = m.walk(func(steps []uint32, data []byte) error {
		start, end, err := side.locate(getUint(data))
		if err != nil {
			return err
		}
		keys++
		return text.Spend(m.keyCost(len(steps)) + uint64(end-start))
	})
	return keys, err
}

// Lookup finds one key of a dictionary, and reads only the nodes on its path.
// A word marker gives "" and true.
func Lookup(trie, values []byte, key string) (value string, ok bool, err error) {
	f, err := Open(bytes.NewReader(trie), int64(len(trie)))
	if err != nil {
		return "", false, err
	}
	return lookup(f, sidecarOf(values), key)
}

func lookup(f *File, side sidecar, key string) (value string, ok bool, err error) {
	steps, ok := f.Steps(key)
	if !ok {
		return "", false, f.layout.checkTextKeys()
	}
	data, at, err := f.query(steps)
	if data == nil {
		return "", false, err
	}
	value, err = side.value(getUint(data))
	return value, err == nil, format.At(int(at), err)
}
