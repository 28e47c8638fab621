// Package sudachi reads the words of SudachiDict from its compiled system.dic.
package sudachi

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode/utf16"
)

// Word is one entry.
type Word struct {
	Surface string
	Reading string // katakana as spelled; the surface if that is its own reading
	POS     string // all six levels, with commas
	Cost    int
	// Normalized is the usual spelling of its dictionary form, if that is not the surface.
	Normalized string
	// Parts are the numbers of the shortest words that it divides into, if it does.
	Parts []int
	// Units are those of the words that it was put together from, as an address is.
	Units []int
}

const (
	version    = 0xce9f011a92394434 // of a system dictionary with synonyms
	headerSize = 272
)

var errShort = errors.New("the file is cut short")

// Read returns the words of the file, by their numbers.
func Read(path string) ([]Word, error) {
	b, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	words, err := parse(b)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return words, nil
}

func parse(b []byte) ([]Word, error) {
	if len(b) < headerSize || binary.LittleEndian.Uint64(b) != version {
		return nil, errors.New("not a system dictionary of Sudachi, or one of another version")
	}
	c := &cursor{rest: b[headerSize:]}
	names := make([]string, c.number(2))
	for i := range names {
		names[i] = strings.Join([]string{c.text(), c.text(), c.text(), c.text(), c.text(), c.text()}, ",")
	}
	c.take(2 * c.number(2) * c.number(2)) // the connection matrix
	c.take(4 * c.number(4))               // the trie
	c.take(c.number(4))                   // the words of each of its keys
	count := c.number(4)
	params, offsets := &cursor{rest: c.take(6 * count)}, &cursor{rest: c.take(4 * count)}
	if c.short {
		return nil, errShort
	}
	words := make([]Word, count)
	for i := range words {
		w, info := &words[i], &cursor{rest: b[min(offsets.number(4), len(b)):]}
		params.take(4) // the classes
		w.Cost, w.Surface = int(int16(params.number(2))), info.text()
		info.length() // of its key
		pos := info.number(2)
		w.Normalized = info.text()
		info.take(4) // the dictionary form
		if w.Reading = info.text(); w.Reading == "" {
			w.Reading = w.Surface
		}
		w.Parts = info.list(count)
		info.list(count) // the words of middling length
		if w.Units = info.list(count); info.short || pos >= len(names) {
			return nil, fmt.Errorf("word %d is damaged", i)
		}
		w.POS = names[pos]
	}
	return words, nil
}

// cursor reads zeros once it has run short.
type cursor struct {
	rest  []byte
	short bool
}

func (c *cursor) take(n int) (b []byte) {
	if c.short = c.short || n > len(c.rest); !c.short {
		b, c.rest = c.rest[:n], c.rest[n:]
	}
	return b
}

func (c *cursor) number(size int) (n int) {
	for i, b := range c.take(size) {
		n |= int(b) << (8 * i)
	}
	return n
}

// length reads one byte, or two if the first has its top bit set.
func (c *cursor) length() int {
	n := c.number(1)
	if n >= 0x80 {
		n = (n-0x80)<<8 | c.number(1)
	}
	return n
}

func (c *cursor) text() string {
	b := c.take(2 * c.length())
	units := make([]uint16, len(b)/2)
	for i := range units {
		units[i] = binary.LittleEndian.Uint16(b[2*i:])
	}
	return string(utf16.Decode(units))
}

// list reads numbers that are below limit.
func (c *cursor) list(limit int) (numbers []int) {
	for range c.number(1) {
		numbers = append(numbers, c.number(4))
		c.short = c.short || numbers[len(numbers)-1] >= limit
	}
	return numbers
}
