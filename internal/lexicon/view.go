package lexicon

import (
	"slices"

	"github.com/ikawaha/kagome-dict/dict"
	"github.com/ikawaha/kagome-dict/dict/trie"

	"github.com/jpserve/jpserve/internal/lexicon/source"
)

// The categories of character that kagome tells apart.
const (
	categoryListed   = iota // every such code has an entry of its own
	categoryKatakana        // a run of these may be an unknown word
)

// KatakanaEntry returns the entry that gives an unknown run of katakana its class and cost.
func (l *Lexicon) KatakanaEntry() int32 {
	id, _ := l.BySurface.Find(string(l.StandIn(source.Katakana)))
	return int32(id)
}

// View is kagome's dictionary over a lexicon, for one goroutine.
//
// kagome keeps the number of each surface's entries in a map. For the whole lexicon
// that map would take longer to build than the rest of a start, and each look-up
// would miss the processor's cache. A view's map has only the surfaces of recent text.
type View struct {
	lex  *Lexicon
	dict dict.Dict
	seen [1 << 12]int32 // entries that the map is right about, by their low bits

	walks   []walk
	cells   [][2]cell // by walk: its slot's child by byte 0, and by its next byte
	entries []int32
	touched int16
}

// cell is a slot of the double array.
type cell = struct{ Base, Check int32 }

// walk is a search of the double array that has come to a slot.
type walk struct{ slot, base, next int32 }

// NewView returns a view of l.
func (l *Lexicon) NewView() *View {
	classes, unknown := int64(len(l.Grammar)), l.KatakanaEntry()
	return &View{lex: l, dict: dict.Dict{
		Morphs:       l.Morphs,
		Connection:   dict.ConnectionTable{Row: classes, Col: classes, Vec: l.Matrix},
		Index:        dict.IndexTable{Dup: map[int32]int32{}},
		CharCategory: l.categories,
		InvokeList:   []bool{categoryListed: false, categoryKatakana: true},
		GroupList:    []bool{categoryListed: false, categoryKatakana: true},
		UnkDict:      dict.UnkDict{Morphs: l.Morphs[unknown : unknown+1]},
	}}
}

// Separator parts the sentences of a code. It is in no word.
const Separator = 0xFF

// Forget empties the map if it has outgrown the processor's first cache.
func (v *View) Forget() {
	const maxSurfaces = 1500
	if len(v.dict.Index.Dup) > maxSurfaces {
		clear(v.dict.Index.Dup)
		clear(v.seen[:])
	}
}

// Learn readies v for the words that array, which is Lexicon.BySurface or ByReading,
// finds in code: some sentences, each followed by a [Separator]. The more of them
// there are, up to a few hundred characters, the less time each takes.
func (v *View) Learn(array trie.DoubleArray, code []byte) {
	entries, rivals, morphs := v.findEntries(array, code), v.lex.Rivals, v.lex.Morphs
	// These loads wait for memory side by side, and kagome's would do so one by one.
	var touched int16
	for _, entry := range entries {
		touched += morphs[entry].Weight + int16(rivals[entry])
	}
	v.touched += touched
	fresh := 0
	for _, entry := range entries {
		seen := &v.seen[entry&int32(len(v.seen)-1)]
		entries[fresh] = entry
		fresh += count(*seen != entry) & count(rivals[entry] > 0)
		*seen = entry
	}
	for _, entry := range entries[:fresh] {
		v.dict.Index.Dup[entry] = int32(rivals[entry])
	}
}

// Dict returns the dictionary that finds words in array. It is right about those
// that v has learned since it last forgot.
func (v *View) Dict(array trie.DoubleArray) *dict.Dict {
	v.dict.Index.Da = array
	return &v.dict
}

// findEntries returns the first entry of each surface in code. It walks from every
// character in step and without branching on what it reads, so that the cache
// misses overlap; kagome then finds all that it needs in the cache.
func (v *View) findEntries(array trie.DoubleArray, code []byte) []int32 {
	v.walks, v.cells = slices.Grow(v.walks[:0], len(code)), slices.Grow(v.cells[:0], len(code))
	walks, entries, alive := v.walks[:len(code)], v.entries[:0], 0
	root := (*[256]cell)(array[array[0].Base:])
	for i, b := range code {
		walks[alive] = walk{slot: array[0].Base + int32(b), base: root[b].Base, next: int32(i + 1)}
		alive += count(b&0xC0 != 0x80) & count(root[b].Check == 0)
	}
	for walks = walks[:alive]; len(walks) > 0; {
		cells := v.cells[:len(walks)]
		for i, w := range walks {
			cells[i][0].Base, cells[i][1].Base = w.base, w.base+int32(code[w.next]) // the array is padded for this
		}
		fetch(array, cells)
		entries = appendEnds(entries, walks, cells)
		walks = step(walks, cells, code)
	}
	v.entries = entries
	return entries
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

// appendEnds adds the entry of each of walks that is at the end of a surface.
func appendEnds(entries []int32, walks []walk, cells [][2]cell) []int32 {
	found := len(entries)
	entries = slices.Grow(entries, len(walks))[:found+len(walks)]
	for i := range cells[:len(walks)] {
		end := cells[i][0]
		entries[found] = -end.Base
		found += count(end.Check == walks[i].slot)
	}
	return entries[:found]
}

// step takes each of walks one byte on, and returns those that are still in the array.
func step(walks []walk, cells [][2]cell, code []byte) []walk {
	alive := 0
	for i := range cells[:len(walks)] {
		w, child := walks[i], cells[i][1]
		walks[alive] = walk{w.base + int32(code[w.next]), child.Base, w.next + 1}
		alive += count(child.Check == w.slot)
	}
	return walks[:alive]
}

// Fetch brings what [Lexicon.Fill] needs for entries into the cache, all at once.
// It overwrites them.
func (v *View) Fetch(entries []int32) {
	records, morae := v.lex.Records, v.lex.Morae
	for i, entry := range entries {
		entries[i] = int32(records[entry].morae)
	}
	var touched int16
	for _, at := range entries {
		touched += int16(morae[min(int(at), len(morae)-1)])
	}
	v.touched += touched
}

// count compiles to no branch.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
