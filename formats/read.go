package formats

import (
	"fmt"
	"io"
	"os"

	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
)

// Dictionary is the content of a file.
type Dictionary struct {
	Entries []jpnt.Entry // in the order of their keys' bytes
	Words   []Word       // empty unless the file gives conjugation types; of homographs, the preferred first
	// Details hold, for some keys and in their order, what a value has no room for: further
	// readings, parts of speech and priorities. Pass them on in [WriteOptions].
	Details []jpnt.Entry
	Notes   []string // for the user: what was skipped or assumed

	Format   string // one of [Inputs]
	Version  int    // of a JPNT file; otherwise 0
	Encoding string // of a text file
	Size     int64  // in bytes, a sidecar included
}

// Word is an entry of a file that gives conjugation types.
type Word struct {
	jpnt.Entry
	Conjugation string // of a dictionary form; "*" if it does not inflect, "" if the file does not say
}

// ReadFile reads and checks a whole dictionary. The format is recognised by the
// content, or by the extension where it has no signature. The path "-" is
// standard input.
func ReadFile(path string, o ReadOptions) (*Dictionary, error) {
	f, err := open(path, o)
	if err != nil {
		return nil, err
	}
	return f.dictionary()
}

// Read is like [ReadFile] for the content of a file, which its errors call name.
func Read(name string, content []byte, o ReadOptions) (*Dictionary, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	f, err := newFile(name, content, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return f.dictionary()
}

func (f *file) dictionary() (*Dictionary, error) {
	d := &Dictionary{Format: f.format.name, Encoding: string(f.encoding), Size: int64(len(f.data))}
	read := f.format.readBinary
	if read == nil {
		read = readText
	}
	err := read(f, d)
	if err == nil {
		d.Entries, err = jpnt.Sorted(d.Entries)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.path, err)
	}
	return d, nil
}

func readText(f *file, d *Dictionary) error {
	r, err := f.format.readText(f.text, f.table)
	if err != nil {
		return err
	}
	d.Entries, d.Notes, d.Words = r.Entries, append(f.notes, r.Notes...), make([]Word, len(r.Words))
	d.Details = r.Details
	for i, w := range r.Words {
		d.Words[i] = Word{jpnt.Entry{Key: w.Key, Value: w.Value()}, w.Conjugation}
	}
	return nil
}

// OpenTrie maps a JPNT file, and loads a dictionary in any other format into memory.
func OpenTrie(path string) (*jpnt.Trie, error) {
	if IsJPNT(path) {
		return jpnt.Open(path)
	}
	d, err := ReadFile(path, ReadOptions{})
	if err != nil {
		return nil, err
	}
	return d.Trie()
}

// Trie builds d in memory for searching.
func (d *Dictionary) Trie() (*jpnt.Trie, error) {
	image, err := jpnt.Build(sense.Embed(d.Entries, d.Details), jpnt.V2)
	if err != nil {
		return nil, err
	}
	return jpnt.Load(image)
}

// IsJPNT reports whether path is a regular file that starts as a JPNT file does,
// and so is one that [OpenTrie] maps.
func IsJPNT(path string) bool {
	if stat, err := os.Stat(path); err != nil || !stat.Mode().IsRegular() {
		return false // a pipe can be read only once
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	var start [len(jpnt.Magic)]byte
	_, err = io.ReadFull(f, start[:])
	return err == nil && string(start[:]) == jpnt.Magic
}
