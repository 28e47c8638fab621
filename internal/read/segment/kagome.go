package segment

// kagome chooses the path, but from a dictionary of one sentence's candidates. With the
// whole lexicon it would need a map that takes too long to build at the start, and could
// not leave out what pruning has dropped.
//
// The text that it is given is not the sentence, but [places]: a different byte for each
// place at which a candidate starts. So a candidate's key is a piece of that text, and the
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
//     with each word's entry in ID, its place in Start, and the cost so far in Cost.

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
	entries []node // of dict

	placeOf [maxUnits + 1]uint8  // by unit
	unitOf  [maxPlaces + 1]uint8 // by place
}

func newKagome(lex *lexicon.Lexicon) *kagome {
	classes := int64(len(lex.Grammar))
	return &kagome{sieve: sieve{lex: lex}, dict: dict.Dict{
		Connection:   dict.ConnectionTable{Row: classes, Col: classes, Vec: lex.Matrix},
		Index:        dict.IndexTable{Da: make(trie.DoubleArray, 256+maxPlaces*rowSize), Dup: map[int32]int32{}},
		CharCategory: []byte{0}, InvokeList: []bool{false},
	}}
}

// search sets sn.path to the best path through the candidates before the first
// separator, which are those of its window. It returns those after it, and the path's cost,
// which includes that of the word sn.after.
func (k *kagome) search(sn *sentence, candidates []lexicon.Candidate) (rest []lexicon.Candidate, cost int) {
	lead := min(int(sn.after), 1) // the word before a cut takes a place, for the next to connect to
	candidates, rest, count := k.number(candidates, lead)
	if lead > 0 {
		candidates = append([]lexicon.Candidate{{Outline: lexicon.Outline{Entry: sn.after, Entries: 1}, End: 1}}, candidates...)
	}
	k.sieve.load(candidates, count)
	k.enter(candidates)

	la := lattice.New(&k.dict, nil)
	defer la.Free()
	la.Build(places[:count])
	la.Forward(lattice.Normal)
	la.Backward(lattice.Normal)
	sn.path = sn.path[:0]
	for i := len(la.Output) - 2 - lead; i > 0; i-- {
		n, next := la.Output[i], la.Output[i-1]
		sn.path = append(sn.path, step{speech.Span{Start: sn.Starts[k.unitOf[n.Start]], End: sn.Starts[k.unitOf[next.Start]]}, k.entries[n.ID].entry})
	}
	return rest, int(la.Output[0].Cost)
}

// number splits candidates at the first separator, and gives those before it their
// starts and ends in places, from first on. It also returns the number of places.
func (k *kagome) number(candidates []lexicon.Candidate, first int) (own, rest []lexicon.Candidate, count int) {
	origin, last, n := candidates[0].Start, candidates[0].Start, 0
	for count = first; ; n++ {
		c := &candidates[n]
		count += min(int(c.Start-last), 1)
		k.placeOf[c.Start-origin], k.unitOf[count], last = uint8(count), uint8(c.Start-origin), c.Start
		if c.Entry == 0 {
			break
		}
	}
	for i := range candidates[:n] {
		c := &candidates[i]
		c.Start, c.End = uint16(k.placeOf[c.Start-origin]), uint16(k.placeOf[c.End-origin])
	}
	return candidates[:n], candidates[n+1:], count
}

// enter makes the dictionary that of candidates, which are in order of their starts.
func (k *kagome) enter(candidates []lexicon.Candidate) {
	array, further := k.dict.Index.Da, k.dict.Index.Dup
	entries := k.entries[:0]
	clear(further)
	var ch chain
	for i, c := range candidates {
		if i == 0 || c.Start != candidates[i-1].Start {
			ch = chain{place: int32(c.Start)}
		}
		length, first := int32(c.End-c.Start), int32(len(entries))
		for ch.length < length {
			k.extend(&ch)
		}
		end := &array[ch.end(length)]
		if end.Check != noSlot { // an unknown word has the span of another, and joins its entries
			entries = append(entries, entries[-end.Base:][:further[-end.Base]+1]...)
		}
		entries = k.sieve.appendKept(entries, &candidates[i])
		end.Base, end.Check = -first, ch.node(length)
		if n := int32(len(entries)) - first; n > 1 {
			further[first] = n - 1
		}
	}
	morphs := slices.Grow(k.dict.Morphs[:0], len(entries))[:len(entries)]
	for i, e := range entries {
		morphs[i] = dict.Morph{LeftID: e.class, RightID: e.class, Weight: e.weight}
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
