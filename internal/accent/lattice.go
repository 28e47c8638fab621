package accent

import "github.com/jpserve/jpserve/internal/speech"

// Node is a word as the trainer sees it: its features and every way through it.
type Node struct {
	Morae    speech.Span
	Features []uint32
	Arcs     []Arc
	Fall     int32 // where the rules put a nucleus
	Polite   bool  // it is a です or ます that ends its clause
}

// Arc is one way through a word. Its score is the sum of its lanes over the word's features.
type Arc struct {
	From, To State
	Fall     int32  // the mora of the word that is the nucleus, from 1; 0 if none is
	Lanes    uint16 // a bit for each
}

// Lattices returns the clauses of u for training, and fills u.SpokenMorae. A path
// through a clause begins and ends in the state [Start].
func Lattices(u *speech.Utterance) [][]Node {
	var lattices [][]Node
	c := clauses.Get().(*clause)
	defer clauses.Put(c)
	for c.begin(u); c.next(u); {
		nodes := make([]Node, len(c.tokens))
		for i := range nodes {
			t := &c.tokens[i]
			nodes[i] = Node{
				Morae: speech.Span{Start: c.offset + t.start, End: c.offset + t.start + t.morae},
				Arcs:  t.arcs(), Fall: t.fall, Polite: t.last.polite && t.last.count() == 2 && i == len(nodes)-1,
			}
			if !t.settled() {
				var f Features
				c.features(i, &f)
				nodes[i].Features = f[:]
			}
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
			if from != Low && t.allowed>>fall&1 == 0 {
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
		laneEarlier:   falls && fall < t.own,
		laneLater:     fall > t.own,
	} {
		a.Lanes |= uint16(bit(holds)) << lane
	}
	return a
}
