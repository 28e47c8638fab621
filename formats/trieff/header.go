// Package trieff reads, writes and edits TRIEFF (.trieff): a trie whose nodes
// all have the same size, and so can be changed in place.
//
// The format stores a few opaque bytes for each key. File gives access to them.
// A dictionary uses them as addresses in a second file, the sidecar, that holds
// the text: see ReadDictionary, WriteDictionary and Dictionary.
package trieff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/wire"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// The head's fields, by byte offset. The alphabet follows them.
const (
	atLastNode = 4 * iota
	atDegree
	atAddressBytes
	atDataBytes
	atAlphabetBytes
	atMinSteps
	atMaxSteps
	fixedHeadSize
)

const (
	maxAddressBytes = 6
	// maxNodeSize is far above the 400 kB of a node for every UTF-16 code unit.
	maxNodeSize = 16 << 20
)

// Header is the part of a file's head that never changes.
type Header struct {
	Degree       uint32 // N, the children that a node has room for
	AddressBytes uint32 // A, 1 to 6
	DataBytes    uint32 // D, at least 1
	// MinSteps and MaxSteps bound the length of a key.
	MinSteps, MaxSteps uint32
	// Alphabet names the children of a node, one UTF-16 code unit each. Without
	// one, keys are numbers below Degree.
	Alphabet string
}

// layout is a checked Header, with what follows from it.
type layout struct {
	Header
	lastNode uint32 // G
	nodeSize int64
	slots    []rune          // the code unit of each child; nil without an alphabet
	steps    map[rune]uint32 // the first child with each code unit
	wide     bool            // slots are code points
}

func newLayout(h Header) (layout, error) {
	l := layout{Header: h, nodeSize: int64(h.Degree)*int64(min(h.AddressBytes, maxAddressBytes)) + int64(h.DataBytes)}
	switch {
	case h.Degree == 0:
		return l, format.At(atDegree, errors.New("nodes have no room for children"))
	case h.AddressBytes == 0 || h.AddressBytes > maxAddressBytes:
		return l, format.At(atAddressBytes, fmt.Errorf("node addresses have %d bytes, not 1 to %d", h.AddressBytes, maxAddressBytes))
	case h.DataBytes == 0:
		return l, format.At(atDataBytes, errors.New("nodes have no room for data"))
	case l.nodeSize > maxNodeSize:
		return l, format.At(atDegree, fmt.Errorf("%w: nodes have %d bytes, more than %d", ErrLimit, l.nodeSize, maxNodeSize))
	case h.MinSteps > h.MaxSteps:
		return l, format.At(atMinSteps, fmt.Errorf("the shortest key (%d) is longer than the longest (%d)", h.MinSteps, h.MaxSteps))
	case !utf8.ValidString(h.Alphabet):
		return l, format.At(fixedHeadSize+cjk.FirstInvalid(h.Alphabet), fmt.Errorf("alphabet: %w", wire.ErrUTF8))
	case h.Alphabet == "":
		return l, nil
	}
	// The specification gives a slot to each character, its tool to each code unit.
	l.wide = utf8.RuneCountInString(h.Alphabet) == int(h.Degree)
	for _, r := range h.Alphabet {
		l.slots = l.appendUnits(l.slots, r)
	}
	if len(l.slots) != int(h.Degree) {
		return l, format.At(atDegree, fmt.Errorf("nodes have %d children, but the alphabet has %d", h.Degree, len(l.slots)))
	}
	l.steps = make(map[rune]uint32)
	for i := len(l.slots) - 1; i >= 0; i-- {
		l.steps[l.slots[i]] = uint32(i)
	}
	return l, nil
}

func (l *layout) appendUnits(dst []rune, r rune) []rune {
	if l.wide || r <= math.MaxUint16 {
		return append(dst, r)
	}
	high, low := utf16.EncodeRune(r)
	return append(dst, high, low)
}

// readLayout reads the head of a file and checks it against the file's size.
func readLayout(r io.ReaderAt, size int64) (layout, error) {
	if size < fixedHeadSize {
		return layout{}, format.At(int(size), errors.New("the file ends inside its head"))
	}
	var head [fixedHeadSize]byte
	if err := readAt(r, head[:], 0); err != nil {
		return layout{}, err
	}
	field := func(at int) uint32 { return binary.BigEndian.Uint32(head[at:]) }
	h := Header{
		Degree: field(atDegree), AddressBytes: field(atAddressBytes), DataBytes: field(atDataBytes),
		MinSteps: field(atMinSteps), MaxSteps: field(atMaxSteps),
	}
	if _, err := newLayout(h); err != nil {
		return layout{}, err
	}
	n := int64(field(atAlphabetBytes))
	if n > size-fixedHeadSize || n > utf8.UTFMax*int64(h.Degree) {
		return layout{}, format.At(atAlphabetBytes, fmt.Errorf("an alphabet of %d bytes does not fit the file or its nodes", n))
	}
	alphabet := make([]byte, n)
	if err := readAt(r, alphabet, fixedHeadSize); err != nil {
		return layout{}, err
	}
	h.Alphabet = string(alphabet)
	l, err := newLayout(h)
	if err != nil {
		return l, err
	}
	l.lastNode = field(atLastNode)
	if size < l.end() {
		return l, format.At(int(size), fmt.Errorf("the file ends early: its %d nodes need %d bytes", l.nodes(), l.end()))
	}
	if partial := (size - l.end()) % l.nodeSize; partial != 0 {
		return l, format.At(int(size-partial), errors.New("the file ends inside a spare node"))
	}
	return l, nil
}

func readAt(r io.ReaderAt, b []byte, offset int64) error {
	if n, err := r.ReadAt(b, offset); n < len(b) {
		return format.At(int(offset)+n, err)
	}
	return nil
}

func (l *layout) appendHead(dst []byte) []byte {
	for _, v := range []uint32{l.lastNode, l.Degree, l.AddressBytes, l.DataBytes, uint32(len(l.Alphabet)), l.MinSteps, l.MaxSteps} {
		dst = binary.BigEndian.AppendUint32(dst, v)
	}
	return append(dst, l.Alphabet...)
}

func (l *layout) nodes() int64 { return int64(l.lastNode) + 1 }

// end returns the offset after the last node in use.
func (l *layout) end() int64 { return l.nodeAt(l.lastNode) + l.nodeSize }

func (l *layout) nodeAt(node uint32) int64 {
	return fixedHeadSize + int64(len(l.Alphabet)) + int64(node)*l.nodeSize
}

func (l *layout) childAt(node, step uint32) int64 {
	return l.nodeAt(node) + int64(step)*int64(l.AddressBytes)
}

func (l *layout) dataAt(node uint32) int64 { return l.childAt(node, l.Degree) }

func (l *layout) allowsLength(steps int) bool {
	return int64(l.MinSteps) <= int64(steps) && int64(steps) <= int64(l.MaxSteps)
}

func (l *layout) errNoSuchNode(at int64, address uint64) error {
	return format.At(int(at), fmt.Errorf("address %d is beyond the last node, %d", address, l.lastNode))
}

// getUint reads a big-endian number of any width, saturating at the maximum.
func getUint(b []byte) (v uint64) {
	for _, c := range b {
		if v>>56 != 0 {
			return math.MaxUint64
		}
		v = v<<8 | uint64(c)
	}
	return v
}

// putUint fills b with a big-endian number and reports whether it fits.
func putUint(b []byte, v uint64) bool {
	for i := len(b) - 1; i >= 0; i-- {
		b[i] = byte(v)
		v >>= 8
	}
	return v == 0
}

func isZero(b []byte) bool {
	for _, c := range b {
		if c != 0 {
			return false
		}
	}
	return true
}
