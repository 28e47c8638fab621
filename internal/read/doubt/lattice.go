package doubt

import (
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// maxGap is how far behind the best a path can be and still count as a rival.
const maxGap = 7000

// lattice finds the readings that other ways of dividing a sentence give. kagome tells
// only of the best path, so this finds the best through each word, from both ends.
type lattice struct {
	lex    *lexicon.Lexicon
	finder *lexicon.Finder

	window      segment.Window
	found, kept []lexicon.Candidate
	nodes       []node
	ending      [][]int // the nodes that end at each unit
}

type node struct {
	speech.Span // in the text
	start, end  uint16
	entry       int32
	weight      int
	// The least costs of a path up to it and on from it, and its neighbours on those; -1 is the edge.
	before, after int
	prev, next    int
}

func (l *lattice) gather(u *speech.Utterance, words []Evidence, guesser guess.Model) {
	for rest := (speech.Span{End: int32(len(u.Text))}); rest.Len() > 0; rest.Start = l.window.Starts[len(l.window.Codes)] {
		l.window.Encode(l.lex, u.Text, rest)
		best := l.search()
		for i, n := range l.nodes {
			if gap := n.before + n.weight + n.after - best; gap <= maxGap {
				l.follow(u, words, i, math.Exp(-float64(gap)/latticeNat), guesser)
			}
		}
	}
}

// search sets l.nodes to those of the window, and returns the cost of the best path.
func (l *lattice) search() (best int) {
	const far = math.MaxInt32 / 2
	w, units := &l.window, len(l.window.Codes)
	codes := append(slices.Clip(w.Codes), lexicon.Separator)
	l.found = l.finder.Find(l.found, l.lex.BySurface, codes)
	l.kept = l.finder.Prune(l.kept, l.found, codes)
	l.nodes, l.ending = l.nodes[:0], slices.Grow(l.ending[:0], units+1)[:units+1]
	for i := range l.ending {
		l.ending[i] = l.ending[i][:0]
	}
	class := func(i int) int16 { return l.lex.Morphs[l.nodes[i].entry].LeftID }
	for _, c := range l.kept {
		for entry := c.Entry; entry < c.Entry+int32(c.Entries); entry++ {
			m := l.lex.Morphs[entry]
			n := node{speech.Span{Start: w.Starts[c.Start], End: w.Starts[c.End]}, c.Start, c.End, entry, int(m.Weight) + int(c.Extra)*lexicon.ExtraUnit, far, far, -1, -1}
			if c.Start == 0 {
				n.before = l.lex.Connection(0, m.LeftID)
			}
			for _, i := range l.ending[c.Start] {
				if cost := l.nodes[i].before + l.nodes[i].weight + l.lex.Connection(class(i), m.LeftID); cost < n.before {
					n.before, n.prev = cost, i
				}
			}
			l.ending[c.End], l.nodes = append(l.ending[c.End], len(l.nodes)), append(l.nodes, n)
		}
	}
	best = far
	for _, i := range l.ending[units] {
		n := &l.nodes[i]
		n.after = l.lex.Connection(class(i), 0)
		best = min(best, n.before+n.weight+n.after)
	}
	for i, n := range slices.Backward(l.nodes) {
		for _, p := range l.ending[n.start] {
			if cost := l.lex.Connection(class(p), class(i)) + n.weight + n.after; cost < l.nodes[p].after {
				l.nodes[p].after, l.nodes[p].next = cost, i
			}
		}
	}
	return best
}

// wordAt returns the index of the first of words that starts at offset or later, and whether it starts there.
func wordAt(u *speech.Utterance, words []Evidence, offset int32) (int, bool) {
	i := sort.Search(len(words), func(i int) bool { return words[i].word.Start >= offset })
	return i, i < len(words) && words[i].word.Start == offset || int(offset) == len(u.Text)
}

// follow takes the best path through node i, as far as it runs beside the words, for a rival of theirs.
func (l *lattice) follow(u *speech.Utterance, words []Evidence, i int, odds float64, guesser guess.Model) {
	path := []int{i}
	first, met := wordAt(u, words, l.nodes[i].Start)
	for ; !met && l.nodes[path[0]].prev >= 0; first, met = wordAt(u, words, l.nodes[path[0]].Start) {
		path = slices.Insert(path, 0, l.nodes[path[0]].prev)
	}
	end, rejoined := wordAt(u, words, l.nodes[i].End)
	for ; !rejoined && l.nodes[i].next >= 0; end, rejoined = wordAt(u, words, l.nodes[i].End) {
		i = l.nodes[i].next
		path = append(path, i)
	}
	beside := words[first:end]
	if !met || !rejoined || len(path) == 1 && len(beside) == 1 && l.lex.Records[l.nodes[i].entry].Traits&lexicon.Unlisted == 0 || // the homograph model has spoken
		slices.ContainsFunc(beside, func(e Evidence) bool { return e.word.Kind != speech.Voiced || e.word.Source.Correction() }) {
		return
	}
	var spoken, spelled string
	for _, n := range path {
		a, b, ok := l.reading(u.Text, &l.nodes[n], guesser)
		if !ok {
			return
		}
		spoken, spelled = spoken+a, spelled+b
	}
	// The words at either end that it reads alike are not in doubt.
	for len(beside) > 0 && len(spoken) == len(spelled) {
		head, tail := beside[0].word.kana(u), beside[len(beside)-1].word.kana(u)
		if n := len(head); n <= len(spoken) && sameSound(spoken[:n], head) && (n < len(spoken)) == (len(beside) > 1) {
			beside, spoken, spelled = beside[1:], spoken[n:], spelled[n:]
		} else if n := len(spoken) - len(tail); n > 0 && len(beside) > 1 && sameSound(spoken[n:], tail) {
			beside, spoken, spelled = beside[:len(beside)-1], spoken[:n], spelled[:n]
		} else {
			break
		}
	}
	for n := range beside {
		if others := beside[n].contested(); n == 0 {
			others.add(&others.split, speech.Rival{Span: speech.Span{Start: beside[0].word.Start, End: beside[len(beside)-1].word.End}, Spoken: spoken, Spelled: spelled, Chance: odds})
		} else {
			others.split = max(others.split, odds)
		}
	}
}

func (l *lattice) reading(text string, n *node, guesser guess.Model) (spoken, spelled string, ok bool) {
	r, surface := &l.lex.Records[n.entry], text[n.Start:n.End]
	switch {
	case r.SpokenLen > 0:
		return mora.Kana(l.lex.Spoken(r)), mora.Kana(l.lex.Spelled(r)), true
	case r.Traits&lexicon.Unlisted != 0:
		best := guesser.Readings(surface, guess.KindOf(l.lex.Grammar[l.lex.Morphs[n.entry].LeftID].POS), segment.GuessBeam)
		if len(best) == 0 {
			return "", "", false
		}
		return mora.Kana(best[0].AppendSpoken(nil)), best[0].Kana(), true
	}
	_, ok = mora.Append(nil, surface)
	kana := strings.Map(mora.Katakana, surface)
	return kana, kana, ok
}
