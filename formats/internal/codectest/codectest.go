// Package codectest holds the tests that every binary codec must pass, and the
// tools that their own tests share.
package codectest

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/formats/internal/wire"
	"github.com/jpserve/jpserve/jpnt"
)

// File is an encoded dictionary. Only TRIEFF has a sidecar.
type File struct{ Data, Sidecar []byte }

// Codec is a format under test.
type Codec struct {
	Write    func(w, sidecar io.Writer, entries []jpnt.Entry) error
	Read     func(f File) ([]jpnt.Entry, error)
	Lookup   func(f File, key string) (string, bool, error) // nil if the format has none
	Verify   func(data []byte) error
	Dump     func(w io.Writer, data []byte) error
	Describe func(data []byte) ([]wire.Property, error)
}

// Encode writes entries, which must succeed.
func (c Codec) Encode(tb testing.TB, entries []jpnt.Entry) File {
	tb.Helper()
	f, err := c.encode(entries)
	if err != nil {
		tb.Fatal(err)
	}
	return f
}

func (c Codec) encode(entries []jpnt.Entry) (File, error) {
	var data, sidecar bytes.Buffer
	err := c.Write(&data, &sidecar, entries)
	return File{data.Bytes(), sidecar.Bytes()}, err
}

// Sample returns a small sorted dictionary with the awkward kinds of entry.
func Sample() []jpnt.Entry {
	return []jpnt.Entry{
		{Key: "", Value: "nothing"},
		{Key: "a", Value: "entries"},
		{Key: "aa:bb:cc:dd:ee:ff", Value: "PKR1\x00\"\n"},
		{Key: "山", Value: "jama"},
		{Key: "山川"},
		{Key: "山道", Value: "jama"},
		{Key: "𠮟る", Value: "ɕikaɾɯ"},
	}
}

// CheckAny asserts what must hold for any bytes: errors have an offset, the
// readers agree on validity, a dump is JSON, and entries survive being rewritten.
func (c Codec) CheckAny(t *testing.T, f File) {
	t.Helper()
	invalid := c.Verify(f.Data)
	var dump bytes.Buffer
	dumpErr := c.Dump(&dump, f.Data)
	_, describeErr := c.Describe(f.Data)
	entries, readErr := c.Read(f)
	for _, err := range []error{invalid, dumpErr, describeErr, readErr} {
		var located *wire.Error
		if err == nil && invalid != nil {
			t.Fatalf("a reader took a file that Verify refuses: %v", invalid)
		}
		if err != nil && (!errors.As(err, &located) || located.Offset < 0 || located.Offset > int64(len(f.Data))) {
			t.Fatalf("an error without an offset in the file: %v", err)
		}
	}
	if invalid != nil && dump.Len() > 0 || invalid == nil && !json.Valid(dump.Bytes()) {
		t.Fatalf("Verify = %v, but Dump = %v and wrote %.200q", invalid, dumpErr, dump.Bytes())
	}
	if readErr != nil {
		if c.Lookup != nil {
			_, _, _ = c.Lookup(f, "山道") // any answer will do, but no panic
		}
		return
	}
	if err := c.check(f, entries); err != nil {
		t.Fatal(err)
	}
	if err := c.check(c.Encode(t, entries), entries); err != nil {
		t.Fatal("after rewriting: ", err)
	}
}

// Refused asserts that every reader refuses f at an offset, with a message that
// contains want, and that none allocates more than a few megabytes to do so.
func (c Codec) Refused(t *testing.T, f File, offset int, want string) {
	t.Helper()
	for name, read := range map[string]func() error{
		"Verify": func() error { return c.Verify(f.Data) },
		"Read":   func() error { _, err := c.Read(f); return err },
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := read()
		runtime.ReadMemStats(&after)
		var located *wire.Error
		if !errors.As(err, &located) || !strings.Contains(err.Error(), want) || offset != AnyOffset && located.Offset != int64(offset) {
			t.Errorf("%s = %v, want %q at byte %d", name, err, want, offset)
		}
		if n := after.TotalAlloc - before.TotalAlloc; n > 8<<20 {
			t.Errorf("%s allocated %d bytes for a file of %d", name, n, len(f.Data))
		}
	}
}

// AnyOffset makes Refused take any offset.
const AnyOffset = -1

// Patch returns a copy of data with bytes replaced from an offset on.
func Patch(data []byte, offset int, with ...byte) []byte {
	data = slices.Clone(data)
	copy(data[offset:], with)
	return data
}

// DumpIs asserts that data dumps as the JSON in want, in the same order.
func (c Codec) DumpIs(t *testing.T, data []byte, want string) {
	t.Helper()
	var dump, got, compact bytes.Buffer
	if err := errors.Join(c.Dump(&dump, data), json.Compact(&got, dump.Bytes()), json.Compact(&compact, []byte(want))); err != nil {
		t.Fatal(err)
	}
	if got.String() != compact.String() {
		t.Errorf("Dump:\n got %s\nwant %s", &got, &compact)
	}
}
