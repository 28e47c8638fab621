package codectest

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/jpnt"
)

// Property runs a rapid property with a fixed seed, unless -rapid.seed gives one.
func Property(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		if err := flag.Set("rapid.seed", "1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

func sortedEntries(m map[string]string) []jpnt.Entry {
	var entries []jpnt.Entry
	for _, key := range slices.Sorted(maps.Keys(m)) {
		entries = append(entries, jpnt.Entry{Key: key, Value: m[key]})
	}
	return entries
}

// dictionaries draws sorted entries, whose keys often share prefixes and whose
// values often repeat.
func dictionaries() *rapid.Generator[[]jpnt.Entry] {
	from := func(alphabet string) *rapid.Generator[string] {
		return rapid.StringOfN(rapid.RuneFrom([]rune(alphabet)), 0, 6, -1)
	}
	long := rapid.Map(rapid.IntRange(40, 24000), func(n int) string { return strings.Repeat("あ", n) })
	values := rapid.OneOf(from("aɕ"), rapid.Just(""), rapid.String(), from("k𠮷"), from("x"), rapid.String(), from("y"), long)
	return rapid.Custom(func(t *rapid.T) []jpnt.Entry {
		keys := rapid.SampledFrom([]*rapid.Generator[string]{from("あいん"), from("a\x00日本\uffff𠮷𠮟"), rapid.String()}).Draw(t, "keys")
		return sortedEntries(rapid.MapOfN(keys, values, 0, 200).Draw(t, "entries"))
	})
}

// check reports how f differs from want, by reading it and by look-up.
func (c Codec) check(f File, want []jpnt.Entry) error {
	got, err := c.Read(f)
	if err != nil {
		return err
	}
	if !slices.Equal(got, want) {
		return fmt.Errorf("read %d entries that differ from the %d expected", len(got), len(want))
	}
	if c.Lookup == nil {
		return nil
	}
	values := make(map[string]string, len(want))
	for _, e := range want {
		values[e.Key] = e.Value
	}
	keys := []string{"", "a"}
	for i := 0; i < len(want); i += 1 + len(want)/100 {
		key := want[i].Key
		keys = append(keys, key, key+"あ", key[:len(key)/2])
	}
	for _, key := range keys {
		wantValue, wantOK := values[key]
		if value, ok, err := c.Lookup(f, key); value != wantValue || ok != wantOK || err != nil {
			return fmt.Errorf("Lookup(%q) = %.40q, %v, %w; want %.40q, %v", key, value, ok, err, wantValue, wantOK)
		}
	}
	return nil
}

// Dictionaries tests reading and writing dictionaries, good and bad.
func (c Codec) Dictionaries(t *testing.T) {
	t.Run("round trip", func(t *testing.T) { Property(t, c.roundTrip) })
	t.Run("sizes", c.sizes)
	t.Run("bad entries", c.badEntries)
	t.Run("failing writer", c.failingWriter)
	t.Run("damage", func(t *testing.T) { c.Damage(t, c.Encode(t, Sample())) })
}

func (c Codec) roundTrip(t *rapid.T) {
	entries := dictionaries().Draw(t, "dictionary")
	shuffled := rapid.Permutation(entries).Draw(t, "order")
	before := slices.Clone(shuffled)
	f, err := c.encode(entries)
	again, againErr := c.encode(shuffled)
	if err := errors.Join(err, againErr, c.check(f, entries), c.Verify(f.Data)); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(f.Data, again.Data) || !bytes.Equal(f.Sidecar, again.Sidecar) {
		t.Fatal("the order of the entries changes the file")
	}
	if !slices.Equal(shuffled, before) {
		t.Fatal("writing changed its argument")
	}
}

func (c Codec) sizes(t *testing.T) {
	var nested []jpnt.Entry
	for n := range 1000 {
		nested = append(nested, jpnt.Entry{Key: strings.Repeat("a", n)})
	}
	for name, entries := range map[string][]jpnt.Entry{
		"empty":       nil,
		"long key":    {{Key: strings.Repeat("𠮷", 20_000), Value: "x"}},
		"nested keys": nested,
		"many":        synthetic(5000),
	} {
		if err := c.check(c.Encode(t, entries), entries); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func (c Codec) badEntries(t *testing.T) {
	for want, entries := range map[string][]jpnt.Entry{
		`key "b": it occurs twice`:              {{Key: "b"}, {Key: "a"}, {Key: "b", Value: "x"}},
		`key "\xff": it is not valid UTF-8`:     {{Key: "\xff"}},
		`key "a": its value is not valid UTF-8`: {{Key: "a", Value: "\xe3\x81"}},
	} {
		f, err := c.encode(entries)
		if err == nil || !strings.Contains(err.Error(), want) || len(f.Data)+len(f.Sidecar) > 0 {
			t.Errorf("got %v and %d bytes, want %s and none", err, len(f.Data)+len(f.Sidecar), want)
		}
	}
}

func (c Codec) failingWriter(t *testing.T) {
	r, closed := io.Pipe()
	r.Close()
	for _, entries := range [][]jpnt.Entry{Sample(), synthetic(5000)} {
		if err := c.Write(closed, io.Discard, entries); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("Write = %v", err)
		}
		if err := c.Dump(closed, c.Encode(t, entries).Data); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("Dump = %v", err)
		}
	}
}

// Damage asserts that no prefix of a valid file is valid, and that CheckAny holds
// with any one byte changed.
func (c Codec) Damage(t *testing.T, f File) {
	c.CheckAny(t, f)
	stride := 1 + len(f.Data)/400
	for i := 0; i < len(f.Data); i += stride {
		if c.Verify(f.Data[:i]) == nil {
			t.Fatalf("the first %d of %d bytes are valid", i, len(f.Data))
		}
		c.CheckAny(t, File{f.Data[:i], f.Sidecar})
		c.CheckAny(t, File{Patch(f.Data, i, f.Data[i]^1<<(i%8)), f.Sidecar})
	}
}
