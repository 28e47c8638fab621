// Package accent divides words into the accent phrases of Tokyo Japanese and
// finds their nuclei, their pauses and their devoiced vowels.
package accent

import (
	"strings"

	"github.com/jpserve/jpserve/internal/mora"
	"github.com/jpserve/jpserve/internal/punct"
	"github.com/jpserve/jpserve/internal/speech"
)

// maxWords bounds the words of a phrase, so that work on one is never quadratic.
const maxWords = 48

// Apply fills u.Phrases and u.Beats from u.Words. A beat is never [mora.Long]: ー
// becomes the sound that it holds, and has no beat at the start or after a pause.
func Apply(u *speech.Utterance) {
	u.Phrases, u.Beats = u.Phrases[:0], u.Beats[:0]
	var prev *speech.Word
	g := gap{pause: true}
	pinned := false
	for i := range u.Words {
		w := &u.Words[i]
		if w.Kind != speech.Voiced {
			g.add(u, w)
			continue
		}
		g.pause = g.pause || w.Border == speech.BorderPause
		ms := u.Spoken(w)
		for g.pause && len(ms) > 0 && ms[0] == mora.Long {
			ms = ms[1:]
		}
		if len(ms) == 0 {
			continue
		}
		own := ownAccent(w, ms)
		fixed := w.Source.Correction() && w.Accent != speech.AccentUnknown
		start := g.pause || i-int(u.Phrases[len(u.Phrases)-1].Words.Start) >= maxWords
		if !start && ms[0] != mora.Long {
			start = w.Border == speech.BorderStart || w.Border == speech.BorderAuto &&
				(fixed || pinned && w.POS.IsNoun() && !w.POS.IsSuffix() || ruleBorder(prev, w, g.soft))
		}
		if start {
			g.close(u)
			at := int32(len(u.Beats))
			u.Phrases = append(u.Phrases, speech.Phrase{Words: speech.Span{Start: int32(i)}, Beats: speech.Span{Start: at}, Nucleus: own})
			pinned = false
		}
		p := &u.Phrases[len(u.Phrases)-1]
		before := int32(len(u.Beats)) - p.Beats.Start
		if !start && fixed && own > 0 {
			p.Nucleus = before + own
		} else if !start && !pinned {
			p.Nucleus = chain(prev, w, p.Nucleus, before, own)
		}
		pinned = pinned || fixed
		for _, m := range ms {
			if m == mora.Long {
				m = u.Beats[len(u.Beats)-1].Mora.Held()
			}
			u.Beats = append(u.Beats, speech.Beat{Mora: m})
		}
		p.Words.End, p.Beats.End = int32(i+1), int32(len(u.Beats))
		p.Nucleus = min(max(p.Nucleus, 0), int32(p.Beats.Len()))
		prev, g = w, gap{}
	}
	g.close(u)
	devoice(u)
}

// gap sums up what stands between two spoken words.
type gap struct {
	pause, question bool
	soft            bool // a space, a quotation mark or the like: it parts words without a pause
}

func (g *gap) add(u *speech.Utterance, w *speech.Word) {
	switch w.Kind {
	case speech.Punctuation:
		for _, r := range u.Surface(w) {
			role := punct.Of(r).Role
			g.pause = g.pause || role.Pauses()
			g.question = g.question || role == punct.Question
		}
	case speech.Space:
		g.pause = g.pause || strings.ContainsAny(u.Surface(w), "\n\r\t\u2028\u2029")
	case speech.Silent:
		return
	}
	g.soft = true
}

// close ends the last phrase of u with g.
func (g *gap) close(u *speech.Utterance) {
	if n := len(u.Phrases); n > 0 {
		u.Phrases[n-1].Pause, u.Phrases[n-1].Question = g.pause, g.question
	}
}
