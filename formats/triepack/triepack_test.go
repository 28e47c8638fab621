package triepack

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/formats/internal/codectest"
	"github.com/jpserve/jpserve/formats/internal/wire"
)

var everyType = []Item{
	{"blob", Blob{0, 0xFF}}, {"bool", Bool(true)}, {"f32", Float32(0.5)}, {"f64", Float64(-1e300)},
	{"inf", Float64(math.Inf(1))}, {"int", Int(math.MinInt64)}, {"null", Null{}}, {"text", String("音")},
	{"uint", Uint(math.MaxUint64)}, {"\xff", Bool(false)},
}

func encode(tb testing.TB, items []Item) []byte {
	tb.Helper()
	var b bytes.Buffer
	if err := Encode(&b, items); err != nil {
		tb.Fatal(err)
	}
	return b.Bytes()
}

// seal gives a file the right CRC, so that damage reaches the checks behind it.
func seal(data []byte) []byte {
	body := slices.Clone(data[:max(0, len(data)-crc32.Size)])
	return binary.BigEndian.AppendUint32(body, crc32.ChecksumIEEE(body))
}

func TestDump(t *testing.T) {
	codec.DumpIs(t, encode(t, everyType), `{"blob": "00ff", "bool": true, "f32": 0.5, "f64": -1e+300, "inf": null,
		"int": -9223372036854775808, "null": null, "text": "音", "uint": 18446744073709551615, "\udcff": false}`)
}

func TestRewriteGenericFixtures(t *testing.T) {
	fixtures.Require(t)
	for _, path := range fixtures.Paths("generic") {
		want := codectest.Load(t, path).Data
		items, err := Decode(want)
		if err != nil || !bytes.Equal(encode(t, items), want) {
			t.Errorf("%s is not written as it was read: %v", path, err)
		}
	}
}

func TestValuesRoundTrip(t *testing.T) {
	values := rapid.OneOf(
		rapid.Just[Value](Null{}),
		rapid.Map(rapid.Bool(), func(v bool) Value { return Bool(v) }),
		rapid.Map(rapid.Int64(), func(v int64) Value { return Int(v) }),
		rapid.Map(rapid.Uint64(), func(v uint64) Value { return Uint(v) }),
		rapid.Map(rapid.Float32(), func(v float32) Value { return Float32(v) }),
		rapid.Map(rapid.Float64(), func(v float64) Value { return Float64(v) }),
		rapid.Map(rapid.String(), func(v string) Value { return String(v) }),
		rapid.Map(rapid.SliceOf(rapid.Byte()), func(v []byte) Value { return Blob(v) }),
	)
	keys := rapid.Map(rapid.SliceOfN(rapid.Byte(), 0, 4), func(b []byte) string { return string(b) })
	codectest.Property(t, func(rt *rapid.T) {
		model := rapid.MapOfN(keys, values, 0, 50).Draw(rt, "items")
		var items []Item
		for _, key := range slices.Sorted(maps.Keys(model)) {
			items = append(items, Item{key, model[key]})
		}
		data := encode(t, items)
		got, err := Decode(data)
		if diff := cmp.Diff(items, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
			rt.Fatal(err, diff)
		}
		f, err := Open(data)
		if err != nil {
			rt.Fatal(err)
		}
		for _, key := range append(rapid.SliceOf(keys).Draw(rt, "probes"), slices.Sorted(maps.Keys(model))...) {
			want, wantOK := model[key]
			if v, ok, err := f.Lookup(key); ok != wantOK || err != nil || !cmp.Equal(v, want, cmpopts.EquateEmpty()) {
				rt.Fatalf("Lookup(%q) = %v, %v, %v; want %v", key, v, ok, err, want)
			}
		}
	})
}

func TestNotDictionary(t *testing.T) {
	for _, item := range []Item{{"a", Int(1)}, {"a", Blob("x")}, {"\xff", Null{}}} {
		if _, err := ReadDictionary(encode(t, []Item{item})); !errors.Is(err, ErrNotDictionary) {
			t.Errorf("%v: %v", item, err)
		}
	}
	if _, _, err := Lookup(encode(t, everyType), "int"); !errors.Is(err, ErrNotDictionary) {
		t.Errorf("Lookup: %v", err)
	}
}

func TestEncodeErrors(t *testing.T) {
	var manyBytes []Item
	for b := range 250 {
		manyBytes = append(manyBytes, Item{string([]byte{byte(b)}), Null{}})
	}
	if err := Verify(encode(t, manyBytes[:249])); err != nil {
		t.Error(err)
	}
	for want, items := range map[string][]Item{
		"249 distinct bytes": manyBytes,
		"duplicate key":      {{"a", Null{}}, {"a", Int(1)}},
		"nil value":          {{"a", nil}},
		"invalid UTF-8":      {{"a", String("\xff")}},
	} {
		if err := Encode(io.Discard, items); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// assemble builds a file from four-bit codes, in which 6 and 7 are "a" and "b".
// A varint is two of them. The trie starts in the middle of byte 38.
func assemble(keys uint32, trie, store []byte) codectest.File {
	w := wire.NewBitWriter(append([]byte(Magic+"\x01"), make([]byte, headerSize-5)...))
	var ends []uint32
	for _, part := range [][]byte{{4, 0, 8, 0, 1, 2, 3, 4, 5, 6, 1, 6, 2}, trie, store} {
		for _, code := range part {
			w.Bits(uint64(code), 4)
		}
		ends = append(ends, uint32(w.Len()-headerBits))
	}
	data := append(w.Bytes(), make([]byte, crc32.Size)...)
	data[atFlags+1] = byte(min(len(store), 1))
	for at, v := range map[int]uint32{atKeys: keys, atTrie: ends[0], atStore: ends[1], atEnd: ends[2]} {
		binary.BigEndian.PutUint32(data[at:], v)
	}
	return codectest.File{Data: seal(data)}
}

func TestRefused(t *testing.T) {
	const end, endValue, skip, suffix, branch, a, b = 0, 1, 2, 3, 5, 6, 7
	good := assemble(2, []byte{branch, 0, 2, skip, 0, 8, a, end, b, end}, nil).Data
	codec.DumpIs(t, good, `{"a": null, "b": null}`)
	patched := func(offset int, with ...byte) codectest.File {
		return codectest.File{Data: seal(codectest.Patch(good, offset, with...))}
	}
	// 20,000 keys, each one byte longer than the last: 200 MB in 50 kB.
	comb := append(bytes.Repeat([]byte{end, branch, 0, 1, a}, 19_999), end)
	for _, c := range []struct {
		want   string
		offset int
		file   codectest.File
	}{
		{"does not start", 0, patched(0, 'X')},
		{"version 2", atMajor, patched(atMajor, 2)},
		{"checksum", len(good) - 4, codectest.File{Data: codectest.Patch(good, 40, 0xFF)}},
		{"reserved flags", atFlags, patched(atFlags+1, 2)},
		{"keys cannot fit", atKeys, patched(atKeys, 0xFF)},
		{"the trie holds 2", atKeys, patched(atKeys+3, 3)},
		{"more keys", 43, patched(atKeys+3, 1)},
		{"out of order", atTrie, patched(atTrie, 0xFF)},
		{"header describes", len(good), patched(atEnd, 0xFF)},
		{"impossible alphabet", 32, patched(32, 0x20)},
		{"is taken", 34, patched(34, 0x02)},
		{"listed twice", 37, patched(38, 0x15)},
		{"leaves its branch", 40, assemble(2, []byte{branch, 0, 2, skip, 7, 0, a, end, b, end}, nil)},
		{"do not ascend", 42, assemble(2, []byte{branch, 0, 2, skip, 0, 8, a, end, a, end}, nil)},
		{"0 children", 38, assemble(1, []byte{branch, 0, 0}, nil)},
		{"SUFFIX (reserved)", 39, assemble(1, []byte{a, suffix}, nil)},
		{"undefined code", 39, assemble(1, []byte{a, 9}, nil)},
		{"value index 1", 39, assemble(1, []byte{a, endValue, 0, 1}, []byte{tagNull})},
		{"store has a value", 39, assemble(1, []byte{a, end}, []byte{tagUint, 0, 1})},
		{"reserved value type 8", 40, assemble(1, []byte{a, endValue, 0, 0}, []byte{8})},
		{"claims 268435455 bytes", 45, assemble(1, []byte{a, endValue, 0, 0}, []byte{tagString, 15, 15, 15, 15, 15, 15, 7, 15})},
		{"limit exceeded", codectest.AnyOffset, assemble(20_000, comb, nil)},
	} {
		t.Run(c.want, func(t *testing.T) { codec.Refused(t, c.file, c.offset, c.want) })
	}
}

func TestDamageBehindCRC(t *testing.T) {
	for _, data := range [][]byte{encode(t, everyType), codec.Encode(t, codectest.Sample()).Data} {
		for bit := range 8 * len(data) {
			codec.CheckAny(t, codectest.File{Data: seal(codectest.Patch(data, bit/8, data[bit/8]^1<<(bit%8)))})
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(encode(f, everyType))
	f.Add(codec.Encode(f, codectest.Sample()).Data)
	for _, seed := range fixtures.Seeds(f) {
		f.Add(seed.Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		codec.CheckAny(t, codectest.File{Data: data})
		data = seal(data)
		codec.CheckAny(t, codectest.File{Data: data})
		items, err := Decode(data)
		if err != nil {
			return
		}
		file, err := Open(data)
		if err != nil {
			t.Fatal(err)
		}
		for _, item := range items {
			if _, ok, err := file.Lookup(item.Key); !ok {
				t.Fatalf("Lookup(%q) misses a key that Decode finds: %v", item.Key, err)
			}
		}
	})
}
