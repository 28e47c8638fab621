package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/internal/base/atomicfile"
	"github.com/jpserve/jpserve/internal/serve/book"
	"github.com/jpserve/jpserve/phoneme"
)

type furiganaCommand struct {
	File string `arg:"" help:"An EPUB, or a text in HTML, Markdown, Aozora Bunko's notation, WebVTT, SRT, ASS or none; - is standard input."`

	Output       string         `short:"o" env:"-" xor:"output" placeholder:"OUT" help:"Where the result goes. The default is standard output."`
	InPlace      bool           `env:"-" xor:"output" help:"Replace the file with the result."`
	RubyElements bool           `help:"Give an EPUB 2 ruby elements, which its standard lacks, in place of styled spans."`
	Markup       phoneme.Markup `help:"How the text is marked up, as for phonemes. Without this, the file's name and content tell."`
	kong.Plugins
	knownWordsFlag
	fileFlags
	dictionaryFlags
}

func newFuriganaCommand() *furiganaCommand {
	return &furiganaCommand{Plugins: optionFlags("Known", "Furigana", "Hints")}
}

// Validate is called by kong, which makes its errors errors of usage.
func (c *furiganaCommand) Validate(k *kong.Context) error {
	if c.InPlace && c.File == "-" {
		return errors.New("--in-place needs a file")
	}
	options := optionsOf(c.Plugins)
	options.Markup = c.Markup
	return errors.Join(options.Validate(), c.validateFile(k, c.Markup))
}

func (c *furiganaCommand) Run(p process) error {
	if err := c.loadKnownWords(); err != nil {
		return err
	}
	b, err := c.open(p, c.File)
	if err != nil {
		return err
	}
	defer b.Close()
	switch {
	case c.InPlace:
		c.Output = c.File
	case c.Output == "-" || c.Output == "":
		if c.Output = ""; b.IsEPUB() && isTerminal(p.stdout) {
			return errors.New("an EPUB cannot go to a terminal: name a file with -o")
		}
	case sameFile(c.File, c.Output):
		return fmt.Errorf("-o %s is the input: name another file, or use --in-place", c.Output)
	}
	return c.withView(p, func(view *phoneme.Converter) error { return c.annotate(p, view, b) })
}

func sameFile(a, b string) bool {
	first, err1 := os.Stat(a)
	second, err2 := os.Stat(b)
	return err1 == nil && err2 == nil && os.SameFile(first, second)
}

func (c *furiganaCommand) annotate(p process, view *phoneme.Converter, b *book.Book) error {
	const mostNamed = 10
	meter, unread := &meter{w: p.stderr, total: b.Size()}, 0
	annotator := book.Annotator{Converter: view, Options: optionsOf(c.Plugins), RubyElements: c.RubyElements, Progress: meter.add}
	annotator.Options.KnownWords = c.knownWords
	annotator.Unread = func(chapter book.Chapter, line int, text string) {
		if unread++; unread <= mostNamed {
			meter.clear()
			fmt.Fprintf(p.stderr, "jpserve: %s: %v\n", c.File, chapter.Fault(fmt.Errorf("line %d: no reading for %.40q", line, text)))
		}
	}
	write := func(w io.Writer) error {
		defer meter.clear()
		if err := annotator.Write(p.ctx, w, b); err != nil {
			return fmt.Errorf("%s: %w", c.File, advised(err))
		}
		if unread > mostNamed {
			meter.clear()
			fmt.Fprintf(p.stderr, "jpserve: %s: no reading for %d more\n", c.File, unread-mostNamed)
		}
		return b.Close() // Windows replaces no open file
	}
	if c.Output == "" {
		return write(p.stdout)
	}
	var stop func()
	p.ctx, stop = signal.NotifyContext(p.ctx, os.Interrupt, syscall.SIGTERM) // so that the unfinished file is removed
	defer stop()
	err := atomicfile.Write(c.Output, write)
	if errors.Is(err, context.Canceled) {
		return fmt.Errorf("interrupted: %s was not written", c.Output)
	}
	return err
}
