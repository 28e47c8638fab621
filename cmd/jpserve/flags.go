package main

import (
	"fmt"
	"io"
	"log/slog"
	"os"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/serve/layers"
	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

type cacheFlags struct {
	CacheDir string `placeholder:"DIR" help:"Where the compiled lexicon is kept. The default is in the user's cache directory."`
}

type dictionaryFlags struct {
	Trie          []string `sep:"none" placeholder:"FILE" help:"Lay a dictionary, in any format, over the built-in one. Repeatable; a later one wins."`
	NoBuiltinTrie bool     `help:"Leave out the built-in trie."`
	cacheFlags
}

func (f *dictionaryFlags) converter(log *slog.Logger) (*phoneme.Converter, error) {
	return phoneme.New(phoneme.Config{CacheDir: f.CacheDir, NoBuiltinTrie: f.NoBuiltinTrie, Logger: log})
}

// withView calls use with a converter that has the dictionaries.
func (f *dictionaryFlags) withView(p process, use func(*phoneme.Converter) error) error {
	var tries []*jpnt.Trie
	for _, path := range f.tries() {
		snapshot, err := layers.Take(path, f.CacheDir)
		if err != nil {
			return err
		}
		defer snapshot.Release()
		snapshot.Print(p.stderr, path)
		tries = append(tries, snapshot.Trie)
	}
	converter, err := f.converter(plainLogger(p.stderr))
	if err != nil {
		return err
	}
	defer converter.Close()
	return use(converter.With(tries...))
}

// tries returns the paths of the dictionaries. A flag holds one, whatever its
// characters; the variable holds a list.
func (f *dictionaryFlags) tries() []string {
	if len(f.Trie) == 1 && f.Trie[0] == os.Getenv("JPSERVE_TRIE") {
		return strings.FieldsFunc(f.Trie[0], func(r rune) bool { return r == ',' || r == os.PathListSeparator })
	}
	return f.Trie
}

// plainLogger is for commands whose messages a person reads as they come.
func plainLogger(w io.Writer) *slog.Logger {
	return slog.New(slog.NewTextHandler(w, &slog.HandlerOptions{
		ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
			if a.Key == slog.TimeKey {
				return slog.Attr{}
			}
			return a
		},
	}))
}

// size is a number of bytes, written with or without a unit.
type size int64

var sizeUnits = []struct {
	name  string
	bytes size
}{{"GiB", 1 << 30}, {"MiB", 1 << 20}, {"KiB", 1 << 10}, {"", 1}}

func (s *size) UnmarshalText(text []byte) error {
	for _, unit := range sizeUnits {
		digits, ok := strings.CutSuffix(string(text), unit.name)
		if n, err := strconv.ParseInt(digits, 10, 64); ok && err == nil && n > 0 && size(n) <= 1<<50/unit.bytes {
			*s = size(n) * unit.bytes
			return nil
		}
	}
	return fmt.Errorf("%q is not a size such as 4096, 64KiB, 1MiB or 2GiB", text)
}

func (s size) String() string {
	i := 0
	for s%sizeUnits[i].bytes != 0 {
		i++
	}
	return strconv.FormatInt(int64(s/sizeUnits[i].bytes), 10) + sizeUnits[i].name
}
