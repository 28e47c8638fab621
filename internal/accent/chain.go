package accent

import (
	"math"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
)

// The classes of previous word that a chain rule can tell apart.
const (
	afterOther = iota
	afterNoun
	afterVerb
	afterAdjective
	afterParticle
	afterCount
)

var afterNames = map[string]int{"名詞": afterNoun, "動詞": afterVerb, "形容詞": afterAdjective, "助詞": afterParticle}

// move is what a chain rule does to the nucleus.
type move uint8

const (
	keep move = iota
	toOwn
	toOwnOrFirst
	toOffset
	ifFlat     // to the offset
	ifAccented // to the offset
	flatten
	flattenFinal
)

type step struct {
	move   move
	offset int8 // from the mora before the word
}

var stepNames = map[string]step{
	"C1": {toOwn, 0}, "C2": {toOffset, 1}, "C3": {toOffset, 0}, "C4": {flatten, 0},
	"F2": {ifFlat, 0}, "F3": {ifAccented, 0}, "F4": {toOffset, 0}, "F5": {flatten, 0}, "F7": {flattenFinal, 0},
	"P1": {toOwn, 0}, "P2": {toOwnOrFirst, 0},
}

// parseChain reads a chain rule in Open JTalk's notation. What it does not know leaves the nucleus alone.
func parseChain(notation string) (steps [afterCount]step) {
	var set [afterCount]bool
	for alternative := range strings.SplitSeq(notation, "/") {
		class, rule, conditional := strings.Cut(alternative, "%")
		if !conditional {
			rule = class
		}
		name, offset, hasOffset := strings.Cut(rule, "@")
		s := stepNames[name]
		if hasOffset {
			k, _ := strconv.ParseInt(offset, 10, 8)
			s.offset = int8(k)
		}
		for after := range afterCount {
			if !set[after] && (!conditional || after != afterOther && afterNames[class] == after) {
				steps[after], set[after] = s, true
			}
		}
	}
	return steps
}

func (g *grammar) afterClass(p speech.POS, c speech.Conjugation) uint8 {
	switch {
	case p.IsNoun():
		return afterNoun
	case p.IsParticle():
		return afterParticle
	case p.IsAdjective(), c == g.nai, c == g.tai:
		return afterAdjective
	case p.IsVerb(), p == speech.Auxiliary:
		return afterVerb
	}
	return afterOther
}

// joining returns what t does to the nucleus of a phrase that it joins after the token p.
func (g *grammar) joining(p *token, t *word) step {
	prev := p.last
	if t.clitic {
		g.amend(t) // only now, as many are endings
	}
	s := g.steps[t.chain][prev.after]
	switch {
	case t.long():
		return step{move: keep}
	case s.move == flattenFinal && (prev.count() == 1 || prev.group&fallsBeforeNo != 0):
		return step{move: keep}
	case t.clitic:
		return s
	case g.isCompound(prev, t):
		return g.compoundStep(prev, t, p.starts)
	case prev.pos.IsPrefix() && t.after == afterNoun:
		return g.steps[prev.chain][afterOther]
	case prev.pos.IsPrefix():
		return step{move: toOwn}
	case t.pos.IsVerb() && t.pos != speech.VerbSuffix && s.move == keep:
		// A compound verb is accented before its ending, whatever its parts are.
		return step{toOffset, int8(min(max(t.count()-1, 1), math.MaxInt8))}
	case t.pos.IsAdjective() && s.move == keep:
		return step{move: toOwnOrFirst}
	}
	return s
}

// apply returns the nucleus of a phrase once a word with the accent own has joined it.
// The phrase had before morae and the given nucleus.
func (s step) apply(own, nucleus, before int32) int32 {
	switch {
	case s.move == keep:
	case s.move == flatten, s.move == toOwn && own == 0, s.move == flattenFinal && nucleus == before:
		return 0
	case s.move == toOwn, s.move == toOwnOrFirst:
		return before + max(own, 1)
	case s.move == toOffset, s.move == ifFlat && nucleus == 0, s.move == ifAccented && nucleus != 0:
		return max(before+int32(s.offset), 1)
	}
	return nucleus
}
