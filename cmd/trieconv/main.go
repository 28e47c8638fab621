// Command trieconv builds, converts, inspects and compares pronunciation dictionaries.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/internal/base/atomicfile"
	"github.com/jpserve/jpserve/internal/base/gc"
	"github.com/jpserve/jpserve/internal/base/version"
	"github.com/jpserve/jpserve/internal/text/textenc"
)

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

const description = `Build, convert, inspect and compare pronunciation dictionaries.

Input is recognised by its content (${inputs}), output by its extension (${extensions}). The file name - is standard input.

Exit status: 0 success, 1 failure or difference, 2 wrong usage.`

type cli struct {
	Build   buildCmd   `cmd:"" help:"Merge dictionaries and word lists into one dictionary."`
	Convert convertCmd `cmd:"" help:"Write a dictionary in another format, with every key, value and marker intact."`
	Info    infoCmd    `cmd:"" help:"Print a dictionary's format, size and counts."`
	Verify  verifyCmd  `cmd:"" help:"Read the whole of a dictionary and report the first fault."`
	Dump    dumpCmd    `cmd:"" help:"Print any valid file as JSON, dictionary or not."`
	Lookup  lookupCmd  `cmd:"" help:"Print the value of a key."`
	Diff    diffCmd    `cmd:"" help:"Print the entries in which two dictionaries differ."`
	Add     addCmd     `cmd:"" help:"Add or replace a key in a TRIEFF file, in place."`
	Delete  deleteCmd  `cmd:"" help:"Delete a key from a TRIEFF file, in place."`

	Version kong.VersionFlag `help:"Print the version."`
}

// console is where a command writes: results to out, and messages to err.
type console struct {
	out    *bufio.Writer
	err    io.Writer // stderr, or the progress bar that shares it
	stderr io.Writer
}

func (c *console) sayNotes(path string, notes []string) {
	for _, note := range notes {
		c.say("%s: %s", path, note)
	}
}

func (c *console) say(format string, args ...any) {
	fmt.Fprintf(c.err, "trieconv: "+format+"\n", args...)
}

func main() {
	gc.AllowTuning()
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		atomicfile.Abandon()
		os.Exit(exitInterrupted)
	}()
	os.Exit(run(os.Args[1:], os.Stdout, os.Stderr))
}

func run(args []string, stdout, stderr io.Writer) int {
	c := &console{bufio.NewWriter(stdout), stderr, stderr}
	outputs, extensions := formats.Outputs()
	var answered bool // by --help or --version
	parser := kong.Must(new(cli), kong.Name("trieconv"), kong.Description(description),
		kong.Writers(stdout, stderr), kong.Exit(func(int) { answered = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Vars{
			"version":    "trieconv " + version.String(),
			"inputs":     strings.Join(formats.Inputs(), ", "),
			"outputs":    strings.Join(outputs, ", "),
			"extensions": strings.Join(slices.Compact(extensions), " "),
			"encodings":  strings.Join(textenc.Names(), ", "),
		})
	command, err := parser.Parse(args)
	if answered {
		return 0
	}
	if err != nil {
		c.say("%v\nRun \"trieconv --help\" for the usage.", err)
		return exitUsage
	}
	err = command.Run(c)
	if flushErr := c.out.Flush(); err == nil {
		err = flushErr
	}
	if err == nil {
		return 0
	}
	c.say("%v", err)
	if _, ok := errors.AsType[*formats.OptionError](err); ok {
		return exitUsage
	}
	return exitFailure
}
