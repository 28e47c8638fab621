// Command jpserve turns Japanese text into its pronunciation, as an HTTP service
// or as a filter.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/internal/base/gc"
	"github.com/jpserve/jpserve/internal/base/version"
	"github.com/jpserve/jpserve/internal/text/textenc"
)

// The exit statuses.
const (
	exitOK = iota
	exitFailure
	exitUsage
)

type cli struct {
	Version kong.VersionFlag `env:"-" help:"Print the version."`
}

// commands returns the command that args name, or else all of them. Describing
// one to kong takes a good part of the time that starting up may.
func commands(args []string) []kong.Option {
	encodings := kong.Vars{"encodings": strings.Join(textenc.Names(), ", ")}
	all := []struct {
		name, help string
		flags      interface{ Run(process) error }
		vars       kong.Vars // for the flags' help and defaults
		tags       []string
	}{
		{"serve", "Run the HTTP service. This is the default.", &serveCommand{}, limitDefaults(), []string{`default:"withargs"`}},
		{"phonemes", "Convert the arguments, or standard input, writing one line for each line.", newPhonemesCommand(), encodings, nil},
		{"furigana", "Give a book back with furigana, in its own notation.", newFuriganaCommand(), encodings, nil},
		{"review", "List the words of a text whose readings are in doubt, the worst first.", &reviewCommand{}, encodings, nil},
		{"explain", "Say why each word of a text is read as it is.", &explainCommand{}, nil, nil},
		{"prepare", "Build the dictionary cache, so that the next start is quick.", &prepareCommand{}, nil, nil},
		{"coprocess", "Answer the Python package.", &coprocessCommand{}, nil, []string{`hidden:""`}},
	}
	var options []kong.Option
	for _, c := range all {
		option := kong.DynamicCommand(c.name, c.help, "", c.flags, c.tags...)
		if len(args) > 0 && args[0] == c.name {
			return []kong.Option{option, c.vars}
		}
		options = append(options, option, c.vars)
	}
	return options
}

// process is what a command runs in.
type process struct {
	ctx            context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
}

func main() {
	gc.AllowTuning()
	os.Exit(run(process{context.Background(), os.Stdin, os.Stdout, os.Stderr}, os.Args[1:]))
}

func run(p process, args []string) int {
	answered := false // by --help or --version
	parser := kong.Must(&cli{}, append(commands(args),
		kong.Name("jpserve"),
		kong.Description("Japanese text in, pronunciation out. With no command, jpserve takes the flags of serve."),
		kong.DefaultEnvars("JPSERVE"),
		kong.Writers(p.stdout, p.stderr),
		kong.Exit(func(int) { answered = true }),
		kong.Vars{"version": "jpserve " + version.String()},
	)...)
	command, err := parser.Parse(args)
	if answered {
		return exitOK
	}
	if err != nil {
		fmt.Fprintf(p.stderr, "jpserve: %v\nRun \"jpserve --help\" for usage.\n", err)
		return exitUsage
	}
	if err = command.Run(p); err == nil {
		return exitOK
	}
	if !errors.Is(err, errReported) {
		fmt.Fprintf(p.stderr, "jpserve: %v\n", err)
	}
	return exitFailure
}

// errReported is a failure that has already been explained on standard error.
var errReported = errors.New("reported")
