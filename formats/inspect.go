package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/jpserve/jpserve/formats/internal/text"
	"github.com/jpserve/jpserve/formats/internal/wire"
)

// ErrNotDictionary marks a binary file that is valid but does not map text to text.
var ErrNotDictionary = wire.ErrNotDictionary

// Property is a Name and a Value, one fact about a file.
type Property = wire.Property

// Description is what [Describe] finds.
type Description struct {
	Dictionary // without entries if NotDictionary is set
	// NotDictionary says why a valid file is not a dictionary, or is nil.
	NotDictionary error
	Properties    []Property // particular to the format
}

// Describe checks any valid file, dictionary or not, and says what it is.
func Describe(path string, o ReadOptions) (*Description, error) {
	f, err := open(path, o)
	if err != nil {
		return nil, err
	}
	result := new(Description)
	switch d, err := f.dictionary(); {
	case err == nil:
		result.Dictionary = *d
	case errors.Is(err, ErrNotDictionary):
		result.Format, result.Size, result.NotDictionary = f.format.name, int64(len(f.data)), err
	default:
		return nil, err
	}
	if f.format.describe != nil {
		if result.Properties, err = f.format.describe(f.data); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return result, nil
}

// mayBeDocument reports whether a file that failed as a dictionary may yet be valid.
func (f *file) mayBeDocument(err error) bool {
	return f.format.document != nil && (f.format.readText != nil || errors.Is(err, ErrNotDictionary))
}

// Dump prints a file as JSON: a dictionary as a flat object, with "" for a word
// marker, and any other valid file as the document that it holds. It returns
// notes for the user.
func Dump(w io.Writer, path string, o ReadOptions) (notes []string, err error) {
	f, err := open(path, o)
	if err != nil {
		return nil, err
	}
	d, err := f.dictionary()
	switch {
	case err == nil:
		return d.Notes, text.WriteJSON(w, d.Entries)
	case !f.mayBeDocument(err):
		return nil, err
	}
	if dumpErr := f.dumpDocument(w); dumpErr != nil {
		return nil, dumpErr
	}
	return []string{"printed as it is stored: " + errors.Unwrap(err).Error()}, nil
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
	data := f.data
	if f.format.readText != nil {
		data = []byte(f.text)
	}
	if err := f.format.document(w, data); err != nil {
		return fmt.Errorf("%s: %w", f.path, err)
	}
	return nil
}

func dumpJSON(w io.Writer, data []byte) error {
	if err := text.CheckJSON(string(data)); err != nil {
		return err
	}
	var out bytes.Buffer
	if err := json.Compact(&out, data); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "%s\n", &out)
	return err
}
