package tealeaf

import (
	"encoding/binary"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/wire"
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
	if i := wire.InvalidUTF8(text); i >= 0 {
		c.FailAt(textAt+i, wire.ErrUTF8)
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

// stringPool numbers strings by first use, for writing.
type stringPool struct {
	indexes map[string]uint32
	lengths []uint32
	text    []byte
	charged uint64 // the bytes that a reader counts: each use of each string
	err     error
}

func (p *stringPool) index(s string) uint32 {
	p.charged += uint64(len(s))
	i, ok := p.indexes[s]
	if !ok {
		if p.err == nil && !utf8.ValidString(s) {
			p.err = fmt.Errorf("%s: %w", wire.Quote(s), wire.ErrUTF8)
		}
		i = uint32(len(p.lengths))
		p.indexes[s] = i
		p.lengths = append(p.lengths, uint32(len(s)))
		p.text = append(p.text, s...)
	}
	return i
}

func (p *stringPool) append(dst []byte, s string) []byte { return le.AppendUint32(dst, p.index(s)) }

// head returns what comes before the text in the table.
func (p *stringPool) head() ([]byte, error) {
	size := tableHeadSize + 8*len(p.lengths)
	if uint64(size+len(p.text)) > maxUint32 {
		return nil, errors.New("the strings exceed the 4 GiB that the format holds")
	}
	b := le.AppendUint32(make([]byte, 0, size), uint32(size+len(p.text)))
	b = le.AppendUint32(b, uint32(len(p.lengths)))
	var offset uint32
	for _, n := range p.lengths {
		b = le.AppendUint32(b, offset)
		offset += n
	}
	for _, n := range p.lengths {
		b = le.AppendUint32(b, n)
	}
	return b, p.err
}
