package segment

// kagome chooses the path, but from a dictionary of one sentence's candidates. With the
// whole lexicon it would need a map that takes too long to build at the start, and could
// not leave out what pruning has dropped.
//
// The text that it is given is not the sentence, but [places]: a different byte for each
// place at which a word starts. So a word's key is a piece of that text, and the
// trie of the keys is a chain for each place, which is quick to write as a double array.
//
// This assumes of kagome, and kagome_test.go checks, that:
//
//  1. It takes a byte that is not UTF-8 for one character, as Go's range does.
//  2. Its index is a double array whose root is slot 0. The child of slot p for byte b is
//     q = Base[p]+b if Check[q] == p. A key ends at p if p has a child for byte 0, whose Base
//     is minus the number of the key's first entry; Dup has the count of its further entries.
//  3. It reads no slot but those on the way of a search, and keeps nothing of a dictionary
//     from one lattice to the next.
//  4. It adds no unknown word where a key starts, if InvokeList is false for the
//     character's category; and a character beyond CharCategory has that of the first.
//  5. Lattice.Output has the path backwards, between a node for each edge of the sentence,
//     with each word's entry in ID and the cost so far in Cost.

import (
	"slices"

	"github.com/ikawaha/kagome-dict/dict"
	"github.com/ikawaha/kagome-dict/dict/trie"
	"github.com/ikawaha/kagome/v2/tokenizer/lattice"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/speech"
)

const (
	// The byte of the first place is above the length of any key, which keeps a
	// chain's nodes clear of its ends: see chain.node.
	firstPlace = lexicon.MaxWord
	maxPlaces  = 256 - firstPlace
	// After the root's 256 children, the double array has a row for each place.
	rowSize = 256 + lexicon.MaxWord + 1
	noSlot  = -1
)

// places has a byte for each place. As they ascend, none continues another in UTF-8.
var places = func() string {
	var text [maxPlaces]byte
	for i := range text {
		text[i] = byte(firstPlace + i)
	}
	return string(text[:])
}()

// kagome holds the dictionary of one sentence.
type kagome struct {
	dict    dict.Dict
	sieve   sieve
	runs    []run
	entries []run      // of dict
	placeOf [256]uint8 // by unit
}

// run is the arcs from first to last, which are one word to kagome. They are several only
// where they follow one another on every path, so that there is nothing to choose.
type run struct{ first, last int32 }

func newKagome(lex *lexicon.Lexicon) *kagome {
	classes := int64(len(lex.Grammar))
	return &kagome{sieve: sieve{lex: lex}, dict: dict.Dict{
		Connection:   dict.ConnectionTable{Row: classes, Col: classes, Vec: lex.Matrix},
		Index:        dict.IndexTable{Da: make(trie.DoubleArray, 256+maxPlaces*rowSize), Dup: map[int32]int32{}},
		CharCategory: []byte{0}, InvokeList: []bool{false},
	}}
}

// search sets sn.path to the best path through the part of g before its first separator, which is
// that of its window. It returns the part after it, and the path's cost, which includes that of the word sn.after.
func (k *kagome) search(sn *sentence, g graph) (rest graph, cost int) {
	arcs, rest := k.sieve.sift(g, sn.after)
	count, cost := k.number(arcs)
	k.enter(arcs)

	la := lattice.New(&k.dict, nil)
	defer la.Free()
	la.Build(places[:count])
	la.Forward(lattice.Normal)
	la.Backward(lattice.Normal)
	sn.path = sn.path[:0]
	for i := len(la.Output) - 2; i > 0; i-- {
		r := k.entries[la.Output[i].ID]
		for _, a := range arcs[r.first : r.last+1] {
			if a.start > 0 {
				sn.path = append(sn.path, step{speech.Span{Start: sn.Starts[a.start-1], End: sn.Starts[a.end-1]}, a.Entry})
			}
		}
	}
	return rest, cost + int(la.Output[0].Cost)
}

// number divides arcs into runs, and gives a place to each unit at which one starts.
// It returns the number of places, and the cost of the runs beyond their first arcs.
func (k *kagome) number(arcs []arc) (count, cost int) {
	runs, reach, wasAlone := k.runs[:0], uint8(0), false
	for i, a := range arcs[:len(arcs)-1] {
		alone := reach <= a.start && arcs[i+1].start == a.end
		if alone && wasAlone {
			runs[len(runs)-1].last++
			cost += k.sieve.lex.Connection(arcs[i-1].Class, a.Class) + int(a.Cost)
		} else if runs = append(runs, run{int32(i), int32(i)}); i == 0 || a.start != arcs[i-1].start {
			k.placeOf[a.start], count = uint8(count), count+1
		}
		reach, wasAlone = max(reach, a.end), alone
	}
	k.runs, k.placeOf[arcs[len(arcs)-1].start] = runs, uint8(count)
	return count, cost
}

// enter makes the dictionary that of k.runs.
func (k *kagome) enter(arcs []arc) {
	array, further := k.dict.Index.Da, k.dict.Index.Dup
	entries := k.entries[:0]
	clear(further)
	ch := chain{place: noSlot}
	for runs := k.runs; len(runs) > 0; {
		from, to, n := arcs[runs[0].first].start, arcs[runs[0].last].end, 1
		for n < len(runs) && arcs[runs[n].first].start == from && arcs[runs[n].last].end == to {
			n++
		}
		if place := int32(k.placeOf[from]); place != ch.place {
			ch = chain{place: place}
		}
		length, first := int32(k.placeOf[to])-ch.place, int32(len(entries))
		for ch.length < length {
			k.extend(&ch)
		}
		end := &array[ch.end(length)]
		if end.Check != noSlot { // an unknown word has the span of another, and joins its entries
			entries = append(entries, entries[-end.Base:][:further[-end.Base]+1]...)
		}
		entries = append(entries, runs[:n]...)
		end.Base, end.Check, runs = -first, ch.node(length), runs[n:]
		if n := int32(len(entries)) - first; n > 1 {
			further[first] = n - 1
		}
	}
	morphs := slices.Grow(k.dict.Morphs[:0], len(entries))[:len(entries)]
	for i, r := range entries {
		morphs[i] = dict.Morph{LeftID: arcs[r.first].Class, RightID: arcs[r.last].Class, Weight: arcs[r.first].Cost}
	}
	k.entries, k.dict.Morphs = entries, morphs
}

// chain is the branch of the trie that spells the text from a place.
type chain struct{ place, length int32 }

// end returns the slot that is the Base of the node after n places, and so ends a key there.
func (c *chain) end(n int32) int32 { return 256 + c.place*rowSize + n - 1 }

// node returns the slot of the node after n places.
func (c *chain) node(n int32) int32 {
	if n == 1 {
		return firstPlace + c.place
	}
	return c.end(n-1) + firstPlace + c.place + n - 1
}

// extend adds a node to c, with no key and no child. That overwrites every slot that
// a search can reach from it, so what earlier sentences left need not be cleared.
func (k *kagome) extend(c *chain) {
	array, parent := k.dict.Index.Da, int32(0)
	if c.length > 0 {
		parent = c.node(c.length)
	}
	c.length++
	node := &array[c.node(c.length)]
	node.Base, node.Check = c.end(c.length), parent
	array[c.end(c.length)].Check, array[c.node(c.length+1)].Check = noSlot, noSlot
}
