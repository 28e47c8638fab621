package segment

import (
	"unsafe"

	"github.com/ikawaha/kagome-dict/dict"
	"github.com/ikawaha/kagome-dict/dict/trie"
	"github.com/ikawaha/kagome/v2/tokenizer/lattice"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/speech"
)

// places is the text that kagome is given: a byte for each place in a sentence at which
// a candidate starts. As the bytes ascend, none continues another in UTF-8, and each
// counts as one character.
var places = func() (text [256 - firstPlace]byte) {
	for i := range text {
		text[i] = byte(firstPlace + i)
	}
	return text
}()

// firstPlace keeps the nodes in a row of the double array clear of its ends: see kagome.grow.
const firstPlace = lexicon.MaxWord

// arraySize is room for all rows of the double array. Little of it is touched until it is needed.
const arraySize = 256 + len(places)*(firstPlace+2*lexicon.MaxWord+len(places)/2)

// shortList is the number of entries that are copied without counting them.
const shortList = 4

// kagome has kagome choose among the candidates of a sentence, by giving it a dictionary
// of those alone. With the whole lexicon it would take every entry of every surface,
// look each surface up in a map too large to build at the start, and wait for memory
// at each step.
//
// The double array has a row for each place, which spells the rest of [places] from
// there. A search marks the ends of the candidates in it, cuts each row after the last,
// and puts all back afterwards.
type kagome struct {
	lex  *lexicon.Lexicon
	dict dict.Dict
	rows []int32 // where each starts

	// A list is a run of the dictionary's entries, for one candidate. kagome's map has the
	// length of each, and lists are reused by their length so that the map seldom changes.
	lists  [256 + 1]pool
	owners []owner // by entry of the dictionary

	placeOf [maxUnits + 1]uint8    // by unit
	unitOf  [len(places) + 1]uint8 // by place
	reach   [len(places)]uint8     // by place: the most places that a candidate covers
}

// pool holds the lists of one length, by their first entries.
type pool struct {
	firsts []int32
	used   int
}

// owner is the first entry of a list and, for that entry, the candidate that has it now.
type owner struct {
	first, entry int32
	known        uint8 // its entries; one more is an unknown word of the same span
}

func newKagome(lex *lexicon.Lexicon) *kagome {
	classes := int64(len(lex.Grammar))
	return &kagome{lex: lex, dict: dict.Dict{
		Connection: dict.ConnectionTable{Row: classes, Col: classes, Vec: lex.Matrix},
		Index:      dict.IndexTable{Da: make(trie.DoubleArray, 256, arraySize), Dup: map[int32]int32{}},
		// Every place starts a candidate, so kagome adds no unknown words of its own.
		CharCategory: []byte{0}, InvokeList: []bool{false},
	}}
}

// end returns the slot that ends a key of n places from place. It is the Base of that key's node.
func (k *kagome) end(place, n int) int32 { return k.rows[place] + int32(n) - 1 }

// node returns the slot of the key of n places from place.
func (k *kagome) node(place, n int) int32 {
	// The root's Base is zero.
	return int32(firstPlace+place+n-1) + k.end(place, n-1)&int32((1-n)>>31)
}

// grow makes sure of a row for each of n places. A row has the ends of its keys, and
// then, as a node is its last byte past the end before it, their nodes at every other slot.
func (k *kagome) grow(n int) {
	for place := len(k.rows); place < n; place++ {
		array := k.dict.Index.Da
		k.rows = append(k.rows, int32(len(array)))
		array = append(array, make(trie.DoubleArray, int(k.node(place, lexicon.MaxWord+1))+1-len(array))...)
		array[k.node(place, 1)].Base = k.end(place, 1)
		for n := 2; n <= lexicon.MaxWord; n++ {
			array[k.node(place, n)].Base, array[k.node(place, n)].Check = k.end(place, n), k.node(place, n-1)
		}
		k.dict.Index.Da = array
	}
}

// list returns the first entry of a list of n that this search has not yet used.
func (k *kagome) list(n int) int32 {
	p := &k.lists[n]
	if p.used == len(p.firsts) {
		first := int32(len(k.owners))
		for range max(n, shortList) {
			k.owners, k.dict.Morphs = append(k.owners, owner{first: first}), append(k.dict.Morphs, dict.Morph{})
		}
		p.firsts, k.dict.Index.Dup[first] = append(p.firsts, first), int32(n-1)
	}
	p.used++
	return p.firsts[p.used-1]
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
	k.grow(count)
	k.enter(candidates, count)
	defer k.leave(candidates, count)

	la := lattice.New(&k.dict, nil)
	defer la.Free()
	la.Build(unsafe.String(&places[0], count))
	la.Forward(lattice.Normal)
	la.Backward(lattice.Normal)
	// The output runs backwards, from the end of the sentence to its start.
	sn.path = sn.path[:0]
	for i := len(la.Output) - 2 - lead; i > 0; i-- {
		n := la.Output[i]
		o := k.owners[k.owners[n.ID].first]
		p := step{speech.Span{Start: sn.Starts[k.unitOf[n.Start]], End: sn.Starts[k.unitOf[la.Output[i-1].Start]]}, o.entry + int32(n.ID) - o.first}
		if p.entry-o.entry == int32(o.known) {
			p.entry = k.lex.KatakanaEntry()
		}
		sn.path = append(sn.path, p)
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

// enter puts candidates into the dictionary.
func (k *kagome) enter(candidates []lexicon.Candidate, count int) {
	array, morphs := k.dict.Index.Da, k.lex.Morphs
	clear(k.reach[:count])
	for i := range candidates {
		c := &candidates[i]
		place, n := int(c.Start), int(c.End-c.Start)
		k.reach[place] = max(k.reach[place], uint8(n))
		end := &array[k.end(place, n)]
		if end.Check != 0 {
			end.Base = -k.lengthen(-end.Base, c.Entry)
			continue
		}
		first := k.list(int(c.Entries))
		if from := morphs[c.Entry:]; c.Entries <= shortList && len(from) >= shortList {
			to := k.dict.Morphs[first:][:shortList]
			to[0], to[1] = from[0], from[1]
			to[2], to[3] = from[2], from[3]
		} else {
			copy(k.dict.Morphs[first:], from[:c.Entries])
		}
		k.owners[first].entry, k.owners[first].known = c.Entry, c.Entries
		end.Base, end.Check = -first, k.node(place, n)
	}
	for place, n := range k.reach[:count] {
		array[k.node(place, int(n)+1)].Check ^= -1
	}
}

// lengthen returns a list that has an unknown word after the entries of the list first.
func (k *kagome) lengthen(first, unknown int32) int32 {
	o := k.owners[first]
	longer := k.list(int(o.known) + 1)
	copy(k.dict.Morphs[longer:], k.dict.Morphs[first:][:o.known])
	k.dict.Morphs[longer+int32(o.known)] = k.lex.Morphs[unknown]
	k.owners[longer].entry, k.owners[longer].known = o.entry, o.known
	return longer
}

// leave undoes enter.
func (k *kagome) leave(candidates []lexicon.Candidate, count int) {
	array := k.dict.Index.Da
	for i := range candidates {
		c := &candidates[i]
		array[k.end(int(c.Start), int(c.End-c.Start))].Check = 0
		k.lists[c.Entries].used, k.lists[int(c.Entries)+1].used = 0, 0
	}
	for place, n := range k.reach[:count] {
		array[k.node(place, int(n)+1)].Check ^= -1
	}
}
