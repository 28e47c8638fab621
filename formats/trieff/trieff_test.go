package trieff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/formats/internal/codectest"
	"github.com/jpserve/jpserve/jpnt"
)

// memory is a Storage. It calls written, if set, after each write.
type memory struct {
	data    []byte
	written func()
}

func (m *memory) ReadAt(b []byte, at int64) (int, error) {
	return bytes.NewReader(m.data).ReadAt(b, at)
}

func (m *memory) WriteAt(b []byte, at int64) (int, error) {
	m.data = append(m.data, make([]byte, max(0, int(at)+len(b)-len(m.data)))...)
	copy(m.data[at:], b)
	if m.written != nil {
		m.written()
	}
	return len(b), nil
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// assemble builds a file with two children of one byte and one byte of data.
func assemble(alphabet string, nodes ...byte) []byte {
	l := layout{Header: Header{Degree: 2, AddressBytes: 1, DataBytes: 1, MaxSteps: 8, Alphabet: alphabet}}
	l.lastNode = uint32(len(nodes)/3 - 1)
	return append(l.appendHead(nil), nodes...)
}

func TestWrittenBytes(t *testing.T) {
	got := codec.Encode(t, []jpnt.Entry{{Key: "a", Value: "x"}, {Key: "ab"}, {Key: "b", Value: "x"}})
	want := "\x00\x00\x00\x03" + "\x00\x00\x00\x02" + "\x00\x00\x00\x01" + "\x00\x00\x00\x01" + // G, N, A, D
		"\x00\x00\x00\x02" + "\x00\x00\x00\x01" + "\x00\x00\x00\x02" + "ab" + // F, min, max, alphabet
		"\x01\x03\x00" + "\x00\x02\x01" + "\x00\x00\x03" + "\x00\x00\x01" // the root, a, ab, b
	if string(got.Data) != want || string(got.Sidecar) != "\x01x\x00" {
		t.Errorf("got %q and %q", got.Data, got.Sidecar)
	}
}

func TestKeyModeBorder(t *testing.T) {
	var entries []jpnt.Entry
	for i := range 65 {
		entries = append(entries, jpnt.Entry{Key: string('ぁ' + rune(i))})
	}
	for n, want := range map[int]uint32{64: 64, 65: 4} {
		if got := binary.BigEndian.Uint32(codec.Encode(t, entries[:n]).Data[atDegree:]); got != want {
			t.Errorf("%d characters: degree %d, want %d", n, got, want)
		}
	}
}

func TestEditAgainstMap(t *testing.T) {
	shapes := []Header{
		{Degree: 2}, {Degree: 4}, {Degree: 16}, {Degree: 256},
		{Degree: 6, Alphabet: "ん𠮷a𠮟"}, // code units
		{Degree: 4, Alphabet: "ん𠮷a𠮟"}, // characters
	}
	keys := rapid.StringOfN(rapid.RuneFrom([]rune("aん𠮷𠮟")), 0, 3, -1)
	codectest.Property(t, func(rt *rapid.T) {
		h := rapid.SampledFrom(shapes).Draw(rt, "shape")
		h.AddressBytes, h.DataBytes, h.MaxSteps = rapid.Uint32Range(2, 6).Draw(rt, "A"), rapid.Uint32Range(2, 10).Draw(rt, "D"), 96
		var m memory
		f, err := Create(&m, h)
		must(t, err)
		model := map[string]bool{}
		for range rapid.IntRange(0, 20).Draw(rt, "edits") {
			key := keys.Draw(rt, "key")
			steps, _ := f.Steps(key)
			data := make([]byte, h.DataBytes)
			data[len(data)-1] = 1
			if got, err := f.Query(steps); err != nil || bytes.Equal(got, data) != model[key] {
				rt.Fatalf("Query(%q) = %v, %v", key, got, err)
			}
			if rapid.Bool().Draw(rt, "add") {
				must(t, f.Add(steps, data))
				model[key] = true
			} else if found, err := f.Delete(steps); err != nil || found != model[key] {
				rt.Fatalf("Delete(%q) = %v, %v", key, found, err)
			} else {
				delete(model, key)
			}
		}
		var want []jpnt.Entry
		for _, key := range slices.Sorted(maps.Keys(model)) {
			want = append(want, jpnt.Entry{Key: key, Value: "x"})
		}
		if got, err := ReadDictionary(m.data, []byte("\x01x")); err != nil || !slices.Equal(got, want) {
			rt.Fatalf("got %v, %v; want %v", got, err, want)
		}
	})
}

func TestValidAfterEveryWrite(t *testing.T) {
	var m memory
	m.written = func() { must(t, Verify(m.data)) }
	f, err := Create(&m, Header{Degree: 3, AddressBytes: 1, DataBytes: 2, MaxSteps: 5})
	must(t, err)
	must(t, f.Add([]uint32{2, 0, 1}, []byte{0, 1}), f.Add([]uint32{2, 1}, []byte{0xAB, 0}), f.Add([]uint32{1}, []byte{0, 0}))
	codec.DumpIs(t, m.data, `{"2,0,1": "0001", "2,1": "ab00"}`)
	if _, err := ReadDictionary(m.data, []byte{0}); !errors.Is(err, ErrNotDictionary) {
		t.Errorf("a degree of 3: %v", err)
	}
	if f.Add([]uint32{3}, []byte{0, 1}) == nil || f.Add([]uint32{0}, []byte{1}) == nil {
		t.Error("a step beyond the degree, or short data, was added")
	}
}

// Adding keys in order must give what the format's own tool made that way.
func TestAddLikeReference(t *testing.T) {
	fixtures.Require(t)
	for _, name := range []string{"digits_tiny", "alphabet_kana", "nibbles"} {
		want := fixtures.Named(t, name)
		entries, err := codec.Read(want)
		must(t, err)
		source, err := Open(bytes.NewReader(want.Data), int64(len(want.Data)))
		must(t, err)
		var m memory
		f, err := Create(&m, source.Header())
		must(t, err)
		for _, e := range entries {
			steps, _ := source.Steps(e.Key)
			data, err := source.Query(steps)
			must(t, err, f.Add(steps, data))
		}
		if !bytes.Equal(m.data, want.Data) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestDictionaryFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "words.trieff")
	h := Header{Degree: 3, Alphabet: "山川道", AddressBytes: 1, DataBytes: 1, MinSteps: 1, MaxSteps: 300}
	d, err := CreateDictionary(path, h)
	must(t, err)
	must(t, d.Add("山", "san"), d.Add("山道", ""), d.Add("川", "kawa"), d.Close())
	if _, err := CreateDictionary(path, h); !errors.Is(err, fs.ErrExist) {
		t.Errorf("creating it again: %v", err)
	}

	d, err = OpenDictionary(path)
	must(t, err)
	long := strings.Repeat("x", 300)
	found, err := d.Delete("川")
	must(t, err, d.Add("山", "jama"))
	if value, ok, err := d.Lookup("山"); !found || value != "jama" || !ok || err != nil {
		t.Errorf("Delete = %v; Lookup = %q, %v, %v", found, value, ok, err)
	}
	refused := func(key, want string) {
		before := codectest.Load(t, path)
		err := d.Add(key, "y")
		after := codectest.Load(t, path)
		if err == nil || !strings.Contains(err.Error(), want) || !bytes.Equal(before.Data, after.Data) || !bytes.Equal(before.Sidecar, after.Sidecar) {
			t.Errorf("Add(%.9q) = %v; want %s, and no change", key, err, want)
		}
	}
	refused("海", "not in the alphabet")
	refused("", "1 to 300 steps")
	refused("\xff", "invalid UTF-8")
	refused(strings.Repeat("川", 260), "full: node")
	must(t, d.Add("道", long))
	refused("川", "full: the end of the sidecar")
	must(t, d.Close())

	got, err := codec.Read(codectest.Load(t, path))
	if want := []jpnt.Entry{{Key: "山", Value: "jama"}, {Key: "山道"}, {Key: "道", Value: long}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	must(t, os.Remove(SidecarPath(path)))
	if _, err := OpenDictionary(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("without the sidecar: %v", err)
	}
}

func TestRefused(t *testing.T) {
	good := assemble("ab", 1, 0, 0, 0, 0, 1) // nodes start at byte 30
	codec.DumpIs(t, good, `{"a": "01"}`)
	// 20,000 keys, each one step longer than the last.
	comb := (&layout{Header: Header{Degree: 1, AddressBytes: 2, DataBytes: 1, MaxSteps: 1 << 20, Alphabet: "a"}, lastNode: 19_999}).appendHead(nil)
	for node := range 20_000 {
		comb = append(binary.BigEndian.AppendUint16(comb, uint16((node+1)%20_000)), 1)
	}
	for _, c := range []struct {
		want   string
		offset int
		data   []byte
	}{
		{"inside its head", 9, good[:9]},
		{"ends early", len(good), codectest.Patch(good, atLastNode, 0xFF, 0xFF, 0xFF, 0xFF)},
		{"limit exceeded: nodes", atDegree, codectest.Patch(good, atDegree, 0xFF)},
		{"the alphabet has 2", atDegree, codectest.Patch(good, atDegree+3, 3)},
		{"not 1 to 6", atAddressBytes, codectest.Patch(good, atAddressBytes+3, 7)},
		{"no room for data", atDataBytes, codectest.Patch(good, atDataBytes+3, 0)},
		{"does not fit", atAlphabetBytes, codectest.Patch(good, atAlphabetBytes, 0xFF)},
		{"longer than the longest", atMinSteps, codectest.Patch(good, atMinSteps, 1)},
		{"invalid UTF-8", 29, codectest.Patch(good, 29, 0xFF)},
		{"head allows 2 to 8", 35, codectest.Patch(good, atMinSteps+3, 2)},
		{"beyond the last node", 30, assemble("ab", 2, 0, 0, 0, 0, 1)},
		{"two parents", 31, assemble("ab", 1, 1, 0, 0, 0, 1)},
		{"own ancestor", 33, assemble("ab", 1, 0, 0, 1, 0, 1)},
		{"no path leads", 33, assemble("ab", 0, 0, 0, 0, 0, 1)},
		{"repeated character", 31, assemble("aa", 0, 1, 0, 0, 0, 1)},
		{"inside a spare node", 36, append(slices.Clone(good), 0)},
		{"node 2 is not blank", 36, append(slices.Clone(good), 0, 0, 1)},
		{"bytes of text", codectest.AnyOffset, comb},
	} {
		t.Run(c.want, func(t *testing.T) {
			codec.Refused(t, codectest.File{Data: c.data, Sidecar: []byte{0}}, c.offset, c.want)
		})
	}
}

func TestBadSidecar(t *testing.T) {
	trie := assemble("ab", 1, 0, 0, 0, 0, 2)
	for sidecar, want := range map[string]string{
		"":                     "not a dictionary",
		"\x00":                 "address 2 is beyond the 1 bytes",
		"\x00\xff\xff\xff\x7f": "byte 1 of the sidecar: unexpected EOF",
		"\x00\x01\xff":         "byte 2 of the sidecar: invalid UTF-8",
	} {
		_, readErr := ReadDictionary(trie, []byte(sidecar))
		_, _, lookupErr := Lookup(trie, []byte(sidecar), "a")
		for _, err := range []error{readErr, lookupErr} {
			if err == nil || !strings.Contains(err.Error(), "byte 35: ") || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %s", sidecar, err, want)
			}
		}
	}
}

func TestSharedValueLimit(t *testing.T) {
	value := strings.Repeat("x", 1<<18)
	var entries []jpnt.Entry
	for i := range 1000 {
		entries = append(entries, jpnt.Entry{Key: string('一' + rune(i)), Value: "x"})
	}
	trie := codec.Encode(t, entries).Data
	if _, err := ReadDictionary(trie, appendValue(nil, value)); !errors.Is(err, ErrLimit) {
		t.Errorf("reading: %v", err)
	}
	for i := range entries {
		entries[i].Value = value
	}
	if err := WriteDictionary(io.Discard, io.Discard, entries); !errors.Is(err, ErrLimit) {
		t.Errorf("writing: %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	kana := []jpnt.Entry{{Key: "あ", Value: "a"}, {Key: "あい"}, {Key: "い", Value: "i"}}
	for _, seed := range append(fixtures.Seeds(f), codec.Encode(f, codectest.Sample()), codec.Encode(f, kana)) {
		f.Add(seed.Data, seed.Sidecar)
	}
	f.Fuzz(func(t *testing.T, trie, values []byte) {
		codec.CheckAny(t, codectest.File{Data: trie, Sidecar: values})
		m := memory{data: slices.Clone(trie)}
		file, err := Open(&m, int64(len(trie)))
		if err != nil {
			return
		}
		data := bytes.Repeat([]byte{1}, int(file.Header().DataBytes))
		if file.Add([]uint32{0, 0}, data) == nil && Verify(trie) == nil {
			must(t, Verify(m.data))
		}
	})
}
