// Package naist reads Open JTalk's NAIST dictionary in MeCab's binary form, as
// Debian's open-jtalk-mecab-naist-jdic installs it.
package naist

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Entry is one row of the dictionary, with its fields as the dictionary has them.
// Colons in Base, Reading, Pronunciation and Accent split it into accent phrases.
type Entry struct {
	Surface           string
	Left, Right, Cost int
	POS               string // "名詞,一般", without the unused levels
	Conjugation, Form string
	Base              string
	Reading           string
	Pronunciation     string // ’ follows a devoiced mora
	Accent            string // "nucleus/morae"
	Chain             string
}

// Read returns the entries of dir/sys.dic, ordered by surface.
func Read(dir string) ([]Entry, error) {
	path := filepath.Join(dir, "sys.dic")
	b, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	entries, err := parse(b)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return entries, nil
}

const (
	headerSize = 72
	unitSize   = 8
	tokenSize  = 16
	version    = 102
	fieldCount = 11
)

var le = binary.LittleEndian

// dictionary is the three parts of sys.dic: a double array of surfaces, their
// tokens, and the tokens' comma-separated features.
type dictionary struct{ units, tokens, features []byte }

func parse(b []byte) ([]Entry, error) {
	if len(b) < headerSize || le.Uint32(b[4:]) != version {
		return nil, errors.New("not a MeCab dictionary of version 102")
	}
	units, tokens := int64(le.Uint32(b[24:])), int64(le.Uint32(b[28:]))
	b = b[headerSize:]
	if units < unitSize || units+tokens > int64(len(b)) {
		return nil, errors.New("the file is shorter than its header says")
	}
	d := dictionary{b[:units], b[units : units+tokens], b[units+tokens:]}
	entries, err := d.walk()
	slices.SortStableFunc(entries, func(a, b Entry) int { return strings.Compare(a.Surface, b.Surface) })
	return entries, err
}

// walk visits the double array. A node's children name its base as their check.
func (d dictionary) walk() (entries []Entry, err error) {
	base := func(unit int) int { return int(int32(le.Uint32(d.units[unit*unitSize:]))) }
	children := map[int][]int{}
	for unit := 1; unit < len(d.units)/unitSize; unit++ {
		if check := int(le.Uint32(d.units[unit*unitSize+4:])); check != 0 {
			children[check] = append(children[check], unit)
		}
	}
	type node struct {
		base int
		key  string
	}
	for stack := []node{{base(0), ""}}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, unit := range children[n.base] {
			if unit != n.base {
				stack = append(stack, node{base(unit), n.key + string([]byte{byte(unit - n.base - 1)})})
				continue
			}
			value := -base(unit) - 1
			for i := range value & 0xFF {
				e, err := d.entry(n.key, value>>8+i)
				if err != nil {
					return nil, fmt.Errorf("entry %q: %w", n.key, err)
				}
				entries = append(entries, e)
			}
		}
		delete(children, n.base) // so that a cycle ends
	}
	return entries, nil
}

func (d dictionary) entry(surface string, token int) (Entry, error) {
	if token < 0 || token >= len(d.tokens)/tokenSize {
		return Entry{}, fmt.Errorf("token %d is outside the file", token)
	}
	t := d.tokens[token*tokenSize:]
	at := int64(le.Uint32(t[8:]))
	if at >= int64(len(d.features)) {
		return Entry{}, fmt.Errorf("feature offset %d is outside the file", at)
	}
	text, _, _ := bytes.Cut(d.features[at:], []byte{0})
	f := strings.Split(string(text), ",")
	if len(f) != fieldCount {
		return Entry{}, fmt.Errorf("%d feature fields, want %d", len(f), fieldCount)
	}
	return Entry{
		Surface: surface,
		Left:    int(le.Uint16(t)), Right: int(le.Uint16(t[2:])), Cost: int(int16(le.Uint16(t[6:]))),
		POS:         strings.ReplaceAll(strings.Join(f[:4], ","), ",*", ""),
		Conjugation: f[4], Form: f[5], Base: f[6], Reading: f[7], Pronunciation: f[8], Accent: f[9], Chain: f[10],
	}, nil
}
