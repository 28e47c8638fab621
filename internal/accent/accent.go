// Package accent divides words into the accent phrases of Tokyo Japanese and
// finds their nuclei, their pauses and their devoiced vowels.
//
// The text is taken a clause at a time. Rules give a first answer from the
// dictionary's accents and chain rules; a conditional random field, which sees
// that answer among its features, then chooses borders and nuclei together.
package accent

import (
	"cmp"
	"slices"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Apply fills u.Phrases and u.Beats from u.Words. A beat is never [mora.Long]: ー
// becomes the sound that it holds, and has no beat at the start or after a pause.
// A phrase spans a bounded number of words.
func Apply(u *speech.Utterance) { Model(data.Accent).Apply(u) }

// Apply is the function [Apply] with the weights m. The empty Model gives the rules' answer.
func (m Model) Apply(u *speech.Utterance) {
	// Those of a long text would leave several times their size behind if they grew by steps.
	u.Phrases, u.Beats = slices.Grow(u.Phrases[:0], len(u.Words)/2), slices.Grow(u.Beats[:0], len(u.Morae))
	var c clause
	for g := loadGrammar(); c.next(u, g); {
		if m != "" && !c.isEntry() {
			m.decode(&c)
		}
		c.emit(u)
		c.devoice(u, &g.sounds)
	}
}

// emit adds the phrases of c to u.
func (c *clause) emit(u *speech.Utterance) {
	var p *speech.Phrase
	for i := range c.n {
		t := &c.tokens[margin+i]
		if t.starts {
			u.Phrases = append(u.Phrases, speech.Phrase{Words: speech.Span{Start: t.word}, Beats: speech.Span{Start: t.beat}})
			p = &u.Phrases[len(u.Phrases)-1]
		}
		if t.fall != 0 {
			p.Nucleus = t.beat - p.Beats.Start + t.fall
		}
		p.Words.End, p.Beats.End = t.word+1, t.beat+t.morae
		if t.geminate && !t.pinned && (t.fall != 0 || i == c.n-1 || c.tokens[margin+i+1].starts) {
			avoidGeminate(p, u.Beats[p.Beats.Start:p.Beats.End])
		}
	}
	p.Pause, p.Question = c.gap.pause, c.gap.question
}

// avoidGeminate moves a nucleus off ッ, whatever a dictionary says. So it does for a
// flat phrase that ends in ッ, as some notations mark the last mora of such a phrase.
func avoidGeminate(p *speech.Phrase, beats []speech.Beat) {
	for k := cmp.Or(p.Nucleus, int32(len(beats))); k > 1 && beats[k-1].Mora == mora.Geminate; k-- {
		p.Nucleus = k - 1
	}
}

func appendBeats(beats []speech.Beat, ms []mora.Mora) []speech.Beat {
	for _, m := range ms {
		if m == mora.Long {
			m = beats[len(beats)-1].Mora.Held()
		}
		beats = append(beats, speech.Beat{Mora: m})
	}
	return beats
}
