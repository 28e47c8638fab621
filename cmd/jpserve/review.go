package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/jpserve/jpserve/internal/serve/filter"
	"github.com/jpserve/jpserve/internal/serve/review"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

type reviewCommand struct {
	Files []string `arg:"" optional:"" sep:"none" placeholder:"FILE" help:"Texts to review. Without any, or for -, standard input is read."`

	Top      int            `default:"0" placeholder:"N" help:"Print only the first N words; 0 is all."`
	Below    float64        `default:"0.97" help:"The confidence under which a word is doubtful."`
	Markup   phoneme.Markup `default:"plain" help:"How the text is marked up, as for phonemes."`
	Encoding string         `default:"auto" help:"Encoding of the text: ${encodings}."`
	MaxLine  size           `default:"64MiB" help:"Longest line."`
	dictionaryFlags

	encoding textenc.Encoding
}

// Validate is called by kong, which makes its errors errors of usage.
func (c *reviewCommand) Validate() (err error) {
	if c.Top < 0 {
		return errors.New("--top must not be negative")
	}
	if !(c.Below > 0 && c.Below <= 1) {
		return errors.New("--below must be above 0 and at most 1")
	}
	if c.encoding, err = textenc.Parse(c.Encoding); err != nil {
		return fmt.Errorf("--encoding: %w", err)
	}
	return review.Options(c.Markup).Validate()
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
			lines := filter.Results(view, review.Options(c.Markup), func(_ io.Writer, r phoneme.Lazy) error {
				table.Add(r.Result())
				return nil
			})
			lines.MaxLine, lines.Encoding, lines.Jobs = int(c.MaxLine), c.encoding, runtime.GOMAXPROCS(0)
			lines.Report = func(bad *filter.LineError) {
				meter.clear()
				fmt.Fprintf(p.stderr, "jpserve: %s: %v\n", path, bad)
				outcome = errReported
			}
			if err := readThrough(p, path, lines, meter); err != nil {
				return err
			}
		}
		if words := table.Varying(c.Top); words != nil {
			fmt.Fprintf(p.stderr, "jpserve: a row gives its reading to every place, but these words have several in the text: %s\n", strings.Join(words, " "))
		}
		return cmp.Or(table.Write(p.stdout, c.Top), outcome)
	})
}

func readThrough(p process, path string, lines filter.Filter, meter *meter) error {
	defer meter.clear()
	input := p.stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		input = file
	}
	if _, err := lines.Run(p.ctx, io.Discard, io.TeeReader(input, meter)); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
