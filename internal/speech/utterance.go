// Package speech holds the analysis of a text: its words, their morae, and its
// accent phrases. The stages of package phoneme fill it in and every output
// format is rendered from it.
package speech

import (
	"github.com/jpserve/jpserve/internal/base/interrupt"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Utterance is the analysis of one text. Its slices are scratch space that is
// reused from text to text.
type Utterance struct {
	Original string // the text as it was sent
	Text     string // the same, normalised
	// Origin maps a byte offset of Text that starts a character, or len(Text), to
	// an offset of Original. It never decreases, starts at 0 and ends at
	// len(Original). It is empty when the offsets of the two are the same.
	Origin []int32

	// Words are in order and cover Text without gaps.
	Words []Word
	// Morae is the store that the words' spans point into, in no set order.
	Morae []mora.Mora
	// Verbatim holds IPA from users' dictionaries, which the ipa format repeats unchanged.
	Verbatim []string

	// Phrases and SpokenMorae are the accent stage's result. SpokenMorae lists the spoken
	// morae of all words in order.
	Phrases     []Phrase
	SpokenMorae []SpokenMora

	// Doubts are in order, if they were asked for. Text that has none is sure.
	Doubts []Doubt
	Rivals []Rival

	// Interrupt, which may be nil, is checked in each loop that does much for every word.
	Interrupt *interrupt.Checker
}

// Phrase is an accent phrase. It has at least one mora.
type Phrase struct {
	Words    Span  // in Utterance.Words; the first and the last are Voiced
	Morae    Span  // in Utterance.SpokenMorae
	Nucleus  int32 // the mora of the phrase after which the pitch falls, from 1; 0 if flat
	Pause    bool  // a pause follows, unless the text ends here
	Question bool  // the phrase ends a question
}

// SpokenMora is a mora as it is said in its phrase.
type SpokenMora struct {
	Mora     mora.Mora
	Devoiced bool
}

// Reset empties u and keeps its memory.
func (u *Utterance) Reset() {
	clear(u.Verbatim)
	clear(u.Rivals)
	*u = Utterance{
		Interrupt: u.Interrupt, Origin: u.Origin[:0], Words: u.Words[:0], Morae: u.Morae[:0],
		Verbatim: u.Verbatim[:0], Phrases: u.Phrases[:0], SpokenMorae: u.SpokenMorae[:0], Doubts: u.Doubts[:0], Rivals: u.Rivals[:0],
	}
}

// Surface returns the normalised text of w.
func (u *Utterance) Surface(w *Word) string { return u.Text[w.Start:w.End] }

// OriginalSpan returns the bytes of u.Original that a span of u.Text came from.
// It is empty for a word that continues the text of the word before it.
func (u *Utterance) OriginalSpan(s Span) Span {
	if len(u.Origin) == 0 {
		return s
	}
	return Span{u.Origin[s.Start], u.Origin[s.End]}
}

// OriginalText returns the text of w as it was sent.
func (u *Utterance) OriginalText(w *Word) string {
	s := u.OriginalSpan(w.Span)
	return u.Original[s.Start:s.End]
}

// Spoken returns the morae of w as pronounced.
func (u *Utterance) Spoken(w *Word) []mora.Mora { return u.Morae[w.Spoken.Start:w.Spoken.End] }

// Spelled returns the morae of w as written in kana.
func (u *Utterance) Spelled(w *Word) []mora.Mora { return u.Morae[w.Spelled.Start:w.Spelled.End] }

// Store copies ms into u.Morae and returns their place.
func (u *Utterance) Store(ms []mora.Mora) Span {
	start := len(u.Morae)
	u.Morae = append(u.Morae, ms...)
	return Span{int32(start), int32(len(u.Morae))}
}

// Part returns a range of the words as an utterance of its own, without accent
// phrases. It shares the morae of u.
func (u *Utterance) Part(words Span) *Utterance {
	text := Span{u.Words[words.Start].Start, u.Words[words.End-1].End}
	original := u.OriginalSpan(text)
	part := &Utterance{
		Original: u.Original[original.Start:original.End], Text: u.Text[text.Start:text.End],
		Morae: u.Morae, Verbatim: u.Verbatim,
	}
	for _, w := range u.Words[words.Start:words.End] {
		w.Span = Span{w.Start - text.Start, w.End - text.Start}
		part.Words = append(part.Words, w)
	}
	if len(u.Origin) > 0 {
		for _, at := range u.Origin[text.Start : text.End+1] {
			part.Origin = append(part.Origin, at-original.Start)
		}
	}
	return part
}
