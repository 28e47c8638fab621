// Package packr reads and writes PACKR (.pkr): JSON-like values as frames of
// tokens, in which recent names and strings are one-byte references.
//
// Encode and Decode handle any file. ReadDictionary and WriteDictionary handle
// those made of records {"k": key, "v": value}. All readers also take the
// wrappers and column batches that PACKR's command-line tool adds.
package packr

import (
	"fmt"
	"math"
)

// Value is one of Null, Bool, Int, Fixed16, Fixed32, String, MAC, Array and Object.
type Value interface{ isValue() }

// The types of Value.
type (
	// Null is JSON's null.
	Null struct{}
	// Bool is true or false.
	Bool bool
	// Int is an integer. To be written it must fit 32 bits.
	Int int64
	// Fixed16 is an 8.8 fixed-point number: it counts 256ths.
	Fixed16 int16
	// Fixed32 is a 16.16 fixed-point number: it counts 65,536ths.
	Fixed32 int32
	// String is UTF-8 text.
	String string
	// MAC is a hardware address.
	MAC [6]byte
	// Array is a list of values.
	Array []Value
	// Object is a list of named values.
	Object []Field
)

// Field is a member of an Object. To be written its name must be ASCII.
type Field struct {
	Name  string
	Value Value
}

func (Null) isValue()    {}
func (Bool) isValue()    {}
func (Int) isValue()     {}
func (Fixed16) isValue() {}
func (Fixed32) isValue() {}
func (String) isValue()  {}
func (MAC) isValue()     {}
func (Array) isValue()   {}
func (Object) isValue()  {}

const (
	fixed16One = 1 << 8
	fixed32One = 1 << 16
)

// Float returns the number that f stands for.
func (f Fixed16) Float() float64 { return float64(f) / fixed16One }

// Float returns the number that f stands for.
func (f Fixed32) Float() float64 { return float64(f) / fixed32One }

// Fixed rounds f to the nearest 65,536th. The result is a Fixed16 if that holds
// it exactly, and otherwise a Fixed32. Beyond ±32,768 it is an error.
func Fixed(f float64) (Value, error) {
	scaled := math.RoundToEven(f * fixed32One)
	if !(scaled >= math.MinInt32 && scaled <= math.MaxInt32) {
		return nil, format.Wrap(fmt.Errorf("%v is outside the range of 16.16 fixed point", f))
	}
	if short := Fixed16(int32(scaled) >> 8); short.Float() == scaled/fixed32One {
		return short, nil
	}
	return Fixed32(scaled), nil
}

// String returns the address in upper case with colons.
func (m MAC) String() string {
	return fmt.Sprintf("%02X:%02X:%02X:%02X:%02X:%02X", m[0], m[1], m[2], m[3], m[4], m[5])
}
