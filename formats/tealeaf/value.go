// Package tealeaf reads and writes TeaLeaf's binary format (.tlbx): named
// sections of typed values, with a string table, schemas and zlib compression.
//
// Encode and Decode handle any file. ReadDictionary and WriteDictionary handle
// those that map strings to strings.
package tealeaf

import "time"

// Type is the code that a file gives to a kind of value.
type Type uint8

// The type codes.
const (
	TypeNull      Type = 0x00
	TypeBool      Type = 0x01
	TypeInt8      Type = 0x02
	TypeInt16     Type = 0x03
	TypeInt32     Type = 0x04
	TypeInt64     Type = 0x05
	TypeUint8     Type = 0x06
	TypeUint16    Type = 0x07
	TypeUint32    Type = 0x08
	TypeUint64    Type = 0x09
	TypeFloat32   Type = 0x0A
	TypeFloat64   Type = 0x0B
	TypeString    Type = 0x10
	TypeBytes     Type = 0x11
	TypeNumber    Type = 0x12
	TypeArray     Type = 0x20
	TypeObject    Type = 0x21
	TypeStruct    Type = 0x22
	TypeMap       Type = 0x23
	TypeTuple     Type = 0x24 // reserved; read as an Array
	TypeRef       Type = 0x30
	TypeTagged    Type = 0x31
	TypeTimestamp Type = 0x32

	// typeMixed as the element type of an array gives each element its own.
	typeMixed Type = 0xFF
)

func (t Type) valid() bool {
	return t <= TypeFloat64 || TypeString <= t && t <= TypeNumber ||
		TypeArray <= t && t <= TypeTuple || TypeRef <= t && t <= TypeTimestamp
}

// Value is one of the types below, from Null to Table.
type Value interface{ code() Type }

// The types of Value.
type (
	// Null is an explicit null.
	Null struct{}
	// Bool is true or false.
	Bool bool
	// Int8 is a signed byte.
	Int8 int8
	// Int16 is a signed integer of two bytes.
	Int16 int16
	// Int32 is a signed integer of four bytes.
	Int32 int32
	// Int64 is a signed integer of eight bytes.
	Int64 int64
	// Uint8 is an unsigned byte.
	Uint8 uint8
	// Uint16 is an unsigned integer of two bytes.
	Uint16 uint16
	// Uint32 is an unsigned integer of four bytes.
	Uint32 uint32
	// Uint64 is an unsigned integer of eight bytes.
	Uint64 uint64
	// Float32 is an IEEE 754 binary32.
	Float32 float32
	// Float64 is an IEEE 754 binary64.
	Float64 float64
	// String is UTF-8 text.
	String string
	// Bytes is any bytes.
	Bytes []byte
	// Number is a JSON number of any precision, as text.
	Number string
	// Ref names the section "!" + Ref. It is never followed, so cycles do no harm.
	Ref string
	// Timestamp is an instant and the time zone that it was written in.
	Timestamp struct {
		UnixMilli     int64
		OffsetMinutes int16 // east of UTC
	}
	// Array is a list of values, of one type or of several.
	Array []Value
	// Object is a list of at most 65,535 named values.
	Object []Member
	// Map is a list of pairs whose keys are values too.
	Map []Pair
	// Tagged is a value with a label, such as a variant of a union.
	Tagged struct {
		Tag   string
		Value Value
	}
	// Struct holds a value for each field of a schema; nil is an absent field.
	Struct struct {
		Schema int // an index into Document.Schemas
		Fields []Value
	}
	// Table is an array of structs of one schema. Only a section can be one.
	Table struct {
		Schema int       // an index into Document.Schemas
		Rows   [][]Value // each like Struct.Fields
	}
)

// Member is a named value: a field of an Object, or a section of a Document.
type Member struct {
	Name  string
	Value Value
}

// Pair is an entry of a Map.
type Pair struct{ Key, Value Value }

// Document is the content of a file.
type Document struct {
	Schemas   []Schema
	Unions    []Union
	Sections  []Member
	RootArray bool // the document was made from a JSON array
}

// Time returns the instant in its time zone.
func (t Timestamp) Time() time.Time {
	return time.UnixMilli(t.UnixMilli).In(time.FixedZone("", 60*int(t.OffsetMinutes)))
}

func (Null) code() Type      { return TypeNull }
func (Bool) code() Type      { return TypeBool }
func (Int8) code() Type      { return TypeInt8 }
func (Int16) code() Type     { return TypeInt16 }
func (Int32) code() Type     { return TypeInt32 }
func (Int64) code() Type     { return TypeInt64 }
func (Uint8) code() Type     { return TypeUint8 }
func (Uint16) code() Type    { return TypeUint16 }
func (Uint32) code() Type    { return TypeUint32 }
func (Uint64) code() Type    { return TypeUint64 }
func (Float32) code() Type   { return TypeFloat32 }
func (Float64) code() Type   { return TypeFloat64 }
func (String) code() Type    { return TypeString }
func (Bytes) code() Type     { return TypeBytes }
func (Number) code() Type    { return TypeNumber }
func (Ref) code() Type       { return TypeRef }
func (Timestamp) code() Type { return TypeTimestamp }
func (Array) code() Type     { return TypeArray }
func (Object) code() Type    { return TypeObject }
func (Map) code() Type       { return TypeMap }
func (Tagged) code() Type    { return TypeTagged }
func (Struct) code() Type    { return TypeStruct }
func (Table) code() Type     { return TypeStruct }
