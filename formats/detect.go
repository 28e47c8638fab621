package formats

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/text"
	"github.com/jpserve/jpserve/internal/text/textenc"
)

// file is an input whose format is known.
type file struct {
	path     string
	format   *format
	data     []byte
	text     string // of a text format, in UTF-8
	encoding textenc.Encoding
	table    text.Options
	notes    []string
}

// open reads a file and finds its format.
func open(path string, o ReadOptions) (*file, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	data, err := readAll(path)
	if err != nil {
		return nil, err
	}
	f, err := newFile(path, data, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

func newFile(path string, data []byte, o ReadOptions) (*file, error) {
	f := &file{path: path, format: byName(o.Format), data: data}
	f.table = text.Options{Delimiter: o.Delimiter, Header: o.Header, Columns: o.Columns}
	return f, f.identify(o)
}

func readAll(path string) ([]byte, error) {
	if path == "-" {
		return io.ReadAll(os.Stdin)
	}
	return os.ReadFile(path)
}

func (f *file) identify(o ReadOptions) (err error) {
	if len(f.data) == 0 {
		return errors.New("the file is empty")
	}
	named := byExtension(f.path)
	if f.format == nil {
		f.format = find(func(c *format) bool { return c.match != nil && c.match(f.data) })
	}
	namedBinary := f.format == nil && named != nil && named.readBinary != nil
	if namedBinary && named.match == nil {
		f.format = named
	}
	if f.format != nil && f.format.readBinary != nil {
		return nil
	}
	err = f.decode(o)
	if err == nil && f.format == nil {
		f.format, err = f.classify(named)
	}
	// Nearly anything passes for a word list or a table, a damaged binary file included.
	if namedBinary && (err != nil || f.format.name == "words" || strings.ContainsRune(f.text, 0)) {
		return fmt.Errorf("byte 0: not a %s file: it starts with %q; if it is in another format, name that with --from", named.name, f.data[:min(len(f.data), 4)])
	}
	return err
}

var errUnknown = errors.New("not text, and not a dictionary in a known binary format")

func (f *file) decode(o ReadOptions) (err error) {
	enc, _ := textenc.Parse(o.Encoding) // validated
	f.text, f.encoding, err = textenc.Decode(f.data, enc)
	switch {
	case f.format == nil && (err != nil && !isWide(f.encoding) && isBinary(string(f.data[:min(len(f.data), 256)])) || isBinary(f.text)):
		return errUnknown
	case err != nil && enc == textenc.Auto:
		return fmt.Errorf("%w; save the file as UTF-8, or name its encoding with --encoding", err)
	case err != nil:
		return err
	}
	if enc == textenc.Auto && f.encoding != textenc.UTF8 && !isWide(f.encoding) {
		f.notes = append(f.notes, fmt.Sprintf("not UTF-8, so read as %s; trieconv's --encoding chooses another", f.encoding))
	}
	if err := text.CheckZeros(f.text); err != nil {
		return err
	}
	f.text = text.Unwrap(f.text, o.Skip)
	return nil
}

func isWide(e textenc.Encoding) bool { return e != textenc.UTF8 && strings.HasPrefix(string(e), "utf") }

// isBinary reports whether the first line of s holds control characters that text does not.
func isBinary(s string) bool {
	first, _, _ := strings.Cut(s[:min(len(s), 256)], "\n")
	return strings.ContainsFunc(first, func(r rune) bool { return r < '\t' })
}

// classify tells the text formats apart. named is the format of the extension, or nil.
func (f *file) classify(named *format) (*format, error) {
	isTable := named == byName("csv") || named == byName("tsv")
	if text.IsJSON(f.text) {
		return byName(string(text.ClassifyJSON(f.text))), nil
	}
	kind, err := text.Classify(f.text, f.table, isTable)
	clearlyTable := err == nil && kind != text.WordList && !strings.Contains(f.text, "{")
	if named == byName("json") && !clearlyTable {
		return named, nil // its reader says what is wrong
	}
	return byName(string(kind)), err
}

// ReadOptions settle what a file leaves open. The zero value detects everything.
// All but Format are for text files.
type ReadOptions struct {
	Format    string // one of [Inputs]
	Encoding  string // such as "shift_jis"
	Skip      int    // lines to ignore at the start
	Delimiter rune   // of a table's fields
	Header    *bool  // whether a table has a header
	Columns   []int  // of a table's key, value and accent, from 1; the last two are optional
}

// Validate returns an [*OptionError] if no file could be read with o.
func (o ReadOptions) Validate() error {
	if _, err := textenc.Parse(o.Encoding); err != nil {
		return badOption("%v", err)
	}
	switch {
	case o.Format != "" && byName(o.Format) == nil:
		return badOption("unknown input format %q; the accepted ones are %s", o.Format, strings.Join(Inputs(), ", "))
	case o.Skip < 0:
		return badOption("cannot skip %d lines", o.Skip)
	case !utf8.ValidRune(o.Delimiter) || strings.ContainsRune("\"\r\n", o.Delimiter):
		return badOption("%q cannot be a delimiter", o.Delimiter)
	case len(o.Columns) > 3:
		return badOption("at most three columns can be named: the key, the value and the accent")
	}
	for _, c := range o.Columns {
		if c < 1 {
			return badOption("there is no column %d; the first is 1", c)
		}
	}
	return nil
}
