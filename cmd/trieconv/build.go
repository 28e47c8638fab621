package main

import (
	"errors"
	"fmt"
	"log/slog"

	"github.com/jpserve/jpserve/internal/dictionary"
	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

type buildCmd struct {
	Inputs    []string `arg:"" optional:"" name:"input" help:"Dictionaries in any format. A later one wins."`
	Output    string   `short:"o" required:"" placeholder:"OUT" help:"The file to write."`
	Builtin   bool     `help:"Start from jpserve's built-in dictionary."`
	Words     []string `sep:"none" placeholder:"FILE" help:"A list of words, one to a line, to add as word markers. May be repeated."`
	Conjugate bool     `help:"Add the inflected forms of the inputs' verbs and adjectives."`
	Readings  string   `enum:"ipa,kana" default:"ipa" help:"What becomes of kana readings: ipa converts them, for any program that reads japanese.trie; kana keeps them with their accents, for jpserve."`
	CacheDir  string   `env:"JPSERVE_CACHE_DIR" placeholder:"DIR" help:"Where the built-in dictionary is compiled (default: the user's cache directory)."`
	inputFlags
	outputFlags
}

func (cmd *buildCmd) Validate() error {
	if len(cmd.Inputs) == 0 && len(cmd.Words) == 0 && !cmd.Builtin {
		return errors.New("nothing to build from: name an input, --words or --builtin")
	}
	return nil
}

func (cmd *buildCmd) Run(c *console) error {
	if err := errors.Join(cmd.inputFlags.options().Validate(), cmd.outputFlags.options().Validate(cmd.Output)); err != nil {
		return err
	}
	bar := c.startJob(2*(len(cmd.Words)+len(cmd.Inputs)) + 2)
	defer bar.Stop()
	builder := dictionary.Builder{KeepKana: cmd.Readings == "kana" || cmd.exports(cmd.Output), Conjugate: cmd.Conjugate}
	for i, path := range append(cmd.Words, cmd.Inputs...) {
		flags := cmd.inputFlags
		if i < len(cmd.Words) {
			flags = inputFlags{From: "words", Encoding: cmd.Encoding}
		}
		bar.Step("reading")
		d, err := flags.read(c, path)
		if err != nil {
			return err
		}
		bar.Step("merging")
		d.Details = cmd.details(cmd.Output, d)
		if err := builder.Add(d); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	bar.Step("merging")
	base, err := cmd.base(c)
	if err != nil {
		return fmt.Errorf("the built-in dictionary: %w", err)
	}
	entries, report := builder.Finish(base)
	cmd.report(c, report)
	return cmd.write(c, bar, cmd.Output, entries, builder.Details())
}

func (cmd *buildCmd) base(c *console) ([]jpnt.Entry, error) {
	if !cmd.Builtin {
		return nil, nil
	}
	converter, err := phoneme.New(phoneme.Config{CacheDir: cmd.CacheDir, Logger: slog.New(slog.NewTextHandler(c.err, nil))})
	if err != nil {
		return nil, err
	}
	defer converter.Close()
	return converter.Builtin().Entries()
}

func (cmd *buildCmd) report(c *console, r dictionary.Report) {
	if r.Replaced > 0 || len(cmd.Inputs) > 1 || len(cmd.Inputs) > 0 && cmd.Builtin {
		c.say("%s replaced by later inputs", plural(r.Replaced, "key"))
	}
	if cmd.Conjugate {
		c.say("%s added", plural(r.Forms, "inflected form"))
	}
	if r.LostAccents > 0 {
		c.say("IPA has no place for the accent of %s; --readings kana keeps accents", plural(r.LostAccents, "reading"))
	}
	c.warnUnusable(r.Unusable)
}

func (c *console) warnUnusable(u dictionary.Unusable) {
	if u.Count > 0 {
		c.say("warning: kept %s that jpserve reads as neither kana nor IPA, such as that of %v", plural(u.Count, "value"), u.Example)
	}
}

type convertCmd struct {
	In  string `arg:"" help:"The dictionary to read."`
	Out string `arg:"" help:"The file to write."`
	inputFlags
	outputFlags
}

func (cmd *convertCmd) Run(c *console) error {
	if err := cmd.outputFlags.options().Validate(cmd.Out); err != nil {
		return err
	}
	bar := c.startJob(2)
	defer bar.Stop()
	bar.Step("reading")
	d, err := cmd.read(c, cmd.In)
	if err != nil {
		return err
	}
	return cmd.write(c, bar, cmd.Out, d.Entries, cmd.details(cmd.Out, d))
}
