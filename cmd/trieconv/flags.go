package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/internal/dictionary"
	"github.com/jpserve/jpserve/jpnt"
)

// inputFlags apply to every input of a command.
type inputFlags struct {
	From      string    `group:"Input" placeholder:"FORMAT" help:"Format of the input, instead of detecting it: ${inputs}."`
	Encoding  string    `group:"Input" placeholder:"NAME" help:"Encoding of a text file: ${encodings}."`
	Delimiter delimiter `group:"Input" placeholder:"CHAR" help:"What separates a table's fields: a character, tab or space."`
	Header    string    `group:"Input" enum:"auto,yes,no" default:"auto" help:"Whether a table has a header: ${enum}."`
	Columns   []int     `group:"Input" placeholder:"KEY,VALUE" help:"Numbers of a table's key, value and (optionally) accent columns, from 1."`
	Skip      int       `group:"Input" placeholder:"N" help:"Ignore the first N lines of a text file."`
}

type delimiter rune

func (d *delimiter) UnmarshalText(text []byte) error {
	switch string(text) {
	case "tab", `\t`:
		*d = '\t'
	case "space":
		*d = ' '
	default:
		if utf8.RuneCount(text) != 1 {
			return fmt.Errorf("%q is not one character, tab or space", text)
		}
		r, _ := utf8.DecodeRune(text)
		*d = delimiter(r)
	}
	return nil
}

func (f inputFlags) options() formats.ReadOptions {
	o := formats.ReadOptions{Format: f.From, Encoding: f.Encoding, Skip: f.Skip, Delimiter: rune(f.Delimiter), Columns: f.Columns}
	if f.Header != "auto" {
		o.Header = new(f.Header == "yes")
	}
	return o
}

// read loads a dictionary and tells the user what was assumed.
func (f inputFlags) read(c *console, path string) (*formats.Dictionary, error) {
	d, err := formats.ReadFile(path, f.options())
	if err != nil {
		return nil, err
	}
	c.sayNotes(path, d.Notes)
	return d, nil
}

type outputFlags struct {
	To          string `group:"Output" placeholder:"FORMAT" help:"Format of the output, instead of going by its extension: ${outputs}."`
	JPNTVersion int    `group:"Output" name:"jpnt-version" enum:"1,2" default:"2" help:"Version of a .trie file: 1 or 2."`
	Rice        bool   `group:"Output" help:"Rice-code a .pkr file. PACKR's own tool cannot read the result."`
}

func (f outputFlags) options() formats.WriteOptions {
	return formats.WriteOptions{Format: f.To, JPNTVersion: jpnt.Version(f.JPNTVersion), Rice: f.Rice}
}

// is reports whether the output is of a format, which its extension may stand for.
func (f outputFlags) is(path, format, extension string) bool {
	return strings.EqualFold(f.To, format) || f.To == "" && strings.EqualFold(filepath.Ext(path), extension)
}

// exports reports whether the output is for another program, which takes kana.
func (f outputFlags) exports(path string) bool {
	return strings.EqualFold(f.To, "mecab") || strings.EqualFold(f.To, "voicevox") || f.is(path, "pls", ".pls")
}

// details returns those of d that go to the output.
func (f outputFlags) details(path string, d *formats.Dictionary) []jpnt.Entry {
	if !f.exports(path) && slices.Contains([]string{"tsv", "csv", "mecab", "voicevox"}, d.Format) {
		return dictionary.Essential(d.Details) // so that these convert to the same bytes in every version
	}
	return d.Details
}

// write is the last step of a job.
func (f outputFlags) write(c *console, bar *progress, path string, entries, details []jpnt.Entry) error {
	bar.Step("writing")
	o := f.options()
	o.Progress, o.Details = bar.Wrote, details
	notes, err := formats.WriteFile(path, entries, o)
	if err != nil {
		return err
	}
	bar.Stop()
	c.sayNotes(path, notes)
	if f.exports(path) { // its notes say what it left out
		c.say("wrote %s from %s", path, describe(entries))
		return nil
	}
	if n := len(dictionary.Essential(details)); n > 0 && !f.is(path, "jpnt", ".trie") {
		c.say("warning: this format holds only plain values, so %s will be read otherwise than from the input; a JPNT file keeps everything", plural(n, "word"))
	}
	c.say("wrote %s: %s", path, describe(entries))
	return nil
}

func describe(entries []jpnt.Entry) string {
	values, markers := dictionary.Count(entries)
	return fmt.Sprintf("%s (%s, %s)", plural(len(entries), "key"), plural(values, "value"), plural(markers, "word marker"))
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// startJob shows a progress bar, and routes the console's messages through it.
func (c *console) startJob(steps int) *progress {
	bar := startProgress(c.stderr, steps)
	c.err = bar
	return bar
}
