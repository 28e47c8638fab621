package lexicon

import "github.com/ikawaha/kagome-dict/dict/trie"

// key is a coded surface in an index.
type key struct {
	text  string
	entry int32
	tier  uint8
}

// arrayBuilder lays a trie out as kagome's double array. The child of slot s by
// byte b is at Base[s]+b and has s for its Check; the child by byte 0 ends a key
// and has minus its entry for a Base. Unlike kagome's builder, this one places the
// nodes tier by tier, so that the few that most text visits share pages.
type arrayBuilder struct {
	array    trie.DoubleArray
	used     []bool
	free     int // no slot before this is worth trying
	deferred [tiers][]branch
}

// branch is a node whose children are yet to be placed.
type branch struct {
	slot, depth int
	keys        []key
}

// buildArray returns the double array of keys, which are sorted and distinct.
func buildArray(keys []key) trie.DoubleArray {
	const first = 257 // leaves every base positive
	b := &arrayBuilder{free: first}
	b.grow(first)
	b.deferred[0] = []branch{{keys: keys}}
	for t := range uint8(tiers) {
		for _, br := range b.deferred[t] {
			b.place(br, t)
		}
	}
	b.grow(len(b.array) + 256) // any base plus any byte is a slot
	return b.array
}

func (b *arrayBuilder) grow(size int) {
	for len(b.array) < size {
		b.array, b.used = append(b.array, struct{ Base, Check int32 }{Check: -1}), append(b.used, false)
	}
}

func (b *arrayBuilder) place(br branch, now uint8) {
	label := func(k key) int {
		if br.depth == len(k.text) {
			return 0
		}
		return int(k.text[br.depth])
	}
	var buf [256]uint8
	labels := buf[:0]
	for _, k := range br.keys {
		if l := uint8(label(k)); len(labels) == 0 || labels[len(labels)-1] != l {
			labels = append(labels, l)
		}
	}
	if len(labels) == 0 {
		return
	}
	base := b.findBase(labels)
	b.array[br.slot].Base = int32(base)
	for _, l := range labels {
		b.used[base+int(l)], b.array[base+int(l)].Check = true, int32(br.slot)
	}
	for rest := br.keys; len(rest) > 0; {
		l, n, soonest := label(rest[0]), 1, rest[0].tier
		for ; n < len(rest) && label(rest[n]) == l; n++ {
			soonest = min(soonest, rest[n].tier)
		}
		switch child := (branch{base + l, br.depth + 1, rest[:n]}); {
		case l == 0:
			b.array[base].Base = -rest[0].entry
		case soonest <= now:
			b.place(child, now)
		default:
			b.deferred[soonest] = append(b.deferred[soonest], child)
		}
		rest = rest[n:]
	}
}

// findBase returns the first base near the end of the array at which all labels are free.
func (b *arrayBuilder) findBase(labels []uint8) int {
	const lookBack = 1024
	for b.free = max(b.free, len(b.used)-lookBack); b.free < len(b.used) && b.used[b.free]; {
		b.free++
	}
search:
	for base := b.free - int(labels[0]); ; base++ {
		for _, l := range labels {
			if slot := base + int(l); slot < len(b.used) && b.used[slot] {
				continue search
			}
		}
		b.grow(base + int(labels[len(labels)-1]) + 1)
		return base
	}
}
