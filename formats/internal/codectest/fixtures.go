package codectest

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Fixtures is a folder of files that a format's own tool wrote, each with its
// content in NAME.expected.json. Those in generic/ are not dictionaries.
type Fixtures struct {
	Folder, Ext string
	// Written names the files that we write byte for byte.
	Written []string
}

// root is beside the repository, as seen from a codec's package.
const root = "../../../shared/formats"

// Paths returns the files in a subfolder ("" or "generic"), or none if the
// folder is absent.
func (x Fixtures) Paths(subfolder string) []string {
	paths, _ := filepath.Glob(filepath.Join(root, x.Folder, subfolder, "*"+x.Ext)) // the pattern is well formed
	return paths
}

// Require skips the test if the folder is absent.
func (x Fixtures) Require(t *testing.T) {
	t.Helper()
	if len(x.Paths("")) == 0 {
		t.Skipf("no files of the reference tools in %s", filepath.Join(root, x.Folder))
	}
}

// Named returns one file of the folder.
func (x Fixtures) Named(tb testing.TB, name string) File {
	tb.Helper()
	return Load(tb, filepath.Join(root, x.Folder, name+x.Ext))
}

// Load reads a file and its sidecar, if it has one.
func Load(tb testing.TB, path string) File {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	sidecar, err := os.ReadFile(path + ".values")
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		tb.Fatal(err)
	}
	return File{data, sidecar}
}

// Seeds returns the small files, for a fuzzer to start from.
func (x Fixtures) Seeds(tb testing.TB) []File {
	var files []File
	for _, path := range slices.Concat(x.Paths(""), x.Paths("generic")) {
		if f := Load(tb, path); len(f.Data) < 4<<10 {
			files = append(files, f)
		}
	}
	return files
}

// Test checks a codec against every file.
func (x Fixtures) Test(t *testing.T, c Codec) {
	x.Require(t)
	expected := func(path string) []byte {
		return Load(t, strings.TrimSuffix(path, x.Ext)+".expected.json").Data
	}
	for _, path := range x.Paths("") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			var want map[string]string
			if err := json.Unmarshal(expected(path), &want); err != nil {
				t.Fatal(err)
			}
			f := Load(t, path)
			if err := c.check(f, sortedEntries(want)); err != nil {
				t.Fatal(err)
			}
			c.CheckAny(t, f)
		})
	}
	for _, name := range x.Written {
		t.Run("write "+name, func(t *testing.T) {
			want := x.Named(t, name)
			entries, err := c.Read(want)
			if err != nil {
				t.Fatal(err)
			}
			if got := c.Encode(t, entries); !bytes.Equal(got.Data, want.Data) || !bytes.Equal(got.Sidecar, want.Sidecar) {
				t.Errorf("wrote %d+%d bytes that differ from the %d+%d expected", len(got.Data), len(got.Sidecar), len(want.Data), len(want.Sidecar))
			}
		})
	}
	for _, path := range x.Paths("generic") {
		t.Run("generic "+filepath.Base(path), func(t *testing.T) {
			f := Load(t, path)
			var dump bytes.Buffer
			if err := c.Dump(&dump, f.Data); err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(flatten(t, expected(path)), flatten(t, dump.Bytes())); diff != "" {
				t.Errorf("Dump (-want +got):\n%s", diff)
			}
			if _, err := c.Read(f); !errors.Is(err, wire.ErrNotDictionary) {
				t.Errorf("read as a dictionary: %v", err)
			}
		})
	}
}

// flatten lists the leaves of a JSON document by path, so that documents compare
// equal whatever the order of their members and the spelling of their numbers.
func flatten(t *testing.T, document []byte) map[string]string {
	leaves := map[string]string{}
	var walk func(path string, raw json.RawMessage)
	walk = func(path string, raw json.RawMessage) {
		var (
			object map[string]json.RawMessage
			array  []json.RawMessage
			text   string
			err    error
		)
		switch leaves[path] = string(raw[:1]); raw[0] {
		case '{':
			err = json.Unmarshal(raw, &object)
		case '[':
			err = json.Unmarshal(raw, &array)
		case '"':
			err = json.Unmarshal(raw, &text)
			leaves[path] += text
		default:
			if n, ok := new(big.Rat).SetString(string(raw)); ok {
				leaves[path] = n.String()
			}
		}
		if err != nil {
			t.Fatal(err)
		}
		for name, member := range object {
			walk(path+"."+strconv.Quote(name), member)
		}
		for i, element := range array {
			walk(path+"."+strconv.Itoa(i), element)
		}
	}
	walk("", bytes.TrimSpace(document))
	return leaves
}
