package accent

import (
	"cmp"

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

// Costs that outweigh any sum of weights in a clause. Where a border and a user's
// accent cannot both be had, the border gives way.
const (
	breaksBorder = 1 << 24
	breaksAccent = 1 << 32
)

// choice is the best way through a word to some state.
type choice struct {
	from State
	fall int32
}

// decode replaces the rules' answer in c with the model's, by the Viterbi algorithm.
func (m Model) decode(c *clause) {
	var (
		back [maxWords][States]choice
		f    Features
		s    scores
	)
	best := [States]int64{High: -breaksAccent * maxWords, Low: -breaksAccent * maxWords}
	for i := range c.n {
		t := &c.tokens[margin+i]
		c.features(i, &f)
		m.sum(&f, &s)
		best = t.advance(best, &s, &back[i])
	}
	for i, state := c.n-1, Start; i >= 0; i-- {
		t, ch := &c.tokens[margin+i], back[i][state]
		// A fall after the last mora of a phrase is not heard in it, so the labels do
		// not teach it: keep the dictionary's.
		if state == Start && ch.from != Low && (ch.fall == 0 || ch.fall == t.morae) && !t.pinned {
			if ch.fall = 0; ch.from == Start && t.own == t.morae {
				ch.fall = t.own
			}
		}
		// Nor do they often show the fall of a last です or ます, whose ス has no voice.
		if t.polite && !t.pinned && ch.from == High && ch.fall == 0 && state == Start {
			ch.fall = t.fall
		}
		t.starts, t.fall, state = ch.from == Start, ch.fall, ch.from
	}
}

// advance takes the best scores of the states before t to those after it. It is
// the maximum over the arcs of [token.arcs], without listing them.
func (t *token) advance(in [States]int64, s *scores, back *[States]choice) (out [States]int64) {
	start, high, low := in[Start]+int64(s[laneStart]), in[High], in[Low]+int64(s[laneLow])
	if t.border == speech.BorderJoin {
		start -= breaksBorder
	} else if t.border != speech.BorderAuto {
		high, low = high-breaksBorder, low-breaksBorder
	}
	atStart, startScore, atJoin, joinScore := t.bestFalls(s)
	startFall, joinFall := start+int64(startScore), high+int64(joinScore)
	if t.pinned {
		// A flat word still takes the nucleus that the next word gives it: 東京, but トーキョ'ート.
		if at := cmp.Or(t.own, t.fall); at == 0 {
			startFall, joinFall = startFall-breaksAccent, joinFall-breaksAccent
		} else {
			atStart, atJoin = at, at
			start, high, low = start-breaksAccent, high-breaksAccent, low-breaksAccent
		}
	}
	take := func(to State, score int64, from State, fall int32) {
		if score > out[to] {
			out[to], back[to] = score, choice{from, fall}
		}
	}
	out[High], back[High] = high, choice{from: High}
	take(High, start, Start, 0)

	out[Low], back[Low] = low, choice{from: Low}
	take(Low, startFall, Start, atStart)
	take(Low, joinFall, High, atJoin)

	alone, flatEnd, fallEnd := int64(s[laneAlone]), int64(s[laneFlatEnd]), int64(s[laneFallEnd])
	out[Start], back[Start] = low, choice{from: Low}
	take(Start, high+flatEnd, High, 0)
	take(Start, start+flatEnd+alone, Start, 0)
	take(Start, joinFall+fallEnd, High, atJoin)
	take(Start, startFall+fallEnd+alone, Start, atStart)
	return out
}

// bestFalls returns the best place for a nucleus in t and its score, for when t
// starts a phrase and for when it joins one.
func (t *token) bestFalls(s *scores) (atStart, startScore, atJoin, joinScore int32) {
	startScore, joinScore = -1<<30, -1<<30
	for k := int32(1); k <= t.morae; k++ {
		is := func(place int32, lane int) int32 { return s[lane] & -int32(bit(place == k)) }
		score := is(t.second, laneSecond) + is(t.fall, laneRule) + is(1, laneFirst) +
			is(t.tail[0], laneTail) + is(t.tail[1], laneTail+1) + is(t.tail[2], laneTail+2)
		if v := score + is(t.own, laneOwnStart); v > startScore {
			atStart, startScore = k, v
		}
		if v := score + is(t.own, laneOwnJoin); v > joinScore {
			atJoin, joinScore = k, v
		}
	}
	return atStart, startScore + s[laneFallStart], atJoin, joinScore + s[laneFallJoin]
}
