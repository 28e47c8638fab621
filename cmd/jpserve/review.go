package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/internal/serve/review"
	"github.com/jpserve/jpserve/phoneme"
)

type reviewCommand struct {
	Files []string `arg:"" optional:"" sep:"none" placeholder:"FILE" help:"Books to review, as for furigana. Without any, or for -, standard input is read."`

	Top     int            `default:"0" placeholder:"N" help:"Print only the first N words; 0 is all."`
	Below   float64        `default:"0.97" help:"The confidence under which a word is doubtful."`
	Markup  phoneme.Markup `default:"plain" help:"How the text is marked up, as for phonemes. Without this, a file's name and content tell."`
	MaxLine size           `default:"64MiB" help:"Longest line."`
	fileFlags
	dictionaryFlags
}

// Validate is called by kong, which makes its errors errors of usage.
func (c *reviewCommand) Validate(k *kong.Context) error {
	if c.Top < 0 {
		return errors.New("--top must not be negative")
	}
	if !(c.Below > 0 && c.Below <= 1) {
		return errors.New("--below must be above 0 and at most 1")
	}
	return cmp.Or(c.validateFile(k, c.Markup), phoneme.Options{Markup: c.Markup}.Validate())
}

func (c *reviewCommand) Run(p process) error {
	if len(c.Files) == 0 {
		c.Files = []string{"-"}
	}
	meter := &meter{w: p.stderr}
	for _, path := range c.Files { // so that a mistyped name fails before the work, not after it
		if info, err := os.Stat(path); path != "-" && err != nil {
			return err
		} else if err == nil {
			meter.total += info.Size()
		}
	}
	return c.withView(p, func(view *phoneme.Converter) error {
		var outcome error
		table := review.New(c.Below)
		for _, path := range c.Files {
			reader := review.Reader{Converter: view, Jobs: runtime.GOMAXPROCS(0), MaxLine: int(c.MaxLine), Progress: meter}
			reader.Report = func(err error) {
				meter.clear()
				fmt.Fprintf(p.stderr, "jpserve: %s: %v\n", path, advised(err))
				outcome = errReported
			}
			if err := c.read(p, path, reader, table, meter); err != nil {
				return err
			}
		}
		return cmp.Or(c.write(p.stdout, p.stderr, table), outcome)
	})
}

func (c *reviewCommand) read(p process, path string, reader review.Reader, table *review.Table, meter *meter) error {
	defer meter.clear()
	b, err := c.open(p, path)
	if err != nil {
		return err
	}
	defer b.Close()
	if info, err := os.Stat(path); err == nil {
		meter.total += b.Size() - info.Size() // an EPUB's text is not as long as its file
	}
	if len(c.Files) > 1 {
		reader.Name = path
	}
	if err := reader.Read(p.ctx, table, b); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func (c *reviewCommand) write(stdout, stderr io.Writer, table *review.Table) error {
	const mostNamed = 20
	if words := table.Varying(c.Top); words != nil {
		if len(words) > mostNamed {
			words = append(words[:mostNamed], "...")
		}
		fmt.Fprintf(stderr, "jpserve: a corrected row gives its reading to every place, but these words have several in the text: %s\n", strings.Join(words, " "))
	}
	return table.Write(stdout, c.Top)
}
