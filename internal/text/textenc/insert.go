package textenc

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// Editor inserts text into an encoded text, whose own bytes stay as they are. Decoding and
// encoding again would not do: Shift_JIS has two codes for many characters.
type Editor struct {
	codec   *codec
	raw     []byte // what is left of the input
	text    string // all of it, decoded
	at      int    // in text, where raw starts
	out     []byte
	encoder *encoding.Encoder // of a legacy encoding, once it is needed
	stray   bool              // the line at hand is UTF-8, amid a legacy encoding
	// The escape sequences of ISO-2022-JP that the input, and an insertion just made, leave in force.
	mode, inserted string
}

const escapeSize, asciiMode = 3, "\x1B(B"

// NewEditor returns an editor of raw, for which [Decode] gave text and enc.
func NewEditor(raw []byte, text string, enc Encoding) *Editor {
	e := &Editor{codec: enc.codec(), raw: raw, text: text, mode: asciiMode, out: make([]byte, 0, 2*len(raw))}
	if bytes.HasPrefix(raw, []byte(e.codec.bom)) {
		e.copy(len(e.codec.bom))
	}
	return e
}

// Insert adds s at an offset of the decoded text, which is not before that of the last call.
func (e *Editor) Insert(at int, s string) error {
	if e.codec.name == UTF8 {
		e.copy(at - e.at)
		e.at = at
	}
	for e.at < at {
		e.step()
	}
	switch c := e.codec; {
	case c.order != nil:
		e.out = c.appendWide(e.out, s)
	case c.legacy == nil || e.inStrayLine():
		e.out = append(e.out, s...)
	default:
		if e.encoder == nil {
			e.encoder = c.legacy.NewEncoder()
		}
		encoded, err := e.encoder.String(legacyKana.Replace(s))
		if err != nil {
			return fmt.Errorf("%q cannot be written in %s", s, c.name)
		}
		if c.name == ISO2022JP {
			encoded = e.switchModes(encoded)
		}
		e.out = append(e.out, encoded...)
	}
	return nil
}

// legacyKana replaces the hiragana that JIS X 0208 lacks.
var legacyKana = strings.NewReplacer("ゔ", "ヴ", "ゕ", "ヵ", "ゖ", "ヶ")

// Bytes returns the whole result. Nothing may be inserted afterwards.
func (e *Editor) Bytes() []byte {
	e.restoreMode()
	return append(e.out, e.raw...)
}

func (e *Editor) copy(n int) {
	n = min(n, len(e.raw))
	e.out, e.raw = append(e.out, e.raw[:n]...), e.raw[n:]
}

// step copies one character.
func (e *Editor) step() {
	r, size := utf8.DecodeRuneInString(e.text[e.at:])
	c, n := e.codec, 1
	switch {
	case c.order != nil:
		n = max(len(c.newline), 2*utf16.RuneLen(r))
	case e.inStrayLine():
		n = size
	case c.name == ISO2022JP:
		n = e.passEscapes(r)
	case r < utf8.RuneSelf, c.name == ShiftJIS && isHalfWidth(r):
	case c.name == EUCJP && len(e.raw) > 0 && e.raw[0] == 0x8F:
		n = 3
	default:
		n = 2
	}
	e.copy(n)
	e.at += size
}

func isHalfWidth(r rune) bool { return '｡' <= r && r <= 'ﾟ' }

// inStrayLine reports whether Decode let the line at hand through as UTF-8.
func (e *Editor) inStrayLine() bool {
	if e.at == 0 || e.text[e.at-1] == '\n' {
		line, _, _ := strings.Cut(e.text[e.at:], "\n")
		e.stray = len(line) > utf8.RuneCountInString(line) && len(line) <= len(e.raw) && string(e.raw[:len(line)]) == line
	}
	return e.stray
}

// passEscapes copies the escape sequences before r, and returns the size of r.
func (e *Editor) passEscapes(r rune) int {
	e.restoreMode()
	for len(e.raw) >= escapeSize && e.raw[0] == 0x1B {
		n := escapeSize
		if string(e.raw[1:n]) == "$(" {
			n = min(n+1, len(e.raw))
		}
		e.mode = string(e.raw[:n])
		e.copy(n)
	}
	if r == '\n' {
		e.mode = asciiMode
	}
	if r < utf8.RuneSelf || isHalfWidth(r) {
		return 1
	}
	return 2
}

// switchModes fits ISO-2022-JP that starts and ends in ASCII into the mode at hand. It leaves
// its last mode in force, as browsers refuse two escape sequences in a row.
func (e *Editor) switchModes(encoded string) string {
	if encoded = strings.TrimSuffix(encoded, asciiMode); !strings.HasPrefix(encoded, "\x1B") {
		encoded = asciiMode + encoded
	}
	current := e.inserted
	if current == "" {
		current = e.mode
	}
	e.inserted = encoded[strings.LastIndexByte(encoded, 0x1B):][:escapeSize]
	return strings.TrimPrefix(encoded, current)
}

// restoreMode goes back to the input's mode after an insertion, unless the input sets one next.
func (e *Editor) restoreMode() {
	if e.inserted != "" && e.inserted != e.mode && (len(e.raw) == 0 || e.raw[0] != 0x1B) {
		e.out = append(e.out, e.mode...)
	}
	e.inserted = ""
}

func (c *codec) appendWide(dst []byte, s string) []byte {
	var unit [4]byte
	for _, r := range s {
		if len(c.newline) == len(unit) {
			c.order.PutUint32(unit[:], uint32(r))
			dst = append(dst, unit[:]...)
			continue
		}
		for _, half := range utf16.AppendRune(nil, r) {
			c.order.PutUint16(unit[:], half)
			dst = append(dst, unit[:2]...)
		}
	}
	return dst
}
