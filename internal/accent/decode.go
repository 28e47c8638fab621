package accent

import (
	"cmp"
	"math/bits"

	"github.com/jpserve/jpserve/internal/speech"
)

// State is how a word is joined to the one before it.
type State uint8

// The states.
const (
	Start State = iota // it starts a phrase
	High               // it continues one whose pitch has not fallen
	Low                // it continues one whose pitch has
	States
)

// path is the score of a way through a clause, above the choice that it makes at
// its last word: the mora that is the nucleus and the state that it came from.
// Packed so, the best of several is found without a branch.
type path int64

const (
	fallShift  = 2
	scoreShift = 20
	maxFall    = 1<<(scoreShift-fallShift) - 1

	// These costs outweigh any sum of weights in a clause. Where they conflict, the
	// tables give way to a border, and a border to a user's accent.
	breaksRule   path = 1 << (20 + scoreShift)
	breaksBorder path = 1 << (26 + scoreShift)
	breaksAccent path = 1 << (33 + scoreShift)
	impossible   path = -1 << (41 + scoreShift)
)

func (p path) from() State { return State(p & (1<<fallShift - 1)) }
func (p path) fall() int32 { return int32(p >> fallShift & maxFall) }

// onward returns the score of p, with the choice to go on from the state s.
func (p path) onward(s State) path { return p&^(1<<scoreShift-1) | path(s) }

func (s *scores) of(lane int) path { return path(s.at(lane)) << scoreShift }

// decode replaces the rules' answer in c with the model's, by the Viterbi algorithm.
func (m Model) decode(c *clause) {
	var (
		f Features
		s scores
	)
	best, ts := &c.best, c.tokens
	best[0] = [States]path{High: impossible, Low: impossible}
	for i := range ts {
		if s = (scores{}); !ts[i].settled() {
			c.features(i, &f)
			m.sum(f[:], &s)
		}
		ts[i].advance(&best[i], &s, &best[i+1])
	}
	for i, state := len(ts)-1, Start; i >= 0; i-- {
		t, from, fall := &ts[i], best[i+1][state].from(), best[i+1][state].fall()
		if state == Start && from != Low && !t.pinned && (fall == 0 || fall == t.morae) {
			fall = t.unheardFall(from)
		}
		t.starts, t.fall, state = from == Start, fall, from
	}
}

// settled reports whether the rules leave the model no choice at t, which is then not scored.
func (t *token) settled() bool { return t.border != speech.BorderAuto && t.allowed&(t.allowed-1) == 0 }

// unheardFall returns the nucleus of t when it ends a phrase in which the model
// finds no fall. A fall after the last mora is not heard, nor is one before the
// voiceless ス of です and ます, so the labels do not teach them: the dictionary does.
func (t *token) unheardFall(from State) int32 {
	switch {
	case t.last.polite && t.fall >= t.morae-1 && (from == High || t.last != t.word), t.ruled && t.fall == t.morae:
		return t.fall
	case from == Start && t.own == t.morae && !t.ruled:
		return t.own
	}
	return 0
}

// advance takes the best paths to the states before t to those after it. It is
// the maximum over [token.arcs], without listing them.
func (t *token) advance(in *[States]path, s *scores, out *[States]path) {
	start, high, low := in[Start].onward(Start)+s.of(laneStart), in[High].onward(High), in[Low].onward(Low)+s.of(laneLow)
	if t.border == speech.BorderJoin {
		start -= breaksBorder
	} else if t.border != speech.BorderAuto {
		high, low = high-breaksBorder, low-breaksBorder
	}
	startFall, joinFall := t.bestFalls(s)
	startFall, joinFall = start+startFall, high+joinFall
	if t.pinned {
		// A flat word still takes the nucleus that the next word gives it: トーキョ'ート.
		if at := path(min(cmp.Or(t.own, t.fall), maxFall)) << fallShift; at == 0 {
			startFall, joinFall = startFall-breaksAccent, joinFall-breaksAccent
		} else {
			startFall, joinFall = startFall.onward(Start)|at, joinFall.onward(High)|at
			start, high, low = start-breaksAccent, high-breaksAccent, low-breaksAccent
		}
	} else if t.allowed&1 == 0 {
		start, high = start-breaksRule, high-breaksRule
	}
	alone := s.of(laneAlone)
	out[High] = max(start, high)
	out[Low] = max(low, startFall, joinFall)
	out[Start] = max(low, max(start+alone, high)+s.of(laneFlatEnd), max(startFall+alone, joinFall)+s.of(laneFallEnd))
}

// bestFalls returns the best place for a nucleus in t, for when t starts a phrase
// and for when it joins one.
func (t *token) bestFalls(s *scores) (start, join path) {
	start, join = -2*breaksAccent, -2*breaksAccent
	for places := uint64(t.allowed &^ 1); places != 0; places &= places - 1 {
		k := int32(bits.TrailingZeros64(places))
		when := func(holds bool, lane int) int32 { return s.at(lane) & -int32(bit(holds)) }
		score := when(k == t.second, laneSecond) + when(k == t.fall, laneRule) + when(k < t.own, laneEarlier) + when(k > t.own, laneLater)
		start = max(start, path(score+when(k == t.own, laneOwnStart))<<scoreShift+path(k)<<fallShift)
		join = max(join, path(score+when(k == t.joined, laneOwnJoin))<<scoreShift+path(k)<<fallShift)
	}
	return start + s.of(laneFallStart), join + s.of(laneFallJoin)
}
