package lexicon

import (
	"slices"
	"unicode/utf8"

	"github.com/ikawaha/kagome-dict/dict/trie"

	"github.com/jpserve/jpserve/internal/lexicon/source"
)

// MaxWord is the most codes that a candidate covers.
const MaxWord = 32

// Separator ends each sentence of the codes that a [Finder] is given. It is in no word.
const Separator = 0

// Candidate is a surface in some codes, or a run of katakana that may be an unknown word.
type Candidate struct {
	Entry      int32 // the first of Outline.Entries; zero for a Separator
	Start, End uint16
	Outline
}

// KatakanaEntry returns the entry that gives an unknown run of katakana its class and cost.
func (l *Lexicon) KatakanaEntry() int32 {
	id, _ := l.BySurface.Find(string(l.StandIn(source.Katakana)))
	return int32(id)
}

// Finder finds the candidates of sentences. It holds the scratch space of one goroutine.
//
// Its loops run over a few hundred characters at a time and do not branch on what
// they read, so that their cache misses overlap.
type Finder struct {
	lex     *Lexicon
	unknown int32

	key   []byte   // the codes in UTF-8, as the arrays have them
	units []uint16 // the number of codes before each byte of key
	walks []walk
	cells [][2]cell // by walk: the child of its slot by byte 0, and by its next byte

	unsorted, sorted []Candidate
	counts           []uint16
	before, after    []int32
	touched          int16
}

// cell is a slot of a double array.
type cell = struct{ Base, Check int32 }

// walk is a search of a double array, from the code start, that has come to a slot.
type walk struct {
	slot, base  int32
	start, next uint16 // next is in Finder.key
}

// NewFinder returns a finder over l.
func (l *Lexicon) NewFinder() *Finder { return &Finder{lex: l, unknown: l.KatakanaEntry()} }

// Find returns the candidates that array, which is Lexicon.BySurface or ByReading, has
// for codes: some sentences, each followed by a [Separator], and at most 20,000 codes in
// all. They are in order of their starts, and one starts at every code. The result is valid
// until the next call.
func (f *Finder) Find(array trie.DoubleArray, codes []uint16) []Candidate {
	found := f.unsorted[:0]
	for walks := f.start(array, codes); len(walks) > 0; {
		cells := f.cells[:len(walks)]
		for i, w := range walks {
			cells[i][0].Base, cells[i][1].Base = w.base, w.base+int32(f.key[w.next]) // the array is padded for this
		}
		fetch(array, cells)
		found = appendEnds(found, walks, cells, f.units)
		walks = step(walks, cells, f.key)
	}
	outlines := f.lex.Outlines
	for i := range found {
		found[i].Outline = outlines[found[i].Entry]
	}
	f.counts = resize(f.counts, len(codes))
	clear(f.counts)
	for i := range found {
		f.counts[found[i].Start]++
	}
	f.unsorted = f.appendUnlisted(found, codes)
	return f.sort()
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// start spells codes as a key, and returns the walks that have taken its first byte from each.
func (f *Finder) start(array trie.DoubleArray, codes []uint16) []walk {
	const none = 0xFF // stands for a separator, as byte 0 ends a key
	f.key, f.units = resize(f.key, utf8.UTFMax*len(codes)), resize(f.units, utf8.UTFMax*len(codes))
	f.walks, f.cells = resize(f.walks, len(codes)), resize(f.cells, len(codes))
	key, units, walks, base := f.key, f.units, f.walks, array[0].Base
	root, at, alive := (*[256]cell)(array[base:]), 0, 0
	for i, code := range codes {
		wide := count(code >= utf8.RuneSelf)
		first, size := byte(code)^(byte(code)^(0xC0|byte(code>>6)))&-byte(wide), 1+wide
		key[at], key[at+1], units[at] = first, 0x80|byte(code)&0x3F, uint16(i)
		if code-1 >= 0x800-1 { // it is rare, or a separator
			if key[at], size = none, 1; code != Separator {
				size = utf8.EncodeRune(key[at:], rune(code))
			}
			first = key[at]
		}
		walks[alive] = walk{base + int32(first), root[first].Base, uint16(i), uint16(at + 1)}
		alive, at = alive+count(root[first].Check == 0), at+size
	}
	return walks[:alive]
}

// fetch replaces each of cells with the one whose slot it has for a Base. The shorter
// this loop, the more of its misses the processor has under way at once.
func fetch(array trie.DoubleArray, cells [][2]cell) {
	for i := range cells {
		c := &cells[i]
		c[0] = array[c[0].Base]
		c[1] = array[c[1].Base]
	}
}

// appendEnds adds a candidate for each of walks that is at the end of a surface.
func appendEnds(found []Candidate, walks []walk, cells [][2]cell, units []uint16) []Candidate {
	n := len(found)
	found = slices.Grow(found, len(walks))[:n+len(walks)]
	for i := range cells[:len(walks)] {
		w, end, c := &walks[i], cells[i][0], &found[n]
		c.Entry, c.Start, c.End = -end.Base, w.start, units[w.next]
		n += count(end.Check == w.slot)
	}
	return found[:n]
}

// step takes each of walks one byte on, and returns those that are still in the array.
func step(walks []walk, cells [][2]cell, key []byte) []walk {
	alive := 0
	for i := range cells[:len(walks)] {
		w, child := walks[i], cells[i][1]
		walks[alive] = walk{w.base + int32(key[w.next]), child.Base, w.start, w.next + 1}
		alive += count(child.Check == w.slot)
	}
	return walks[:alive]
}

// appendUnlisted adds and counts the separators and the unknown words. Those are
// kagome's own: from each katakana to the end of its run, and to one short of that;
// and any code that starts no word.
func (f *Finder) appendUnlisted(found []Candidate, codes []uint16) []Candidate {
	unknown, katakana := Outline{f.lex.Outlines[f.unknown].Estimate, 1}, f.lex.katakana
	add := func(start, end int) {
		found = append(found, Candidate{f.unknown, uint16(start), uint16(min(end, start+MaxWord)), unknown})
		f.counts[start]++
	}
	end := 0
	for i, code := range codes {
		switch {
		case katakana[code]:
			for end = max(end, i); katakana[codes[end]]; {
				end++
			}
			if end > i+1 && end <= i+MaxWord {
				add(i, end-1)
			}
			add(i, end)
		case f.counts[i] > 0:
		case code == Separator:
			found, f.counts[i] = append(found, Candidate{Start: uint16(i), End: uint16(i + 1)}), 1
		default:
			add(i, i+1)
		}
	}
	return found
}

// sort orders the candidates by their starts, which have been counted.
func (f *Finder) sort() []Candidate {
	f.sorted, f.before = resize(f.sorted, len(f.unsorted)), resize(f.before, len(f.counts))
	sorted, places, total := f.sorted, f.before, int32(0)
	for i, n := range f.counts {
		places[i], total = total, total+int32(n)
	}
	for _, c := range f.unsorted {
		sorted[places[c.Start]] = c
		places[c.Start]++
	}
	return sorted
}

// Fetch brings what [Lexicon.Fill] needs for entries into the cache, all at once.
// It overwrites them.
func (f *Finder) Fetch(entries []int32) {
	records, morae := f.lex.Records, f.lex.Morae
	for i, entry := range entries {
		entries[i] = int32(records[entry].morae)
	}
	var touched int16
	for _, at := range entries {
		touched += int16(morae[min(int(at), len(morae)-1)])
	}
	f.touched += touched
}

// count compiles to no branch.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
