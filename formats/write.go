package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/base/atomicfile"
	"github.com/jpserve/jpserve/jpnt"
)

// WriteOptions choose how a dictionary is written.
type WriteOptions struct {
	Format      string       // one of [Outputs]; "" goes by the extension
	JPNTVersion jpnt.Version // 0 for version 2
	Rice        bool         // Rice-code PACKR frames, which PACKR's own tool cannot read
	Progress    func(bytes int)
	// Details are those of [Dictionary]. JPNT keeps them; mecab, voicevox and pls take what they can hold.
	Details []jpnt.Entry
}

// Validate returns an [*OptionError] if no dictionary could be written to path with o.
func (o WriteOptions) Validate(path string) error {
	_, err := o.format(path)
	return err
}

func (o WriteOptions) format(path string) (*format, error) {
	names, extensions := Outputs()
	if path == "-" {
		return nil, badOption("the output must be a file; dump prints JSON on standard output")
	}
	f := byName(o.Format)
	if o.Format == "" {
		if f = byExtension(path); f == nil {
			return nil, badOption("cannot tell the format of %s; end its name with one of %s, or use --to", path, strings.Join(slices.Compact(extensions), " "))
		}
	}
	switch {
	case f == nil || f.write == nil:
		return nil, badOption("cannot write the format %q; the accepted ones are %s", o.Format, strings.Join(names, ", "))
	case o.JPNTVersion < 0 || o.JPNTVersion > jpnt.V2:
		return nil, badOption("there is no JPNT version %d; the accepted ones are 1 and 2", o.JPNTVersion)
	case o.Rice && f.name != "packr":
		return nil, badOption("Rice coding is for packr, not %s", f.name)
	}
	return f, nil
}

// output is where a format writes.
type output struct {
	WriteOptions
	main, sidecar io.Writer
	notes         []string
}

// WriteFile writes a dictionary, and returns any warnings for the user. The file,
// and its sidecar if it has one, appear whole or not at all. o.Progress, if set,
// is told of each piece that is written.
func WriteFile(path string, entries []jpnt.Entry, o WriteOptions) (notes []string, err error) {
	f, err := o.format(path)
	if err != nil {
		return nil, err
	}
	if entries, err = jpnt.Sorted(entries); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if o.Details, err = jpnt.Sorted(o.Details); err != nil {
		return nil, fmt.Errorf("%s: details: %w", path, err)
	}
	paths := []string{path}
	if f.sidecar != nil {
		paths = []string{f.sidecar(path), path}
	}
	out := &output{WriteOptions: o}
	out.JPNTVersion = cmp.Or(o.JPNTVersion, jpnt.V2)
	err = atomicfile.WriteAll(paths, func(w []io.Writer) error {
		out.main, out.sidecar = counter{w[len(w)-1], o.Progress}, counter{w[0], o.Progress}
		return f.write(out, entries)
	})
	if _, namesPath := errors.AsType[*fs.PathError](err); err != nil && !namesPath {
		err = fmt.Errorf("%s: %w", path, err)
	}
	if err != nil {
		return nil, err
	}
	return out.notes, nil
}

type counter struct {
	w     io.Writer
	count func(int)
}

func (c counter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	if c.count != nil {
		c.count(n)
	}
	return n, err
}
