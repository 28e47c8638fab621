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
	entries []int32
	touched int16
}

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

// For returns the dictionary that finds the words of code in array, which is
// Lexicon.BySurface or ByReading. It is valid until the next call.
func (v *View) For(array trie.DoubleArray, code []byte) *dict.Dict {
	const maxSurfaces = 1500 // keeps the map in the first-level cache
	dup := v.dict.Index.Dup
	if len(dup) > maxSurfaces {
		clear(dup)
		clear(v.seen[:])
	}
	v.findEntries(array, code)
	// These loads wait for memory side by side, and kagome's would do so one by one.
	for _, entry := range v.entries {
		v.touched += v.lex.Morphs[entry].Weight + int16(v.lex.Records[entry].Rivals)
	}
	for _, entry := range v.entries {
		if seen := &v.seen[entry&int32(len(v.seen)-1)]; *seen != entry {
			if *seen = entry; v.lex.Records[entry].Rivals > 0 {
				dup[entry] = int32(v.lex.Records[entry].Rivals)
			}
		}
	}
	v.dict.Index.Da = array
	return &v.dict
}

// findEntries sets v.entries to the first entry of each surface in code. It walks
// from every character in step and without branching on what it reads, so that the
// cache misses overlap; kagome then finds all that it needs in the cache.
func (v *View) findEntries(array trie.DoubleArray, code []byte) {
	walks, entries := v.walks[:0], v.entries[:0]
	for i, b := range code {
		if b&0xC0 != 0x80 {
			walks = append(walks, walk{base: array[0].Base, next: int32(i)})
		}
	}
	for v.walks = walks; len(walks) > 0; {
		if int(walks[len(walks)-1].next) == len(code) { // the walks are in order, so no other is at the end
			walks = walks[:len(walks)-1]
		}
		alive := 0
		for _, w := range walks {
			slot := w.base + int32(code[w.next]) // the array is padded for this
			child := array[slot]
			walks[alive] = walk{slot, child.Base, w.next + 1}
			alive += count(child.Check == w.slot)
		}
		walks = walks[:alive]
		found := len(entries)
		entries = slices.Grow(entries, alive)[:found+alive]
		for _, w := range walks {
			end := array[w.base]
			entries[found] = -end.Base
			found += count(end.Check == w.slot)
		}
		entries = entries[:found]
	}
	v.entries = entries
}

// count compiles to no branch.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
