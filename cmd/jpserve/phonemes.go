package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/internal/serve/filter"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

const maxJobs = 1024

type phonemesCommand struct {
	Text []string `arg:"" optional:"" sep:"none" help:"Texts to convert. Without any, standard input is read."`

	kong.Plugins        // a flag for each option
	File         string `env:"-" placeholder:"FILE" help:"Read a book, as furigana takes it, in place of standard input. Without --markup, its name and content tell the markup."`
	JSON         bool   `help:"Write each detailed result as a line of JSON."`
	Column       string `placeholder:"NAME" help:"Take CSV, TSV, |-separated or JSON lines, and add the phonemes of this column to each row. With a number, from 1, there is no header."`
	FailOnUnread bool   `help:"Name the text that has no reading on standard error, and end with status 1."`
	Jobs         int    `short:"j" default:"1" help:"How many cores to use; 0 is all."`
	MaxLine      size   `default:"64MiB" help:"Longest line."`
	knownWordsFlag
	fileFlags
	dictionaryFlags
}

func newPhonemesCommand() *phonemesCommand { return &phonemesCommand{Plugins: optionFlags()} }

func (c *phonemesCommand) options() phoneme.Options {
	options := optionsOf(c.Plugins)
	options.Detail, options.KnownWords = c.JSON, c.knownWords
	return options
}

// Validate is called by kong, which makes its errors errors of usage.
func (c *phonemesCommand) Validate(k *kong.Context) error {
	if c.Jobs < 0 || c.Jobs > maxJobs {
		return fmt.Errorf("--jobs must be from 0 to %d", maxJobs)
	}
	if c.File != "" && len(c.Text) > 0 {
		return errors.New("give either --file or texts, not both")
	}
	if c.Column != "" && len(c.Text) > 0 {
		return errors.New("--column reads standard input or --file, and takes no texts")
	}
	if c.Column != "" && (c.JSON || c.options().Chunked()) {
		return errors.New("--column adds one cell to each row, and cannot go with --json, --split sentence or --max-length")
	}
	return cmp.Or(c.validateFile(k, c.options().Markup), c.options().Validate())
}

func (c *phonemesCommand) Run(p process) error {
	if err := c.loadKnownWords(); err != nil {
		return err
	}
	options, input, encoding := c.options(), p.stdin, c.opening.Encoding
	if len(c.Text) > 0 {
		input, encoding = strings.NewReader(strings.Join(c.Text, "\n")+"\n"), textenc.UTF8
	} else if c.File != "" {
		b, err := c.open(p, c.File)
		if err != nil {
			return err
		}
		defer b.Close()
		if c.Column == "" && options.Format != phoneme.FormatRuby { // those give the file itself back
			b.Unwrap()
		}
		if input, encoding, err = b.Text(); err != nil {
			return err
		}
		if c.Column == "" { // a table's cells have the markup that the flag says
			options.Markup = b.Markup
		}
	}
	return c.withView(p, func(view *phoneme.Converter) error {
		return c.convert(p, filter.Conversion{Converter: view, Options: options, ReportUnread: c.FailOnUnread}, input, encoding)
	})
}

func (c *phonemesCommand) convert(p process, conversion filter.Conversion, input io.Reader, encoding textenc.Encoding) error {
	lines := conversion.Phonemes()
	if c.Column != "" {
		lines = conversion.Column(c.Column)
	} else if c.JSON {
		lines = conversion.Results(api.WriteLine)
		lines.Substitute = func(dst []byte, bad *filter.LineError) []byte { return api.AppendLine(dst, phoneme.Result{}, bad) }
	}
	lines.MaxLine, lines.Encoding, lines.Jobs = int(c.MaxLine), encoding, cmp.Or(c.Jobs, runtime.GOMAXPROCS(0))
	lines.KeepEncoding = lines.KeepEnds // the answer is the document itself
	var outcome error
	lines.Report = func(bad *filter.LineError) {
		fmt.Fprintf(p.stderr, "jpserve: %v\n", advised(bad))
		outcome = errReported
	}
	_, err := lines.Run(p.ctx, p.stdout, input)
	return cmp.Or(err, outcome)
}
