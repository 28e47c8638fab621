// Package book opens a user's file, whether an EPUB or a text in some markup, and gives it back with furigana.
package book

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// Options say how a file is opened. The zero value takes its name and content for the guide.
type Options struct {
	Markup      phoneme.Markup
	Encoding    textenc.Encoding
	MaxUnpacked int64 // bytes of an EPUB; 0 sets no limit
}

// MaxText bounds a text that is held whole, in bytes: a chapter, or a file that gets furigana.
const MaxText = 32 << 20

// Book is an open file.
type Book struct {
	Markup   phoneme.Markup
	Chapters []Chapter        // in reading order; a text file is one
	Encoding textenc.Encoding // of the chapters, as the options gave it

	epub *epub
	file io.Closer
}

// Chapter is a text of a book.
type Chapter struct {
	Name string // within an EPUB; otherwise empty
	Size int64  // in bytes, or 0 if that is not known
	Open func() (io.ReadCloser, error)
}

// Open opens the file at path. An EPUB is checked throughout.
func Open(path string, o Options) (*Book, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	b, err := Read(path, file, o)
	if err != nil {
		_ = file.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	b.file = file
	return b, nil
}

// headSize is how much of a text tells its markup.
const headSize = 64 << 10

// Read is like Open, on a stream with a name. Its chapter can be read once.
func Read(name string, r io.Reader, o Options) (*Book, error) {
	var size int64
	file, isFile := r.(*os.File)
	if isFile {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	head, err := io.ReadAll(io.LimitReader(r, headSize))
	if err != nil {
		return nil, err
	}
	if err := refuseBinary(string(head)); err != nil {
		return nil, err
	}
	if !isEPUB(name, head) {
		text := io.NopCloser(io.MultiReader(bytes.NewReader(head), r))
		b := &Book{Markup: o.Markup, Encoding: o.Encoding, Chapters: []Chapter{{Size: size, Open: func() (io.ReadCloser, error) { return text, nil }}}}
		if b.Markup == "" {
			b.Markup = detect(name, decodeHead(head, o.Encoding))
		}
		return b, nil
	}
	if size == 0 && len(head) > 0 {
		return nil, errors.New("an EPUB cannot be read from a pipe: name its file")
	}
	if o.Markup != "" && o.Markup != phoneme.MarkupHTML {
		return nil, fmt.Errorf("this is an EPUB, so its markup is html and not %s", o.Markup)
	}
	e, err := openEPUB(file, size, o.MaxUnpacked)
	if err != nil {
		return nil, err
	}
	b := &Book{Markup: phoneme.MarkupHTML, Encoding: o.Encoding, epub: e}
	for _, f := range e.spine {
		b.Chapters = append(b.Chapters, Chapter{f.Name, int64(f.UncompressedSize64), f.Open})
	}
	return b, nil
}

// IsEPUB reports whether b is an archive, and not a text.
func (b *Book) IsEPUB() bool { return b.epub != nil }

// Size returns that of all the chapters.
func (b *Book) Size() (size int64) {
	for _, c := range b.Chapters {
		size += c.Size
	}
	return size
}

// Close closes the file, if Open opened it and it is still open.
func (b *Book) Close() error {
	file := b.file
	if b.file = nil; file == nil {
		return nil
	}
	return file.Close()
}

// Text returns the text of b and its encoding. The chapters of an EPUB follow each other, each from a new line.
func (b *Book) Text() (io.Reader, textenc.Encoding, error) {
	if !b.IsEPUB() {
		r, err := b.Chapters[0].Open()
		return r, b.Encoding, err
	}
	return &chain{book: b, rest: b.Chapters}, textenc.UTF8, nil
}

// chain reads chapters as one text in UTF-8.
type chain struct {
	book    *Book
	rest    []Chapter
	current bytes.Reader
}

func (c *chain) Read(p []byte) (int, error) {
	if c.current.Len() == 0 && len(c.rest) > 0 {
		t, err := c.rest[0].load(c.book.Encoding)
		if err != nil {
			return 0, err
		}
		c.current.Reset(append(bytes.TrimSuffix([]byte(t.text), []byte("\n")), '\n'))
		c.rest = c.rest[1:]
	}
	return c.current.Read(p)
}

// loaded is a whole chapter.
type loaded struct {
	raw      []byte
	text     string // in UTF-8
	encoding textenc.Encoding
}

func (c Chapter) load(enc textenc.Encoding) (t loaded, err error) {
	if t.raw, err = c.read(); err == nil {
		t.text, t.encoding, err = textenc.Decode(t.raw, enc)
	}
	return t, c.Fault(err)
}

func (c Chapter) read() ([]byte, error) {
	r, err := c.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	raw, err := io.ReadAll(io.LimitReader(r, MaxText+1))
	if len(raw) > MaxText {
		return nil, fmt.Errorf("the text is longer than the limit of %d MiB: divide it", MaxText>>20)
	}
	return raw, err
}

// Fault returns err, which may be nil, with the chapter's name.
func (c Chapter) Fault(err error) error {
	if err == nil || c.Name == "" {
		return err
	}
	return fmt.Errorf("%q: %w", c.Name, err)
}
