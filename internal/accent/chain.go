package accent

import (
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

func (g *grammar) afterClass(w *speech.Word) uint8 {
	switch p := w.POS; {
	case p.IsNoun():
		return afterNoun
	case p.IsParticle():
		return afterParticle
	case p.IsAdjective(), w.Conjugation == g.nai, w.Conjugation == g.tai:
		return afterAdjective
	case p.IsVerb(), p == speech.Auxiliary:
		return afterVerb
	}
	return afterOther
}

// join returns the nucleus of a phrase once t has joined it after prev. The
// phrase had before morae and the given nucleus.
func (g *grammar) join(prev, t *token, nucleus, before int32) int32 {
	s := g.steps[t.chain][prev.after]
	switch {
	case t.long:
		return nucleus
	case before == prev.morae && prev.sinoKanji() && t.sinoKanji() && prev.pos != speech.Numeral && t.after == afterNoun:
		return 0 // most words of two kanji are flat, and this one is in no dictionary
	case prev.pos.IsPrefix() && !clitic(t.pos):
		if s = g.steps[prev.chain][afterOther]; t.after != afterNoun {
			s = step{move: toOwn}
		}
	case t.pos.IsVerb() && t.pos != speech.VerbSuffix && s.move == keep:
		// A compound verb is accented before its ending, whatever its parts are.
		return before + max(t.morae-1, 1)
	case t.pos.IsAdjective() && s.move == keep:
		s = step{move: toOwnOrFirst}
	}
	switch {
	case s.move == flatten, s.move == toOwn && t.own == 0, s.move == flattenFinal && nucleus == before && prev.morae > 1:
		return 0
	case s.move == toOwn, s.move == toOwnOrFirst:
		return before + max(t.own, 1)
	case s.move == toOffset, s.move == ifFlat && nucleus == 0, s.move == ifAccented && nucleus != 0:
		return max(before+int32(s.offset), 1)
	}
	return nucleus
}
