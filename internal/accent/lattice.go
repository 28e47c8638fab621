package accent

import "github.com/jpserve/jpserve/internal/speech"

// Node is a word as the trainer sees it: its features and every way through it.
type Node struct {
	Beats    speech.Span
	Features []uint32
	Arcs     []Arc
	Polite   bool // it is a です or ます that ends its clause
}

// Arc is one way through a word. Its score is the sum of its lanes over the word's features.
type Arc struct {
	From, To State
	Fall     int32  // the mora of the word that is the nucleus, from 1; 0 if none is
	Lanes    uint16 // a bit for each
}

// Lattices returns the clauses of u for training, and fills u.Beats. A path
// through a clause begins and ends in the state [Start].
func Lattices(u *speech.Utterance) [][]Node {
	u.Phrases, u.Beats = u.Phrases[:0], u.Beats[:0]
	var lattices [][]Node
	for c := new(clause); c.next(u, loadGrammar()); {
		nodes := make([]Node, c.n)
		for i := range nodes {
			t := &c.tokens[margin+i]
			nodes[i] = Node{Beats: speech.Span{Start: t.beat, End: t.beat + t.morae}, Arcs: t.arcs(), Polite: t.polite && t.morae == 2 && i == c.n-1}
			nodes[i].Features = c.features(i, new(Features))
		}
		lattices = append(lattices, nodes)
	}
	return lattices
}

func (t *token) arcs() (arcs []Arc) {
	for from := range States {
		if t.border != speech.BorderAuto && (from == Start) == (t.border == speech.BorderJoin) {
			continue
		}
		for fall := int32(0); fall == 0 || from != Low && fall <= t.morae; fall++ {
			if from != Low && t.barred>>fall&1 != 0 {
				continue
			}
			to := High
			if from == Low || fall != 0 {
				to = Low
			}
			arcs = append(arcs, t.arc(from, to, fall), t.arc(from, Start, fall))
		}
	}
	return arcs
}

func (t *token) arc(from, to State, fall int32) Arc {
	starts, ends, falls := from == Start, to == Start, fall != 0
	a := Arc{From: from, To: to, Fall: fall}
	for lane, holds := range [Lanes]bool{
		laneStart:     starts,
		laneLow:       from == Low,
		laneAlone:     starts && ends,
		laneFlatEnd:   ends && from != Low && !falls,
		laneFallStart: falls && starts,
		laneFallJoin:  falls && !starts,
		laneFallEnd:   falls && ends,
		laneOwnStart:  falls && fall == t.own && starts,
		laneOwnJoin:   falls && fall == t.joined && !starts,
		laneSecond:    falls && fall == t.second,
		laneRule:      falls && fall == t.fall,
		laneFirst:     fall == 1,
		laneTail:      falls && fall == t.tail[0],
		laneTail + 1:  falls && fall == t.tail[1],
		laneTail + 2:  falls && fall == t.tail[2],
	} {
		a.Lanes |= uint16(bit(holds)) << lane
	}
	return a
}
