package main

import (
	"cmp"
	"fmt"
	"reflect"
	"runtime"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/internal/option"
	"github.com/jpserve/jpserve/internal/serve/filter"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

const maxJobs = 1024

type phonemesCommand struct {
	Text []string `arg:"" optional:"" sep:"none" help:"Texts to convert. Without any, standard input is read."`

	kong.Plugins        // a flag for each option
	JSON         bool   `help:"Write each detailed result as a line of JSON."`
	Jobs         int    `short:"j" default:"1" help:"How many cores to use; 0 is all."`
	Encoding     string `default:"auto" help:"Encoding of standard input: ${encodings}."`
	MaxLine      size   `default:"64MiB" help:"Longest line."`
	dictionaryFlags

	encoding textenc.Encoding
}

func newPhonemesCommand() *phonemesCommand {
	var flags []reflect.StructField
	for _, c := range option.All {
		tag := fmt.Sprintf(`name:%q help:"%s: %s."`, c.Name(), c.Help, strings.Join(c.Values, ", "))
		if !c.Varies {
			tag += fmt.Sprintf(" default:%q", c.Default())
		}
		if c.Short != "" {
			tag += fmt.Sprintf(" short:%q", c.Short)
		}
		flags = append(flags, reflect.StructField{Name: c.Field, Type: reflect.TypeFor[string](), Tag: reflect.StructTag(tag)})
	}
	return &phonemesCommand{Plugins: kong.Plugins{reflect.New(reflect.StructOf(flags)).Interface()}}
}

func (c *phonemesCommand) options() phoneme.Options {
	options, fields := phoneme.Options{Detail: c.JSON}, option.FieldsOf[phoneme.Options]()
	for i := range option.All {
		fields.Set(&options, i, reflect.ValueOf(c.Plugins[0]).Elem().Field(i).String())
	}
	return options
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
	return c.withView(p, func(view *phoneme.Converter) error { return c.convert(p, view) })
}

func (c *phonemesCommand) convert(p process, view *phoneme.Converter) error {
	lines, input := filter.Phonemes(view, c.options()), p.stdin
	if c.JSON {
		lines = filter.Results(view, c.options(), api.WriteLine)
		lines.Substitute = func(dst []byte, bad *filter.LineError) []byte { return api.AppendLine(dst, phoneme.Result{}, bad) }
	}
	lines.MaxLine, lines.Encoding, lines.Jobs = int(c.MaxLine), c.encoding, cmp.Or(c.Jobs, runtime.GOMAXPROCS(0))
	lines.KeepEncoding = lines.KeepEnds // the answer is the document itself
	if len(c.Text) > 0 {
		input, lines.Encoding = strings.NewReader(strings.Join(c.Text, "\n")+"\n"), textenc.UTF8
	}
	var outcome error
	lines.Report = func(bad *filter.LineError) {
		fmt.Fprintf(p.stderr, "jpserve: %v\n", bad)
		outcome = errReported
	}
	_, err := lines.Run(p.ctx, p.stdout, input)
	return cmp.Or(err, outcome)
}
