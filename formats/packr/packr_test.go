package packr

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/formats/internal/codectest"
	"github.com/jpserve/jpserve/jpnt"
)

func encode(tb testing.TB, values []Value, opts Options) []byte {
	tb.Helper()
	var b bytes.Buffer
	if err := Encode(&b, values, opts); err != nil {
		tb.Fatal(err)
	}
	return b.Bytes()
}

// frame puts count tokens in a frame. With a small count they start at byte 7.
func frame(count int, tokens string) []byte { return appendFrame(nil, []byte(tokens), count, false) }

func withCRC(body string) []byte {
	return binary.LittleEndian.AppendUint32([]byte(body), crc32.ChecksumIEEE([]byte(body)))
}

func wrapZlib(data []byte, times int) []byte {
	b := bytes.NewBufferString(zlibWrapper)
	z, _ := zlib.NewWriterLevel(b, zlib.BestSpeed)
	for range times {
		_, _ = z.Write(data)
	}
	z.Close()
	return b.Bytes()
}

const (
	everyToken = "\xDC\xD5\x01n\xC0\x09" + // {n: -5,
		"\x00\xD2" + "\x00\xC3" + "\x00\xD3\xC8\x01" + // n: +7, n: -8, n: +100,
		"\xD5\x01f\xC1\x80\xFE" + "\x01\xC2\x00\x40\x02\x00" + "\x01\xCC" + // f: -1.5, f: 2.25, f: +1,
		"\xD5\x01l\xDA\x07\xD7\xD8\xD9\xD4\x02é\x40\xD6\x01\x02\x03\x0A\x0B\x0C\x80\xDB\xDD" // l: [...]}
	everyTokenCount = 26
	everyTokenJSON  = `{"n": -5, "n": 2, "n": -6, "n": 94, "f": -1.5, "f": 2.25, "f": 3.25,
		"l": [true, false, null, "é", "é", "01:02:03:0A:0B:0C", "01:02:03:0A:0B:0C"]}`

	batch = "\xE9\x03\x03" + "\xD5\x01a\x04" + "\xD5\x01b\x09" + "\xD5\x01c\x01" + // three rows of three columns
		"\xC0\x02\xE5\x01\xCD" + // a: 1, once more, +2
		"\x05\xD4\x01x" + // b: "x" in rows 0 and 2
		"\xDA\x01\xD7\xDB" // c: [true] in all
	batchCount = 14
	batchJSON  = `[{"a": 1, "b": "x", "c": [true]}, {"a": 1, "b": null, "c": [true]}, {"a": 3, "b": "x", "c": [true]}]`
)

func TestTokens(t *testing.T) {
	for _, rice := range []bool{false, true} {
		for want, data := range map[string][]byte{
			everyTokenJSON: appendFrame(nil, []byte(everyToken), everyTokenCount, rice),
			batchJSON:      appendFrame(nil, []byte(batch), batchCount, rice),
			"[]":           appendFrame(nil, nil, 0, rice),
		} {
			codec.DumpIs(t, data, want)
			codec.DumpIs(t, wrapZlib(data, 1), want)
			codec.Damage(t, codectest.File{Data: data})
		}
	}
}

func TestRiceBytes(t *testing.T) {
	// The least k that codes 0xD9 in two bytes is 5: 000000 1 11001.
	want := withCRC("PKR1\x01\x02\x01" + "\x05\x03\x90")
	if got := encode(t, []Value{Null{}}, Options{Rice: true}); !bytes.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
	codec.DumpIs(t, withCRC("PKR1\x01\x02\x01"+"\x00"+strings.Repeat("\x00", 27)+"\x40"), "null") // 217 zeros and a one
}

func TestRiceDictionaries(t *testing.T) {
	rice := codec
	rice.Write = func(w, _ io.Writer, entries []jpnt.Entry) error {
		return WriteDictionary(w, entries, Options{Rice: true})
	}
	rice.Dictionaries(t)
}

func TestWrappers(t *testing.T) {
	nulls := frame(30, strings.Repeat("\xD9", 30))
	// Eight literals, a match of 15 + 11 + 3 that overlaps itself, four literals.
	lz := slices.Concat([]byte(lzWrapper+"\x29\x00\x00\x00\x8F"), nulls[:8], []byte("\x0B\x01\x00\x40"), nulls[37:])
	codec.Damage(t, codectest.File{Data: lz})
	codec.Damage(t, codectest.File{Data: wrapZlib(nulls, 1)})
	if values, err := Decode(slices.Concat(wrapZlib(nulls, 2), lz, nulls)); len(values) != 120 || err != nil {
		t.Errorf("got %d values, %v", len(values), err)
	}
	for data, want := range map[string]bool{
		string(lz): true, string(nulls): true, string(wrapZlib(nulls, 1)): true,
		"\xFF\xFEa\x00": false, "\xFE\xFF\x00a": false, "\xFF": false, "": false,
	} {
		if Detect([]byte(data)) != want {
			t.Errorf("Detect(%.4q) is not %v", data, want)
		}
	}
}

func TestTableAgainstList(t *testing.T) {
	codectest.Property(t, func(t *rapid.T) {
		var (
			lru          table
			slots, byAge []string
		)
		lru.reset()
		for i, n := range rapid.SliceOfN(rapid.IntRange(0, 90), 200, 300).Draw(t, "texts") {
			text := fmt.Sprint((n + i/2) % 100)
			want := slices.Index(slots, text)
			wantPresent := want >= 0
			if !wantPresent && len(slots) < tableSize {
				want, slots = len(slots), append(slots, text)
			} else if !wantPresent {
				want = slices.Index(slots, byAge[0])
				slots[want], byAge = text, byAge[1:]
			}
			byAge = append(slices.DeleteFunc(byAge, func(s string) bool { return s == text }), text)
			if wantPresent && i%2 == 0 {
				if got, _ := lru.get(want); got != text {
					t.Fatalf("get(%d) = %s, want %s", want, got, text)
				}
			} else if slot, present := lru.put(text); slot != want || present != wantPresent {
				t.Fatalf("put(%s) = %d, %v; want %d, %v", text, slot, present, want, wantPresent)
			}
		}
	})
}

func drawValue(t *rapid.T, depth int) Value {
	n := rapid.Int32().Draw(t, "n")
	switch rapid.IntRange(0, 6+4*min(depth, 1)).Draw(t, "kind") {
	case 0:
		return Int(n)
	case 1:
		return Bool(n > 0)
	case 2:
		return Null{}
	case 3:
		return Fixed16(n)
	case 4:
		return Fixed32(n)
	case 5:
		return String(strings.Repeat("語", int(uint32(n)%300)))
	case 6:
		return MAC{5: byte(n)}
	case 7:
		var a Array
		for range uint32(n) % 6 {
			a = append(a, drawValue(t, depth-1))
		}
		return a
	}
	var o Object
	for range uint32(n) % 20 {
		o = append(o, Field{fmt.Sprint(rapid.Byte().Draw(t, "name")), drawValue(t, depth-1)})
	}
	return o
}

func TestValuesRoundTrip(t *testing.T) {
	codectest.Property(t, func(rt *rapid.T) {
		values := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Value { return drawValue(t, 2) }), 0, 40).Draw(rt, "values")
		values = slices.Repeat(values, rapid.IntRange(1, 4).Draw(rt, "times"))
		got, err := Decode(encode(t, values, Options{Rice: rapid.Bool().Draw(rt, "rice"), Deltas: rapid.Bool().Draw(rt, "deltas")}))
		if err != nil || !cmp.Equal(values, got, cmpopts.EquateEmpty()) {
			rt.Fatal(err, cmp.Diff(values, got, cmpopts.EquateEmpty()))
		}
	})
}

func TestRewriteGenericFixtures(t *testing.T) {
	fixtures.Require(t)
	for _, path := range fixtures.Paths("generic") {
		want := codectest.Load(t, path).Data
		values, err := Decode(want)
		if err != nil || !bytes.Equal(encode(t, values, Options{Deltas: strings.Contains(path, "_delta")}), want) {
			t.Errorf("%s is not written as it was read: %v", path, err)
		}
	}
}

func TestFixed(t *testing.T) {
	for f, want := range map[float64]Value{
		-1.5: Fixed16(-384), -128: Fixed16(math.MinInt16), 128: Fixed32(128 << 16), 0.1: Fixed32(6554), 32768: nil, math.NaN(): nil,
	} {
		if got, err := Fixed(f); got != want || (err != nil) != (want == nil) {
			t.Errorf("Fixed(%v) = %#v, %v; want %#v", f, got, err, want)
		}
	}
}

func TestEncodeErrors(t *testing.T) {
	cycle := Array{nil}
	cycle[0] = cycle
	for want, v := range map[string]Value{
		"32 bits": Int(1 << 31), "not ASCII": Object{{"語", Null{}}}, "invalid UTF-8": String("\xff"), "unsupported": nil, "256 deep": cycle,
	} {
		if err := Encode(io.Discard, []Value{v}, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestDictionaryShapes(t *testing.T) {
	k, v := func(s string) Field { return Field{"k", String(s)} }, Field{"v", String("x")}
	got, err := ReadDictionary(encode(t, []Value{Object{v, k("c")}, Array{Object{k("a")}, Object{k("b"), {"v", MAC{0xAB}}}}}, Options{}))
	if want := []jpnt.Entry{{Key: "a"}, {Key: "b", Value: "AB:00:00:00:00:00"}, {Key: "c", Value: "x"}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for want, value := range map[string]Value{
		"other than records":   Array{Array{}},
		`no field "k"`:         Object{v},
		`"k" is not a string`:  Object{{"k", Null{}}},
		`"v" is neither`:       Object{k("a"), {"v", Array{}}},
		`"v" twice`:            Object{k("a"), v, v},
		`has the field "note"`: Object{k("a"), {"note", Null{}}},
		`duplicate key "b"`:    Array{Object{k("b")}, Object{k("a")}, Object{k("b")}},
	} {
		if _, err := ReadDictionary(encode(t, []Value{value}, Options{})); !errors.Is(err, ErrNotDictionary) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRefused(t *testing.T) {
	const huge = "\xFF\xFF\xFF\xFF\x0F"
	good := frame(1, "\xD9")
	long := "\xD4\x80\x80\x04" + strings.Repeat("x", 1<<16)
	for _, c := range []struct {
		want   string
		offset int
		data   []byte
	}{
		{"does not start", 12, append(slices.Clone(good), "junk"...)},
		{"version 2", 4, codectest.Patch(good, 4, 2)},
		{"reserved flags", 5, codectest.Patch(good, 5, 8)},
		{"checksum", 8, codectest.Patch(good, 7, tokTrue)},
		{"reserved token 0xE5", 7, frame(1, "\xE5")},
		{"empty slot", 21, append(frame(1, "\xD4\x01x"), frame(1, "\x40")...)},
		{"where a value", 7, frame(1, "\xDD")},
		{"where a field name", 8, frame(3, "\xDC\xD9\xDD")},
		{"ends inside a value", 8, frame(1, "\xDC")},
		{"does not end after", 9, frame(2, "\xDA\x00\xD9")},
		{"no earlier number", 7, frame(1, "\xCC")},
		{"overflows a fixed", 15, frame(6, "\xDC\xD5\x01f\xC1\x00\x00\x00\xD3"+huge+"\xDD")},
		{"longer than 5 bytes", 8, frame(1, "\xC0\xFF"+huge)},
		{"invalid UTF-8", 7, frame(1, "\xD4\x01\xFF")},
		{"need 4294967295 bytes", 13, frame(1, "\xD4"+huge)},
		{"claims 4294967295 elements", 7, frame(2, "\xDA"+huge+"\xDB")},
		{"256 deep", 9 + 2*256, frame(100_000, strings.Repeat("\xDA\x01", 100_000))},
		{"Rice parameter", 7, withCRC("PKR1\x01\x02\x01\x08\xFF")},
		{"does not fit a byte", 8, withCRC("PKR1\x01\x02\x01\x07\x20\x00")},
		{"padding", 9, withCRC("PKR1\x01\x02\x01\x05\x03\x91")},
		{"symbols cannot fit", codectest.AnyOffset, appendFrame(nil, []byte("\xD4"+huge), 1, true)},
		{"values", 7, frame(4, "\xE9"+huge+"\x01\xD5\x01k\x01\xD4\x01a")},
		{"columns", 7, frame(1, "\xE9\x01"+huge)},
		{"column kind", 13, frame(4, "\xE9\x01\x01\xD5\x01k\x02\xD9")},
		{"repeats", 15, frame(5, "\xE9\x02\x01\xD5\x01k\x04\xD9\xE5"+huge)},
		{"inside a batch", 14, frame(4, "\xE9\x01\x01\xD5\x01k\x01\xE9\x01\x00")},
		{"bytes of text", 7, frame(4, "\xE9\xFF\x7F\x01\xD5\x01k\x01"+long)},
		{"bytes of text", codectest.AnyOffset, frame(10_001, long+strings.Repeat("\x40", 10_000))},
		{"decompressed bytes", 0, wrapZlib(make([]byte, 1<<20), 70)},
		{"byte 7 after decompression", 0, wrapZlib(frame(1, "\xDD"), 1)},
		{"decompressed bytes", 3, []byte(lzWrapper + "\xFF\xFF\xFF\xFF")},
		{"unexpected end", 11, []byte(lzWrapper + "\x00\x00\x00\x03\x10x\x01\x00")},
		{"reaches back", 7, []byte(lzWrapper + "\x09\x00\x00\x00\x10x\x02\x00")},
		{"runs past", 7, []byte(lzWrapper + "\x02\x00\x00\x00\x10x\x01\x00")},
	} {
		t.Run(c.want, func(t *testing.T) { codec.Refused(t, codectest.File{Data: c.data}, c.offset, c.want) })
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(frame(everyTokenCount, everyToken))
	f.Add(frame(batchCount, batch))
	f.Add(appendFrame(nil, []byte(batch), batchCount, true))
	f.Add(wrapZlib(frame(batchCount, batch), 1))
	f.Add([]byte(lzWrapper + "\x0B\x00\x00\x00\xB0" + string(frame(0, ""))))
	f.Add(codec.Encode(f, codectest.Sample()).Data)
	for _, seed := range fixtures.Seeds(f) {
		f.Add(seed.Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		// A second try has the right CRC, so that it can reach the code behind the check.
		for _, data := range [][]byte{data, withCRC(string(data[:max(0, len(data)-crc32.Size)]))} {
			codec.CheckAny(t, codectest.File{Data: data})
			values, err := Decode(data)
			var b bytes.Buffer
			if err != nil || Encode(&b, values, Options{Deltas: true}) != nil { // wide numbers and names are only read
				continue
			}
			if again, err := Decode(b.Bytes()); err != nil || !reflect.DeepEqual(values, again) {
				t.Fatalf("the values change when rewritten: %v", err)
			}
		}
	})
}
