// Package textenc turns text into UTF-8 from the encodings that Japanese files
// come in. It never replaces bytes that it cannot read: it reports them.
package textenc

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Encoding names a text encoding. A byte-order mark overrides any of them.
type Encoding string

// The encodings. Auto asks for detection, and ShiftJIS is Windows' CP932.
const (
	Auto      Encoding = ""
	UTF8      Encoding = "utf-8"
	UTF16LE   Encoding = "utf-16le"
	UTF16BE   Encoding = "utf-16be"
	UTF32LE   Encoding = "utf-32le"
	UTF32BE   Encoding = "utf-32be"
	ShiftJIS  Encoding = "shift_jis"
	EUCJP     Encoding = "euc-jp"
	ISO2022JP Encoding = "iso-2022-jp"
)

// codec describes an encoding.
type codec struct {
	name    Encoding
	aliases string // in lower case, without - and _
	bom     string
	newline string // one code unit
	order   binary.ByteOrder
	legacy  encoding.Encoding
}

// UTF-32LE precedes UTF-16LE, whose mark its own starts with.
var codecs = []codec{
	{name: UTF8, aliases: "utf8 utf8sig usascii ascii", bom: "\xef\xbb\xbf", newline: "\n"},
	{name: ShiftJIS, aliases: "shiftjis sjis xsjis cp932 ms932 windows31j mskanji", newline: "\n", legacy: japanese.ShiftJIS},
	{name: EUCJP, aliases: "eucjp xeucjp cp51932 ujis", newline: "\n", legacy: japanese.EUCJP},
	{name: ISO2022JP, aliases: "iso2022jp jis", newline: "\n", legacy: japanese.ISO2022JP},
	{name: UTF32LE, aliases: "utf32le utf32", bom: "\xff\xfe\x00\x00", newline: "\n\x00\x00\x00", order: binary.LittleEndian},
	{name: UTF32BE, aliases: "utf32be", bom: "\x00\x00\xfe\xff", newline: "\x00\x00\x00\n", order: binary.BigEndian},
	{name: UTF16LE, aliases: "utf16le utf16", bom: "\xff\xfe", newline: "\n\x00", order: binary.LittleEndian},
	{name: UTF16BE, aliases: "utf16be", bom: "\xfe\xff", newline: "\x00\n", order: binary.BigEndian},
}

// Names lists what Parse takes, without the aliases.
func Names() []string {
	names := []string{"auto"}
	for _, c := range codecs {
		names = append(names, string(c.name))
	}
	return names
}

// Parse returns the encoding for a flag's value or an HTTP charset, such as
// "Shift_JIS" or "cp932". Both "" and "auto" give Auto.
func Parse(label string) (Encoding, error) {
	plain := strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(strings.TrimSpace(label), "-", ""), "_", ""))
	if plain == "" || plain == "auto" {
		return Auto, nil
	}
	for _, c := range codecs {
		for alias := range strings.FieldsSeq(c.aliases) {
			if alias == plain {
				return c.name, nil
			}
		}
	}
	return Auto, fmt.Errorf("unknown encoding %q; the accepted ones are %s", label, strings.Join(Names(), ", "))
}

// codec returns nil for Auto.
func (e Encoding) codec() *codec {
	for i := range codecs {
		if codecs[i].name == e {
			return &codecs[i]
		}
	}
	return nil
}

// EncodeHTML returns whole lines of UTF-8 in e, with a character reference for what e lacks.
// If e is a form of Unicode, they stay as they are.
func (e Encoding) EncodeHTML(lines []byte) ([]byte, error) {
	c := e.codec()
	if c == nil || c.legacy == nil {
		return lines, nil
	}
	return encoding.HTMLEscapeUnsupported(c.legacy.NewEncoder()).Bytes(lines)
}

// The causes of a LineError.
var (
	ErrInvalid   = errors.New("invalid")
	ErrAmbiguous = errors.New("the encoding is ambiguous")
	ErrTooLong   = errors.New("too long")
)

// LineError reports a line that cannot be read.
type LineError struct {
	Line int   // from 1
	Err  error // wraps ErrInvalid, ErrAmbiguous or ErrTooLong
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *LineError) Unwrap() error { return e.Err }

// indexNewline returns the offset in b of its first line feed, or -1.
func (c *codec) indexNewline(b []byte) int {
	unit := len(c.newline)
	if unit == 1 {
		return bytes.IndexByte(b, '\n')
	}
	for i := 0; i+unit <= len(b); i += unit {
		if string(b[i:i+unit]) == c.newline {
			return i
		}
	}
	return -1
}

// decode returns src in UTF-8, with U+FFFD for what is invalid, and the offset in
// the result of the first such place, or -1. UTF-8 is returned as it is.
func (c *codec) decode(src []byte) (text []byte, bad int) {
	switch {
	case c.order != nil:
		return c.decodeWide(src)
	case c.legacy != nil:
		// These decoders replace instead of failing, and have no U+FFFD of their own.
		text, _ = c.legacy.NewDecoder().Bytes(src)
		text = bytes.ReplaceAll(text, []byte("\u0080"), []byte("\uFFFD")) // a stray byte that Shift_JIS lets through
		return text, bytes.IndexRune(text, utf8.RuneError)
	}
	return src, cjk.FirstInvalid(unsafe.String(unsafe.SliceData(src), len(src)))
}

func (c *codec) decodeWide(src []byte) (text []byte, bad int) {
	text, bad = make([]byte, 0, len(src)/2*3), -1
	for unit := len(c.newline); len(src) > 0; {
		r, size := rune(-1), min(unit, len(src))
		switch size {
		case 4:
			r = rune(c.order.Uint32(src))
		case unit:
			if r = rune(c.order.Uint16(src)); utf16.IsSurrogate(r) && len(src) >= 4 {
				if pair := utf16.DecodeRune(r, rune(c.order.Uint16(src[2:]))); pair != utf8.RuneError {
					r, size = pair, 4
				}
			}
		}
		if bad < 0 && !utf8.ValidRune(r) {
			bad = len(text)
		}
		text, src = utf8.AppendRune(text, r), src[size:]
	}
	return text, bad
}

// invalid describes a fault that follows the good text before it on its line.
func (c *codec) invalid(before []byte) error {
	return c.invalidAfter(len(before), utf8.RuneCount(before))
}

func (c *codec) invalidAfter(bytes, characters int) error {
	name := strings.Replace(strings.ToUpper(string(c.name)), "SHIFT", "Shift", 1)
	if c.name == UTF8 {
		return fmt.Errorf("%w %s at byte offset %d", ErrInvalid, name, bytes)
	}
	return fmt.Errorf("%w %s at character %d", ErrInvalid, name, characters+1)
}
