package formats

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/jpserve/jpserve/formats/internal/text"
	"github.com/jpserve/jpserve/jpnt"
)

// Dictionary is the content of a file.
type Dictionary struct {
	Entries []jpnt.Entry // in the order of their keys' bytes
	Words   []Word       // what the file says of grammar and accent; of homographs, the preferred first
	Notes   []string     // for the user: what was skipped or assumed

	Format   string // one of [Inputs]
	Version  int    // of a JPNT file; otherwise 0
	Encoding string // of a text file
	Size     int64  // in bytes, a sidecar included
}

// Word is an entry of a file that gives conjugation types or accents.
type Word struct {
	jpnt.Entry
	Conjugation string // of a dictionary form; "*" if it does not inflect, "" if the file does not say
	HasAccent   bool   // the file gives the accent, so a value without a mark is flat
}

// ReadFile reads and checks a whole dictionary. The format is recognised by the
// content, or by the extension where it has no signature.
func ReadFile(path string, o ReadOptions) (*Dictionary, error) {
	f, err := open(path, o)
	if err != nil {
		return nil, err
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
	d.Entries, d.Notes, d.Words = r.Entries, r.Notes, make([]Word, len(r.Words))
	for i, w := range r.Words {
		d.Words[i] = Word{w.Entry, w.Conjugation, w.HasAccent}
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
	image, err := jpnt.Build(d.Entries, jpnt.V2)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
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

// Dump prints a file as JSON: a dictionary as a flat object, with "" for a word
// marker, and any other valid file as the document that it holds.
func Dump(w io.Writer, path string, o ReadOptions) error {
	f, err := open(path, o)
	if err != nil {
		return err
	}
	d, err := f.dictionary()
	switch {
	case err == nil:
		return text.WriteJSON(w, d.Entries)
	case f.format.document == nil:
		return err
	}
	return f.dumpDocument(w)
}

// DumpDocument is like [Dump], but prints even a dictionary as its format stores
// it, where that format can hold other things.
func DumpDocument(w io.Writer, path string, o ReadOptions) error {
	f, err := open(path, o)
	if err != nil {
		return err
	}
	if f.format.document != nil {
		return f.dumpDocument(w)
	}
	d, err := f.dictionary()
	if err != nil {
		return err
	}
	return text.WriteJSON(w, d.Entries)
}

func (f *file) dumpDocument(w io.Writer) error {
	if err := f.format.document(w, f); err != nil {
		return fmt.Errorf("%s: %w", f.path, err)
	}
	return nil
}

func dumpJSON(w io.Writer, f *file) error {
	if err := text.CheckJSON(f.text); err != nil {
		return err
	}
	var out bytes.Buffer
	if err := json.Compact(&out, []byte(f.text)); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "%s\n", &out)
	return err
}
