package trieff

import (
	"errors"
	"fmt"
	"os"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Dictionary is a file and its sidecar, open for editing in place. It takes no
// lock: while it edits, nothing else may use either file.
type Dictionary struct {
	trie, values *os.File
	file         *File
	side         sidecar
}

// OpenDictionary opens the dictionary at path for reading and writing.
func OpenDictionary(path string) (*Dictionary, error) {
	trie, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	values, err := os.OpenFile(SidecarPath(path), os.O_RDWR, 0)
	if err != nil {
		return nil, errors.Join(err, trie.Close())
	}
	d := &Dictionary{trie: trie, values: values}
	if err := d.readHead(); err != nil {
		return nil, errors.Join(err, trie.Close(), values.Close())
	}
	return d, nil
}

func (d *Dictionary) readHead() error {
	trie, err := d.trie.Stat()
	if err != nil {
		return err
	}
	values, err := d.values.Stat()
	if err != nil {
		return err
	}
	d.side = sidecar{d.values, values.Size()}
	if d.file, err = Open(d.trie, trie.Size()); err != nil {
		return err
	}
	return d.file.layout.checkTextKeys()
}

// CreateDictionary creates an empty dictionary at path. Neither file may exist.
// Without an alphabet, the degree must be 2, 4, 16 or 256.
func CreateDictionary(path string, h Header) (*Dictionary, error) {
	const flags = os.O_RDWR | os.O_CREATE | os.O_EXCL
	discard := func(f *os.File) error { return errors.Join(f.Close(), os.Remove(f.Name())) }
	trie, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return nil, err
	}
	values, err := os.OpenFile(SidecarPath(path), flags, 0o666)
	if err != nil {
		return nil, errors.Join(err, discard(trie))
	}
	file, err := Create(trie, h)
	if err == nil {
		err = file.layout.checkTextKeys()
	}
	if err != nil {
		return nil, errors.Join(err, discard(trie), discard(values))
	}
	return &Dictionary{trie: trie, values: values, file: file, side: sidecar{r: values}}, nil
}

// Lookup finds a key. A word marker gives "" and true.
func (d *Dictionary) Lookup(key string) (value string, ok bool, err error) {
	return lookup(d.file, d.side, key)
}

// Add sets the value of a key; "" makes it a word marker. The value is appended
// to the sidecar, where any that it replaces stays. A key or value that the head
// leaves no room for is an error, and changes neither file.
func (d *Dictionary) Add(key, value string) error {
	if !utf8.ValidString(key) || !utf8.ValidString(value) {
		return format.Wrap(fmt.Errorf("entry %s: %w", wire.Quote(key), wire.ErrUTF8))
	}
	steps, ok := d.file.Steps(key)
	if !ok {
		return format.Wrap(fmt.Errorf("the key %s has a character that is not in the alphabet", wire.Quote(key)))
	}
	if _, _, err := d.file.plan(steps); err != nil {
		return err
	}
	data := make([]byte, d.file.layout.DataBytes)
	if !putUint(data, uint64(d.side.size)+1) {
		return format.Wrap(fmt.Errorf("%w: the end of the sidecar has no %d-byte address", ErrFull, len(data)))
	}
	n, err := d.values.WriteAt(appendValue(nil, value), d.side.size)
	if err != nil {
		return format.Wrap(err)
	}
	d.side.size += int64(n)
	return d.file.Add(steps, data)
}

// Delete removes a key and reports whether it was there.
func (d *Dictionary) Delete(key string) (bool, error) {
	steps, ok := d.file.Steps(key)
	if !ok {
		return false, nil
	}
	return d.file.Delete(steps)
}

// Close syncs and closes both files.
func (d *Dictionary) Close() error {
	return errors.Join(d.values.Sync(), d.trie.Sync(), d.values.Close(), d.trie.Close())
}
