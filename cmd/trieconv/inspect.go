package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"text/tabwriter"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/internal/dictionary"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
)

// fileArg is the one input of a command that only reads.
type fileArg struct {
	File string `arg:"" help:"A file in any format."`
	inputFlags
}

func (f fileArg) load(c *console) (*formats.Dictionary, error) {
	bar := c.startJob(1)
	defer bar.Stop()
	bar.Step("reading")
	return f.read(c, f.File)
}

type infoCmd struct {
	fileArg
	JSON bool `help:"Print JSON."`
}

type info struct {
	Format     string            `json:"format"`
	Version    int               `json:"version,omitempty"`
	Encoding   string            `json:"encoding,omitempty"`
	Bytes      int64             `json:"bytes"`
	Dictionary bool              `json:"dictionary"`
	Keys       int               `json:"keys"`
	Values     int               `json:"values"`
	Markers    int               `json:"markers"`
	Details    map[string]string `json:"details,omitempty"` // by the format's own names
}

func (cmd *infoCmd) Run(c *console) error {
	bar := c.startJob(1)
	bar.Step("reading")
	d, err := formats.Describe(cmd.File, cmd.options())
	bar.Stop()
	if err != nil {
		return err
	}
	c.sayNotes(cmd.File, d.Notes)
	if d.NotDictionary != nil {
		c.say("%v", d.NotDictionary)
	}
	i := info{d.Format, d.Version, d.Encoding, d.Size, d.NotDictionary == nil, len(d.Entries), 0, 0, map[string]string{}}
	i.Values, i.Markers = dictionary.Count(d.Entries)
	if cmd.JSON {
		for _, p := range d.Properties {
			i.Details[p.Name] = p.Value
		}
		return json.NewEncoder(c.out).Encode(i)
	}
	w := tabwriter.NewWriter(c.out, 0, 0, 1, ' ', 0)
	fmt.Fprintf(w, "format:\t%s\n", i.Format)
	if i.Version != 0 {
		fmt.Fprintf(w, "version:\t%d\n", i.Version)
	}
	if i.Encoding != "" {
		fmt.Fprintf(w, "encoding:\t%s\n", i.Encoding)
	}
	fmt.Fprintf(w, "bytes:\t%d\n", i.Bytes)
	if i.Dictionary {
		fmt.Fprintf(w, "keys:\t%d\nvalues:\t%d\nmarkers:\t%d\n", i.Keys, i.Values, i.Markers)
	}
	for _, p := range d.Properties {
		fmt.Fprintf(w, "%s %s:\t%s\n", i.Format, p.Name, p.Value)
	}
	return w.Flush()
}

type verifyCmd struct{ fileArg }

func (cmd *verifyCmd) Run(c *console) error {
	d, err := cmd.load(c)
	if err != nil {
		return err
	}
	fmt.Fprintf(c.out, "%s: ok: %s, %s\n", cmd.File, d.Format, describe(d.Entries))
	return nil
}

type dumpCmd struct {
	fileArg
	Raw bool `help:"Print a dictionary as its format stores it, not as a flat object."`
}

func (cmd *dumpCmd) Run(c *console) error {
	if cmd.Raw {
		return formats.DumpDocument(c.out, cmd.File, cmd.options())
	}
	notes, err := formats.Dump(c.out, cmd.File, cmd.options())
	c.sayNotes(cmd.File, notes)
	return err
}

type lookupCmd struct {
	fileArg
	Key   string `arg:"" help:"The key. Put -- before one that starts with a hyphen."`
	Match string `enum:"exact,longest,prefix" default:"exact" help:"exact prints the key's value; longest the longest entry that KEY starts with, and prefix every entry that starts with KEY, as key, tab, value."`
}

func (cmd *lookupCmd) Run(c *console) error {
	trie, err := cmd.open(c)
	if err != nil {
		return err
	}
	defer trie.Close()
	prefix := cmd.Key
	if _, n, ok := trie.Longest(cmd.Key); ok && cmd.Match == "longest" {
		prefix = cmd.Key[:n]
	}
	// Unlike Lookup, a walk reports a damaged node instead of taking it for a missing key.
	var found bool
	err = trie.Walk(prefix, "", func(key, value []byte) bool {
		if bytes.HasPrefix(key, []byte(sense.Prefix)) {
			return false
		}
		if found = cmd.Match == "prefix" || string(key) == prefix; found {
			cmd.print(c, key, value)
		}
		return cmd.Match == "prefix"
	})
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", cmd.File, err)
	case !found:
		return fmt.Errorf("%s: %.40q not found", cmd.File, cmd.Key)
	}
	return nil
}

func (cmd *lookupCmd) open(c *console) (*jpnt.Trie, error) {
	if cmd.From == "" && formats.IsJPNT(cmd.File) {
		return jpnt.Open(cmd.File)
	}
	d, err := cmd.load(c)
	if err != nil {
		return nil, err
	}
	d.Details = nil
	return d.Trie()
}

func (cmd *lookupCmd) print(c *console, key, value []byte) {
	if cmd.Match != "exact" {
		fmt.Fprintf(c.out, "%s\t", key)
	} else if len(value) == 0 {
		c.say("%.40q is a word marker: it has no value", key)
	}
	fmt.Fprintf(c.out, "%s\n", value)
}

type diffCmd struct {
	A string `arg:"" help:"A dictionary in any format. Its entries are printed after -."`
	B string `arg:"" help:"Another. Its entries are printed after +."`
	inputFlags
}

func (cmd *diffCmd) Run(c *console) error {
	a, err := fileArg{cmd.A, cmd.inputFlags}.load(c)
	if err != nil {
		return err
	}
	b, err := fileArg{cmd.B, cmd.inputFlags}.load(c)
	if err != nil {
		return err
	}
	var removed, added, changed int
	for x, y := range dictionary.Pairs(a.Entries, b.Entries) {
		switch {
		case y == nil:
			removed++
		case x == nil:
			added++
		case *x != *y:
			changed++
		default:
			continue
		}
		if x != nil {
			fmt.Fprintf(c.out, "- %q: %q\n", x.Key, x.Value)
		}
		if y != nil {
			fmt.Fprintf(c.out, "+ %q: %q\n", y.Key, y.Value)
		}
	}
	if removed+added+changed > 0 {
		return fmt.Errorf("%s and %s differ: %d removed, %d added, %d changed", cmd.A, cmd.B, removed, added, changed)
	}
	return nil
}
