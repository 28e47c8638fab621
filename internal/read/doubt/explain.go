package doubt

import (
	"fmt"
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/speech"
)

// account is the difference in cost between two paths, by its causes.
type account struct {
	words, context int
	clues          map[speech.Span]int // the part of context that each piece of the text accounts for
}

// charge adds the costs of n to a, times sign.
func (l *lattice) charge(a *account, n *node, sign int) {
	fixed := int(l.lex.Records[n.Entry].Cost) + int(n.word.Extra)*lexicon.ExtraUnit
	a.words, a.context = a.words+sign*fixed, a.context+sign*(int(n.Cost)-fixed)
	if l.lex.Records[n.Entry].Traits&lexicon.Contextual == 0 || !l.scorer.Look(n.word) {
		return
	}
	l.scorer.Explains = true
	for i, fact := range l.scorer.Facts() {
		from := l.scorer.Origins()[i]
		a.clues[speech.Span{Start: l.window.Starts[from.Start], End: l.window.Starts[from.End]}] += sign * l.scorer.Weights.Row(l.lex.Lemma(n.Entry)).Sum(fact)
	}
	l.scorer.Explains = false
}

// reason says, for people, how far d is behind the words that were chosen, in nats, and why.
func (l *lattice) reason(text string, words []Evidence, d detour) string {
	a, first, last := account{clues: map[speech.Span]int{}}, &l.nodes[d.path[0]], &l.nodes[d.path[len(d.path)-1]]
	for _, i := range d.path {
		l.charge(&a, &l.nodes[i], 1)
	}
	for _, e := range words {
		if w := e.word; l.span(first).Start <= w.Start && w.End <= l.span(last).End {
			i := slices.IndexFunc(l.nodes, func(n node) bool { return n.Entry == w.Entry && l.span(&n).Start == w.Start })
			if i < 0 {
				return "" // the segmenter had another lattice: the text is all kana, or has a hint
			}
			l.charge(&a, &l.nodes[i], -1)
		}
	}
	nats := func(cost int) float64 { return float64(cost) / model.Nat }
	reason := fmt.Sprintf("%.1f behind: word %+.1f, grammar %+.1f, context %+.1f", nats(d.gap), nats(a.words), nats(d.gap-a.words-a.context), nats(a.context))
	var clue speech.Span
	for span, cost := range a.clues {
		if lead := cost - a.clues[clue]; span.Len() > 0 && (clue.Len() == 0 || lead > 0 || lead == 0 && (span.Start < clue.Start || span.Start == clue.Start && span.End < clue.End)) {
			clue = span
		}
	}
	if clue.Len() > 0 && a.clues[clue] > model.Nat/4 {
		reason += ", most of all " + text[clue.Start:clue.End]
	}
	return reason
}
