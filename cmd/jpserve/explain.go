package main

import (
	"io"
	"strings"

	"github.com/jpserve/jpserve/phoneme"
)

type explainCommand struct {
	Text []string `arg:"" sep:"none" help:"The text to explain."`

	Markup phoneme.Markup `default:"plain" help:"How the text is marked up, as for phonemes."`
	Hints  phoneme.Hints  `help:"Which readings in brackets count, as for phonemes."`
	dictionaryFlags
}

func (c *explainCommand) options() phoneme.Options {
	return phoneme.Options{Markup: c.Markup, Hints: c.Hints}
}

// Validate is called by kong, which makes its errors errors of usage.
func (c *explainCommand) Validate() error { return c.options().Validate() }

func (c *explainCommand) Run(p process) error {
	return c.withView(p, func(view *phoneme.Converter) error {
		explanation, err := view.Explain(p.ctx, strings.Join(c.Text, " "), c.options())
		if err == nil {
			_, err = io.WriteString(p.stdout, explanation)
		}
		return err
	})
}
