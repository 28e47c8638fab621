package main

import (
	"cmp"
	"fmt"
	"runtime"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/internal/serve/answer"
	"github.com/jpserve/jpserve/internal/serve/filter"
	"github.com/jpserve/jpserve/internal/serve/layers"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

const maxJobs = 1024

type phonemesCommand struct {
	Text []string `arg:"" optional:"" sep:"none" help:"Texts to convert. Without any, standard input is read."`

	Format   phoneme.Format `short:"f" default:"ipa" help:"One of ${formats}."`
	Mode     phoneme.Mode   `default:"context" help:"One of ${modes}."`
	Hints    phoneme.Hints  `default:"auto" help:"Which brackets give a reading: ${hints}."`
	Emoji    phoneme.Emoji  `default:"unread" help:"What becomes of emoji: ${emoji}."`
	JSON     bool           `help:"Write each detailed result as a line of JSON."`
	Jobs     int            `short:"j" default:"1" help:"How many cores to use; 0 is all."`
	Encoding string         `default:"auto" help:"Encoding of standard input: ${encodings}."`
	MaxLine  size           `default:"64MiB" help:"Longest line."`
	dictionaryFlags

	encoding textenc.Encoding
}

// choices lists the values of the flags that take one of a few.
func choices() kong.Vars {
	return kong.Vars{
		"formats": list(phoneme.Formats()), "modes": list(phoneme.Modes()), "hints": list(phoneme.HintModes()),
		"emoji": list(phoneme.EmojiModes()), "encodings": list(textenc.Names()),
	}
}

func list[T ~string](values []T) string { return strings.Join(answer.Names(values), ", ") }

func (c *phonemesCommand) options() phoneme.Options {
	return phoneme.Options{Format: c.Format, Mode: c.Mode, Hints: c.Hints, Emoji: c.Emoji, Detail: c.JSON}
}

// Validate is called by kong, which makes its errors errors of usage.
func (c *phonemesCommand) Validate() (err error) {
	if c.Jobs < 0 || c.Jobs > maxJobs {
		return fmt.Errorf("--jobs must be from 0 to %d", maxJobs)
	}
	if c.encoding, err = textenc.Parse(c.Encoding); err != nil {
		return fmt.Errorf("--encoding: %w", err)
	}
	return c.options().Validate()
}

func (c *phonemesCommand) Run(p process) error {
	var tries []*jpnt.Trie
	for _, path := range c.tries() {
		snapshot, err := layers.Take(path)
		if err != nil {
			return err
		}
		defer snapshot.Release()
		tries = append(tries, snapshot.Trie)
	}
	converter, err := c.converter(plainLogger(p.stderr))
	if err != nil {
		return err
	}
	defer converter.Close()

	newFilter := answer.TextLines
	if c.JSON {
		newFilter = answer.JSONLines
	}
	lines, input := newFilter(converter.With(tries...), c.options()), p.stdin
	lines.MaxLine, lines.Encoding, lines.Jobs = int(c.MaxLine), c.encoding, cmp.Or(c.Jobs, runtime.GOMAXPROCS(0))
	if len(c.Text) > 0 {
		input, lines.Encoding = strings.NewReader(strings.Join(c.Text, "\n")+"\n"), textenc.UTF8
	}
	var outcome error
	lines.Report = func(bad *filter.LineError) {
		fmt.Fprintf(p.stderr, "jpserve: %v\n", bad)
		outcome = errReported
	}
	_, err = lines.Run(p.ctx, p.stdout, input)
	return cmp.Or(err, outcome)
}
