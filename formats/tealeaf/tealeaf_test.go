package tealeaf

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/formats/internal/codectest"
	"github.com/jpserve/jpserve/jpnt"
)

func encode(tb testing.TB, doc *Document) []byte {
	tb.Helper()
	var b bytes.Buffer
	if err := Encode(&b, doc); err != nil {
		tb.Fatal(err)
	}
	return b.Bytes()
}

var point = Schema{"Point", []Field{{Name: "x", Type: TypeInt8}, {Name: "y", Type: TypeInt8, Nullable: true}}}

var everyType = &Document{
	Schemas: []Schema{point, {"Shape", []Field{
		{Name: "at", Type: TypeStruct, TypeName: "Point"},
		{Name: "path", Type: TypeStruct, TypeName: "Point", IsArray: true},
		{Name: "style", Type: TypeStruct},
		{Name: "fill", Type: TypeTagged, TypeName: "Fill"},
	}}},
	Unions: []Union{{"Fill", []Schema{{Name: "none"}, {"grey", []Field{{Name: "level", Type: TypeUint8}}}}}},
	Sections: []Member{
		{"ints", Array{Int8(-1), Int16(-2), Int32(-3), Int64(math.MinInt64), Uint8(1), Uint16(2), Uint32(3), Uint64(math.MaxUint64)}},
		{"floats", Array{Float32(0.5), Float64(2), Float64(math.Inf(1)), Number("1e999")}},
		{"rest", Object{{"b", Bytes{0xCA, 0xFE}}, {"r", Ref("r")}, {"t", Timestamp{1500, 540}}, {"n", Null{}}}},
		{"map", Map{{Bool(true), Map{}}, {Array{String("語")}, Tagged{"t", Null{}}}}},
		{"shapes", Table{1, [][]Value{{
			Struct{0, []Value{Int8(1), nil}}, Array{Struct{0, []Value{Int8(2), Null{}}}}, Object{}, Tagged{"grey", Array{Uint8(9)}},
		}}}},
	},
}

func TestEveryType(t *testing.T) {
	data := encode(t, everyType)
	got, err := Decode(data)
	if diff := cmp.Diff(everyType, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
		t.Error(err, diff)
	}
	codec.DumpIs(t, data, `{
		"ints": [-1, -2, -3, -9223372036854775808, 1, 2, 3, 18446744073709551615],
		"floats": [0.5, 2.0, null, 1e999],
		"rest": {"b": "0xcafe", "r": {"$ref": "r"}, "t": "1970-01-01T09:00:01.500+09:00", "n": null},
		"map": [[true, []], [["語"], {"$tag": "t", "$value": null}]],
		"shapes": [{"at": {"x": 1}, "path": [{"x": 2, "y": null}], "style": {}, "fill": {"$tag": "grey", "$value": [9]}}]}`)
	codec.Damage(t, codectest.File{Data: data})
}

func TestRootArray(t *testing.T) {
	codec.DumpIs(t, encode(t, &Document{RootArray: true, Sections: []Member{{"root", Array{Null{}}}}}), "[null]")
	codec.DumpIs(t, encode(t, &Document{RootArray: true, Sections: []Member{{"0", Int8(5)}, {"1", Array{}}}}), "[5, []]")
}

// assemble builds a file with the schema Point and one section, whose data it
// also returns the offset of. String 0 is "x", and string 4 is 64 kB long.
func assemble(tb testing.TB, code Type, flags uint8, data string) ([]byte, int) {
	w := newWriter([]Schema{point}, nil, newStringPool(0, 0))
	w.strings.index("s")
	w.strings.index(strings.Repeat("x", 1<<16))
	w.add(section{name: "s", code: code, flags: flags, schema: none}, []byte(data))
	parts, err := w.finish(false)
	if err != nil {
		tb.Fatal(err)
	}
	file := bytes.Join(parts, nil)
	return file, len(file) - w.data.Len()
}

func TestFormsThatAreOnlyRead(t *testing.T) {
	for _, c := range []struct {
		code       Type
		flags      uint8
		data, want string
	}{
		{TypeStruct, sectionIsArray, "\x02\x00\x00\x00\x00\x00\x01\x00" + "\x00\x01\x02" + "\x03", `[{"x": 1, "y": 2}, {"x": null}]`},
		{TypeStruct, 0, "\x00\x00" + "\x02" + "\x04", `{"x": 4}`},
		{TypeTuple, 0, "\x02\x00\x00\x00\x01\x01\x00", `[true, false]`},
		{TypeArray, 0, "\x02\x00\x00\x00\x00", `[null, null]`},
	} {
		data, _ := assemble(t, c.code, c.flags, c.data)
		codec.DumpIs(t, data, `{"s": `+c.want+`}`)
	}
}

// inflated returns the data of each section.
func inflated(t *testing.T, data []byte) (sections [][]byte) {
	f, err := open(data)
	if err != nil {
		t.Fatal(err)
	}
	d := f.decoder()
	for i := range f.sections {
		if err := d.load(&f.sections[i]); err != nil {
			t.Fatal(err)
		}
		sections = append(sections, d.Data)
	}
	return sections
}

func TestWriteCompressedFixture(t *testing.T) {
	fixtures.Require(t)
	want := fixtures.Named(t, "entries_words").Data
	entries, err := ReadDictionary(want)
	if err != nil {
		t.Fatal(err)
	}
	got := codec.Encode(t, entries).Data
	dataAt := int(le.Uint64(want[40:]))
	sizeAt := dataAt - indexEntrySize + 12 // deflate differs between libraries
	if !bytes.Equal(codectest.Patch(got, sizeAt, want[sizeAt:sizeAt+4]...)[:dataAt], want[:dataAt]) {
		t.Error("the tables differ")
	}
	if !bytes.Equal(inflated(t, got)[0], inflated(t, want)[0]) {
		t.Error("the rows differ")
	}
}

func TestRewriteGenericFixtures(t *testing.T) {
	fixtures.Require(t)
	for _, path := range fixtures.Paths("generic") {
		want, err := Decode(codectest.Load(t, path).Data)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Decode(encode(t, want))
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Error(path, err, diff)
		}
	}
}

func drawValue(t *rapid.T, depth int) Value {
	n, s := rapid.Int64().Draw(t, "n"), rapid.String().Draw(t, "s")
	if depth == 0 || rapid.Bool().Draw(t, "scalar") {
		return rapid.SampledFrom([]Value{
			Int32(n), String(s), Null{}, Bool(n > 0), Int8(n), Int16(n), Int64(n), Uint8(n), Uint16(n), Uint32(n), Uint64(n),
			Float32(n) / 3, Float64(n) / 3, Bytes(s), Number(fmt.Sprint(n, "e400")), Ref(s), Timestamp{n, int16(n)},
			Struct{0, []Value{Int8(n), nil}}, Struct{0, []Value{Null{}, Int8(n)}},
		}).Draw(t, "value")
	}
	var (
		a Array
		o Object
		m Map
	)
	for i := range uint64(n) % 5 {
		v := drawValue(t, depth-1)
		a, o, m = append(a, v), append(o, Member{fmt.Sprint(s, i), v}), append(m, Pair{v, Uint64(i)})
	}
	return rapid.SampledFrom([]Value{a, o, m, Tagged{s, a}, slices.Repeat(a, 3)}).Draw(t, "container")
}

func TestValuesRoundTrip(t *testing.T) {
	codectest.Property(t, func(rt *rapid.T) {
		// A table with a column for each section's value, to cross the bitmap's bytes.
		doc := &Document{Schemas: []Schema{point, {Name: "Row"}}}
		rows := make([][]Value, 3)
		for i := range rapid.IntRange(0, 17).Draw(rt, "sections") {
			name, v := fmt.Sprint(i), drawValue(rt, 2)
			doc.Sections = append(doc.Sections, Member{name, v})
			f := Field{Name: name, Type: v.code(), Nullable: true}
			if f.Type == TypeStruct {
				f.TypeName = point.Name
			}
			doc.Schemas[1].Fields = append(doc.Schemas[1].Fields, f)
			for r := range rows {
				rows[r] = append(rows[r], []Value{v, nil, Null{}}[(i+r)%3])
			}
		}
		doc.Sections = append(doc.Sections, Member{"table", Table{1, rows}})
		data := encode(t, doc)
		got, err := Decode(data)
		if diff := cmp.Diff(doc, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
			rt.Fatal(err, diff)
		}
		codec.CheckAny(t, codectest.File{Data: data})
	})
}

func TestEncodeErrors(t *testing.T) {
	cycle := Array{nil}
	cycle[0] = cycle
	for want, v := range map[string]Value{
		"nil value":           Array{nil},
		"invalid UTF-8":       String("\xff"),
		"not a JSON number":   Number("01"),
		"65,535":              slices.Repeat(Object{{"a", Null{}}}, 1<<16),
		"schema index 1":      Struct{Schema: 1},
		"for the 2 fields":    Table{0, [][]Value{{Int8(1)}}},
		"is a tealeaf.String": Struct{0, []Value{String(""), nil}},
		"only a section":      Array{Table{}},
		"256 deep":            cycle,
		"too much text":       slices.Repeat(Array{String(strings.Repeat("x", 1<<16))}, 3000),
	} {
		err := Encode(io.Discard, &Document{Schemas: []Schema{point}, Sections: []Member{{"s", v}}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestDictionaryShapes(t *testing.T) {
	reversed := Schema{"E", []Field{{Name: "value", Type: TypeString}, {Name: "key", Type: TypeString}}}
	read := func(sections []Member) ([]jpnt.Entry, error) {
		return ReadDictionary(encode(t, &Document{Schemas: []Schema{reversed}, Sections: sections}))
	}
	members := []Member{{"entries", String("x")}, {"a", Null{}}}
	for i, sections := range [][]Member{
		members,
		{{"words", Object(members)}},
		{{"version", Int8(1)}, {"entries", Map{{String("entries"), String("x")}, {String("a"), String("")}}}},
		{{"root", Array{Object{{"value", String("x")}, {"key", String("entries")}}, Object{{"key", String("a")}}}}},
		{{"entries", Table{0, [][]Value{{nil, String("a")}, {String("x"), String("entries")}}}}},
	} {
		if got, err := read(sections); err != nil || !slices.Equal(got, []jpnt.Entry{{Key: "a"}, {Key: "entries", Value: "x"}}) {
			t.Errorf("shape %d: got %v, %v", i, got, err)
		}
	}
	for want, sections := range map[string][]Member{
		"no single one":      {{"a", Object{}}, {"b", Object{}}},
		"no table, array":    {{"a", Int8(1)}},
		`"b" is neither`:     {{"a", Object{{"b", Object{}}}}},
		"key of its map":     {{"a", Map{{Int8(1), Null{}}}}},
		"other than records": {{"a", Array{String("b")}}},
		`no field "key"`:     {{"a", Table{0, [][]Value{{nil, nil}}}}},
		`duplicate key "a"`:  {{"a", Null{}}, {"a", Null{}}},
	} {
		if _, err := read(sections); !errors.Is(err, ErrNotDictionary) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestWarning(t *testing.T) {
	if Warning(1_048_576) != "" || !strings.Contains(Warning(1_048_577), "1048577") {
		t.Error("the warning does not start above 1,048,576 rows")
	}
}

func TestRefusedValues(t *testing.T) {
	const huge = "\xFF\xFF\xFF\xFF"
	for _, c := range []struct {
		want   string
		offset int // in the section
		code   Type
		flags  uint8
		data   string
	}{
		{"a boolean is 2", 0, TypeBool, 0, "\x02"},
		{"1 bytes follow", 1, TypeInt8, 0, "\x01\x02"},
		{"string index 5", 0, TypeString, 0, "\x05\x00\x00\x00"},
		{"not a JSON number", 0, TypeNumber, 0, "\x00\x00\x00\x00"},
		{"need 268435455 bytes", 4, TypeBytes, 0, "\xFF\xFF\xFF\x7F"},
		{"type code 0x13", 4, TypeArray, 0, "\x01\x00\x00\x00\x13"},
		{"schema index 1", 0, TypeStruct, 0, "\x01\x00"},
		{"bitmap of 3 bytes", 6, TypeStruct, sectionIsArray, "\x00\x00\x00\x00\x00\x00\x03\x00"},
		{"items cannot fit", 0, TypeStruct, sectionIsArray, huge + "\x00\x00\x02\x00"},
		{"items cannot fit", 0, TypeArray, 0, huge + "\x04"},
		{"items cannot fit", 0, TypeMap, 0, huge},
		{"values", 0, TypeArray, 0, huge + "\x00"},
		{"values", 0, TypeArray, 0, "\x64\x00\x00\x00\x20" + strings.Repeat("\x00\x00\x10\x00\x00", 100)},
		{"256 deep", 0, TypeArray, 0, strings.Repeat("\x01\x00\x00\x00\x20", 100_000)},
		{"256 deep", 0, TypeTagged, 0, strings.Repeat("\x00\x00\x00\x00\x31", 100_000)},
		{"bytes of text", 0, TypeArray, 0, "\x00\x00\x01\x00\x10" + strings.Repeat("\x04\x00\x00\x00", 1<<16)},
	} {
		t.Run(c.want, func(t *testing.T) {
			data, at := assemble(t, c.code, c.flags, c.data)
			codec.Refused(t, codectest.File{Data: data}, at+c.offset, c.want)
		})
	}
}

func TestRefusedTables(t *testing.T) {
	huge := []byte{0xFF, 0xFF, 0xFF, 0xFF}
	good, dataAt := assemble(t, TypeArray, sectionIsArray, "\x00\x00\x00\x01\x06"+strings.Repeat("\x00", 1<<24))
	schemasAt, entryAt := int(le.Uint64(good[24:])), dataAt-indexEntrySize
	patch := codectest.Patch

	// Two sections, or two schemas, that are given the place of one large one.
	wide := Schema{Fields: make([]Field, 100)}
	two := encode(t, &Document{Schemas: []Schema{wide, {}}, Sections: []Member{{"a", Null{}}, {"b", Null{}}}})
	twoSchemasAt, twoEntryAt := int(le.Uint64(two[24:])), len(two)-indexEntrySize
	whole := le.AppendUint32(make([]byte, 8), uint32(len(two)))
	text := encode(t, &Document{Sections: []Member{{"語", Null{}}}})

	for _, c := range []struct {
		want   string
		offset int
		data   []byte
	}{
		{"does not start", 0, patch(good, 0, 'X')},
		{"version 3", 4, patch(good, 4, 3)},
		{"beyond the end of the file", 16, patch(good, 20, 1)},
		{"table claims", 64, patch(good, 64, huge...)},
		{"header states 4294967295 strings", 68, patch(good, 48, huge...)},
		{"need 17179869180 bytes", 72, patch(patch(good, 48, huge...), 68, huge...)},
		{"string 0 ends beyond", 72, patch(good, 72, huge...)},
		{"string 0: invalid UTF-8", 72, patch(text, 76, 2)},
		{"invalid UTF-8", 80, patch(text, 81, 'x')},
		{"definition starts beyond", schemasAt + 8, patch(good, schemasAt+8, huge...)},
		{"more definitions", codectest.AnyOffset, patch(two, twoSchemasAt+12, 0, 0, 0, 0)},
		{"sections cannot fit", entryAt - 8, patch(patch(good, 56, huge...), entryAt-4, huge...)},
		{"overlap", twoEntryAt, patch(patch(two, twoEntryAt+4, whole...), twoEntryAt-indexEntrySize+4, whole...)},
		{`section "s" ends beyond`, entryAt, good[:len(good)-1]},
		{"decompressed bytes", dataAt, patch(good, entryAt+16, huge...)},
		{"does not decompress to the 9 bytes", dataAt, patch(good, entryAt+16, 9, 0, 0, 0)},
		{"does not decompress to the 50331653 bytes", dataAt, patch(good, entryAt+19, 3)},
		{"damaged zlib", dataAt, patch(good, len(good)-1, good[len(good)-1]+1)},
	} {
		t.Run(c.want, func(t *testing.T) { codec.Refused(t, codectest.File{Data: c.data}, c.offset, c.want) })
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
		doc, err := Decode(data)
		if err != nil {
			return
		}
		first := encode(t, doc)
		if doc, err = Decode(first); err != nil || !bytes.Equal(first, encode(t, doc)) {
			t.Fatalf("the document changes when rewritten: %v", err)
		}
	})
}
