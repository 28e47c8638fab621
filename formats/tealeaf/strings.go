package tealeaf

import (
	"encoding/binary"
	"fmt"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/wire"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

var le = binary.LittleEndian

// stringTable is a file's strings, all slices of one copy of its text.
type stringTable struct {
	offsets, lengths []byte // four bytes for each string
	text             string
}

func (t *stringTable) len() int { return len(t.offsets) / 4 }

func (t *stringTable) span(i int) (start, end uint64) {
	start = uint64(le.Uint32(t.offsets[4*i:]))
	return start, start + uint64(le.Uint32(t.lengths[4*i:]))
}

// read checks the text once and then only the ends of each string, so strings
// that overlap cost no more than others.
func (t *stringTable) read(c *wire.Cursor, stated uint32) {
	count := readCount(c, stated, "strings")
	offsetsAt := c.Pos
	t.offsets, t.lengths = c.Take(4*count), c.Take(4*count)
	textAt := c.Pos
	text := c.Take(uint64(c.Left()))
	if !utf8.Valid(text) {
		c.FailAt(textAt+cjk.FirstInvalid(string(text)), wire.ErrUTF8)
	}
	isBorder := func(i uint64) bool { return i == uint64(len(text)) || utf8.RuneStart(text[i]) }
	for i := 0; i < t.len() && c.Err == nil; i++ {
		if start, end := t.span(i); end > uint64(len(text)) {
			c.FailAt(offsetsAt+4*i, fmt.Errorf("string %d ends beyond the string table", i))
		} else if start < end && (!isBorder(start) || !isBorder(end)) {
			c.FailAt(offsetsAt+4*i, fmt.Errorf("string %d: %w", i, wire.ErrUTF8))
		}
	}
	if c.Err == nil {
		t.text = string(text)
	}
}

// next reads an index from c and returns its string.
func (t *stringTable) next(c *wire.Cursor) string {
	at := c.Pos
	return t.get(c, at, c.U32())
}

// get returns the string with an index that was read at a position of c.
func (t *stringTable) get(c *wire.Cursor, at int, index uint32) string {
	if uint64(index) >= uint64(t.len()) {
		c.FailAt(at, fmt.Errorf("string index %d, but the table holds %d", index, t.len()))
		return ""
	}
	start, end := t.span(int(index))
	return t.text[start:end]
}
