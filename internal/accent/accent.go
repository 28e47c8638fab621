// Package accent divides words into the accent phrases of Tokyo Japanese and
// finds their nuclei, their pauses and their devoiced vowels.
//
// The text is taken a clause at a time. Rules give a first answer from the
// dictionary's accents and chain rules; a conditional random field, which sees
// that answer among its features, then chooses borders and nuclei together.
package accent

import (
	"cmp"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Apply fills u.Phrases and u.SpokenMorae from u.Words. A mora is never [mora.Long]: ー
// becomes the sound that it holds, and has no mora at the start or after a pause.
// A phrase spans a bounded number of words.
func Apply(u *speech.Utterance) { Model(data.Accent).Apply(u) }

// Apply is the function [Apply] with the weights m. The empty Model gives the rules' answer.
func (m Model) Apply(u *speech.Utterance) {
	c := clauses.Get().(*clause)
	for c.begin(u); c.next(u); {
		u.Interrupt.Check()
		if m != "" && !c.isEntry() {
			m.decode(c)
		}
		c.emit(u)
		c.devoice(u.SpokenMorae[c.offset:])
	}
	clauses.Put(c)
}

var clauses = sync.Pool{New: func() any { return newClause() }}

// emit adds the phrases of c to u.
func (c *clause) emit(u *speech.Utterance) {
	var p *speech.Phrase
	for i := range c.tokens {
		t := &c.tokens[i]
		start := c.offset + t.start
		if t.starts {
			u.Phrases = append(u.Phrases, speech.Phrase{Words: t.words, Morae: speech.Span{Start: start}})
			p = &u.Phrases[len(u.Phrases)-1]
		}
		p.Nucleus |= (start - p.Morae.Start + t.fall) & -int32(bit(t.fall != 0))
		p.Words.End, p.Morae.End = t.words.End, start+t.morae
		if t.fall != 0 {
			c.devoicedBefore[t.start+t.fall-1] = 0
		}
		if u.SpokenMorae[start+cmp.Or(t.fall, t.morae)-1].Mora == mora.Geminate && !t.pinned &&
			(t.fall != 0 || i == len(c.tokens)-1 || c.tokens[i+1].starts) {
			avoidGeminate(p, u.SpokenMorae[p.Morae.Start:p.Morae.End])
		}
	}
	p.Pause, p.Question = c.gap.pause, c.gap.question
}

// avoidGeminate moves a nucleus off ッ, whatever a dictionary says. So it does for a
// flat phrase that ends in ッ, as some notations mark the last mora of such a phrase.
func avoidGeminate(p *speech.Phrase, morae []speech.SpokenMora) {
	for k := cmp.Or(p.Nucleus, int32(len(morae))); k > 1 && morae[k-1].Mora == mora.Geminate; k-- {
		p.Nucleus = k - 1
	}
}
