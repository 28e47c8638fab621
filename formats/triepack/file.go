package triepack

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Magic is how every file starts.
const Magic = "TRP\x00"

// The header's fields, by byte offset. The three positions count bits from the
// end of the header.
const (
	atMajor    = 4
	atMinor    = 5
	atFlags    = 6
	atKeys     = 8
	atTrie     = 12
	atStore    = 16
	atSuffixes = 20
	atEnd      = 24
	atReserved = 28

	headerSize = 32
	headerBits = 8 * headerSize

	majorVersion  = 1
	flagHasValues = 1
)

// symbol is what a code in the trie means: a key byte (0 to 255) or a control.
type symbol uint16

const (
	symEnd symbol = 256 + iota
	symEndValue
	symSkip
	symSuffix // reserved
	symEscape // reserved
	symBranch
	symInvalid

	controls = int(symInvalid - symEnd)
)

func (s symbol) isByte() bool { return s < symEnd }

func (s symbol) String() string {
	if s.isByte() {
		return fmt.Sprintf("key byte 0x%02X", uint16(s))
	}
	return [...]string{"END", "END_VAL", "SKIP", "SUFFIX (reserved)", "ESCAPE (reserved)", "BRANCH", "an undefined code"}[s-symEnd]
}

// File is a TriePack file that is searched in place. Goroutines may share it.
type File struct {
	data             []byte
	keys             uint64
	hasValues        bool
	trie, store, end uint64 // in bits from the start of the file
	codeBits         int
	symbols          []symbol // by code
	slots            []uint32 // where each value starts, in bits from store
}

// Open checks the header, the CRC and the value store, and indexes the values.
// The File borrows data, which must not change.
func Open(data []byte) (*File, error) {
	f := &File{data: data}
	for _, step := range []func() error{f.readHeader, f.readSymbols, f.indexValues} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// Len returns the number of keys that the header states.
func (f *File) Len() int { return int(f.keys) }

func (f *File) readHeader() error {
	data := f.data
	if !strings.HasPrefix(Magic, string(data[:min(len(data), len(Magic))])) {
		return format.At(0, fmt.Errorf("the file does not start with %q", Magic))
	}
	if len(data) < headerSize+crc32.Size {
		return format.At(len(data), errors.New("the file is too short for a header and a CRC"))
	}
	field := func(at int) uint64 { return uint64(binary.BigEndian.Uint32(data[at:])) }
	flags := binary.BigEndian.Uint16(data[atFlags:])
	f.hasValues, f.keys = flags&flagHasValues != 0, field(atKeys)
	f.trie, f.store, f.end = headerBits+field(atTrie), headerBits+field(atStore), headerBits+field(atEnd)

	body := len(data) - crc32.Size
	size := (f.end+7)/8 + crc32.Size
	switch sum := crc32.ChecksumIEEE(data[:body]); {
	case data[atMajor] != majorVersion:
		return format.At(atMajor, fmt.Errorf("unsupported version %d", data[atMajor]))
	case size != uint64(len(data)):
		return format.At(int(min(size, uint64(len(data)))), fmt.Errorf("the header describes %d bytes, but the file has %d", size, len(data)))
	case uint64(sum) != field(body):
		return format.At(body, fmt.Errorf("%w: stored %08x, computed %08x", ErrChecksum, field(body), sum))
	case flags&^flagHasValues != 0:
		return format.At(atFlags, fmt.Errorf("reserved flags are set: 0x%04X", flags))
	case field(atSuffixes) != 0:
		return format.At(atSuffixes, errors.New("suffix tables are reserved"))
	case field(atReserved) != 0:
		return format.At(atReserved, errors.New("the reserved field is not zero"))
	case f.trie > f.store || f.store > f.end:
		return format.At(atTrie, errors.New("the offsets of the trie, the value store and the end are out of order"))
	case f.keys > (f.store-f.trie)/3: // each key ends in a code of three bits or more
		return format.At(atKeys, fmt.Errorf("%d keys cannot fit a trie of %d bits", f.keys, f.store-f.trie))
	}
	return nil
}

func (f *File) readSymbols() error {
	r := bitReader{data: f.data, pos: headerBits, end: f.trie}
	f.codeBits = int(r.bits(4))
	count := int(r.bits(8))
	if count < controls || count > 1<<f.codeBits {
		r.failAt(headerBits, fmt.Errorf("impossible alphabet: %d symbols of %d bits", count, f.codeBits))
		return r.err
	}
	f.symbols = make([]symbol, controls, count)
	for control := symEnd; control < symInvalid; control++ {
		start := r.pos
		code := r.bits(f.codeBits)
		if code >= uint64(controls) || !f.symbols[code].isByte() {
			r.failAt(start, fmt.Errorf("code %d for %v is taken", code, control))
			return r.err
		}
		f.symbols[code] = control
	}
	var used [256]bool
	for len(f.symbols) < count {
		start := r.pos
		b := r.varint()
		if b > 0xFF || used[b] {
			r.failAt(start, fmt.Errorf("symbol %d is no byte, or is listed twice", b))
			break
		}
		used[b] = true
		f.symbols = append(f.symbols, symbol(b))
	}
	return r.err
}

func (f *File) indexValues() error {
	r := f.storeReader()
	if f.hasValues {
		if f.keys > (f.end-f.store)/tagBits {
			return format.At(atKeys, fmt.Errorf("%d values cannot fit a store of %d bits", f.keys, f.end-f.store))
		}
		f.slots = make([]uint32, 0, f.keys)
		for uint64(len(f.slots)) < f.keys && r.err == nil {
			f.slots = append(f.slots, uint32(r.slot().pos-f.store))
		}
	}
	if r.pos != r.end {
		r.failAt(r.pos, errors.New("data follows the last value"))
	}
	return r.err
}

func (f *File) storeReader() bitReader { return bitReader{data: f.data, pos: f.store, end: f.end} }

// slotAt returns the value of the key of a given rank, which must be below Len.
func (f *File) slotAt(rank uint64) slot {
	if !f.hasValues {
		return slot{}
	}
	r := f.storeReader()
	r.pos += uint64(f.slots[rank])
	return r.slot() // Open has checked it
}

// Verify checks all of a file, dictionary or not.
func Verify(data []byte) error {
	_, err := openVerified(data)
	return err
}

// openVerified walks the trie once without keeping anything, so that a file
// whose shared prefixes expand beyond the limit is refused before any is copied.
func openVerified(data []byte) (*File, error) {
	f, err := Open(data)
	if err != nil {
		return nil, err
	}
	text := &wire.NewBudget(len(data)).Text
	if err := f.walk(func(key []byte, _ uint64) error { return text.Spend(uint64(len(key))) }); err != nil {
		return nil, err
	}
	return f, nil
}

// Decode returns the items of a file in key order. They do not refer to data.
func Decode(data []byte) ([]Item, error) {
	f, err := openVerified(data)
	if err != nil {
		return nil, err
	}
	items := make([]Item, 0, f.keys)
	err = f.walk(func(key []byte, rank uint64) error {
		items = append(items, Item{string(key), f.slotAt(rank).value()})
		return nil
	})
	return items, err
}
