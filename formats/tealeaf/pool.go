package tealeaf

import (
	"errors"
	"fmt"
	"hash/maphash"
	"math/bits"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

// stringPool numbers strings by first use, for writing. It has a hash table of
// its own because a map took three quarters of the time to write a dictionary.
type stringPool struct {
	seed    maphash.Seed
	slots   []poolSlot // a power of two, at most half of them in use
	borders []uint32   // string i is text[borders[i]:borders[i+1]]
	text    []byte
	charged uint64 // the bytes that a reader counts: each use of each string
	err     error
}

type poolSlot struct {
	hash   uint32
	number uint32 // the index plus 1, or 0 in a free slot
}

// newStringPool returns a pool with room for so many strings and bytes of text.
func newStringPool(strings, textBytes int) stringPool {
	return stringPool{
		seed:    maphash.MakeSeed(),
		slots:   make([]poolSlot, 2<<bits.Len(uint(strings))),
		borders: make([]uint32, 1, 1+strings),
		text:    make([]byte, 0, textBytes),
	}
}

func (p *stringPool) len() int { return len(p.borders) - 1 }

func (p *stringPool) index(s string) uint32 {
	p.charged += uint64(len(s))
	hash, mask := uint32(maphash.String(p.seed, s)), uint32(len(p.slots)-1)
	at := hash & mask
	for ; p.slots[at].number != 0; at = (at + 1) & mask {
		if slot := p.slots[at]; slot.hash == hash && string(p.text[p.borders[slot.number-1]:p.borders[slot.number]]) == s {
			return slot.number - 1
		}
	}
	switch {
	case p.err != nil:
	case !utf8.ValidString(s):
		p.err = fmt.Errorf("%s: %w", wire.Quote(s), wire.ErrUTF8)
	case tableHeadSize+8*uint64(p.len()+1)+uint64(len(p.text))+uint64(len(s)) > maxUint32:
		p.err = errors.New("the strings exceed the 4 GiB that the format holds")
	}
	if p.err != nil {
		return 0
	}
	p.text = append(p.text, s...)
	p.borders = append(p.borders, uint32(len(p.text)))
	p.slots[at] = poolSlot{hash, uint32(p.len())}
	if 2*p.len() > len(p.slots) {
		p.grow()
	}
	return uint32(p.len() - 1)
}

func (p *stringPool) grow() {
	slots := make([]poolSlot, 2*len(p.slots))
	mask := uint32(len(slots) - 1)
	for _, slot := range p.slots {
		if slot.number == 0 {
			continue
		}
		at := slot.hash & mask
		for slots[at].number != 0 {
			at = (at + 1) & mask
		}
		slots[at] = slot
	}
	p.slots = slots
}

func (p *stringPool) append(dst []byte, s string) []byte { return le.AppendUint32(dst, p.index(s)) }

// head returns what comes before the text in the string table.
func (p *stringPool) head() []byte {
	size := tableHeadSize + 8*p.len()
	b := le.AppendUint32(make([]byte, 0, size), uint32(size+len(p.text)))
	b = le.AppendUint32(b, uint32(p.len()))
	for _, start := range p.borders[:p.len()] {
		b = le.AppendUint32(b, start)
	}
	for i, end := range p.borders[1:] {
		b = le.AppendUint32(b, end-p.borders[i])
	}
	return b
}
