package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/internal/serve/book"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// fileFlags say how a user's file is opened.
type fileFlags struct {
	Encoding    string `default:"auto" help:"Encoding of the text: ${encodings}."`
	MaxUnpacked size   `default:"1GiB" help:"Most that an EPUB may unpack to."`

	opening book.Options
}

// validateFile takes the value of --markup, which counts only if the user has given it.
func (f *fileFlags) validateFile(k *kong.Context, markup phoneme.Markup) (err error) {
	if f.opening.Encoding, err = textenc.Parse(f.Encoding); err != nil {
		return fmt.Errorf("--encoding: %w", err)
	}
	isMarkup := func(p *kong.Path) bool { return p.Flag != nil && p.Flag.Name == "markup" }
	if f.opening.MaxUnpacked = int64(f.MaxUnpacked); slices.ContainsFunc(k.Path, isMarkup) || os.Getenv("JPSERVE_MARKUP") != "" {
		f.opening.Markup = markup
	}
	return nil
}

// advised adds to err the way out, if it is about an encoding that could not be told.
func advised(err error) error {
	if errors.Is(err, textenc.ErrAmbiguous) {
		return fmt.Errorf("%w; name it with --encoding", err)
	}
	return err
}

// open opens a file, or standard input for -.
func (f *fileFlags) open(p process, path string) (*book.Book, error) {
	if path == "-" {
		return book.Read(path, p.stdin, f.opening)
	}
	return book.Open(path, f.opening)
}
