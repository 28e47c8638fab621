package furigana

import (
	"iter"
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// Addition is furigana that a text lacks.
type Addition struct {
	speech.Span        // in Utterance.Original
	Reading     string // empty for kanji that have none
	StartsWord  bool   // it is the first of its written word
}

// Adder finds the furigana that the texts of a document lack. It is for one goroutine, and its zero value is ready.
type Adder struct{ aligner }

// Additions yields the readings of the chosen words of u, but for those that the text
// gives itself. t is what u was made from, and wordEnd is as in [Selector].
func (a *Adder) Additions(u *speech.Utterance, t *markup.Text, wordEnd func(*speech.Utterance, int) int) iter.Seq[Addition] {
	return func(yield func(Addition) bool) {
		if a.known == nil {
			a.known = map[word][]piece{}
		}
		more := true
		for start, end := int32(0), int32(0); int(start) < len(u.Words) && more; start = end {
			end = unitEnd(u, start, wordEnd)
			w := &u.Words[start]
			if !strings.ContainsFunc(u.Text[w.Start:u.Words[end-1].End], kanji.IsLike) && w.Source != speech.FromHint {
				continue
			}
			if w.Kind == speech.Unread {
				more = yield(Addition{Span: u.OriginalSpan(w.Span), StartsWord: true})
				continue
			}
			first, at := true, start
			a.readings(u, u.Words[start:end], false, func(base speech.Span, reading []byte) bool {
				for at+1 < end && u.OriginalSpan(u.Words[at].Span).End <= base.Start {
					at++
				}
				if !isAuthors(u, t, at) {
					more, first = yield(Addition{base, string(reading), first}), false
				}
				return more
			})
		}
	}
}
