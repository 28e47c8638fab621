// Package stagetest runs the readers of Latin words and symbols on made-up
// words, for their tests.
package stagetest

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Stage is a reader of stretches of text.
type Stage func(u *speech.Utterance, in []speech.Word) (end int32)

// lexicon holds the few words whose part of speech a test needs.
var lexicon = []struct {
	surface string
	pos     speech.POS
}{
	{"Tシャツ", speech.Noun}, {"台", speech.SuffixCounter}, {"万", speech.Numeral},
	{"を", speech.ParticleCase}, {"東京", speech.ProperPlace}, {"大阪", speech.ProperPlace},
}

// Segment splits text[start:] as the segmenter does: into runs of digits, runs
// of Latin letters, and other characters.
func Segment(text string, start int32) (words []speech.Word) {
	for int(start) < len(text) {
		w := next(text[start:])
		w.Span = speech.Span{Start: start, End: start + w.End}
		words, start = append(words, w), w.End
	}
	return words
}

func next(s string) speech.Word {
	word := func(n int, kind speech.Kind, pos speech.POS) speech.Word {
		return speech.Word{Span: speech.Span{End: int32(n)}, Kind: kind, POS: pos}
	}
	for _, e := range lexicon {
		if strings.HasPrefix(s, e.surface) {
			return word(len(e.surface), speech.Voiced, e.pos)
		}
	}
	if n := len(s) - len(strings.TrimLeft(s, "0123456789")); n > 0 {
		return word(n, speech.Unread, speech.Numeral)
	}
	if n := len(s) - len(strings.TrimLeftFunc(s, func(r rune) bool { return unicode.Is(unicode.Latin, r) })); n > 0 {
		return word(n, speech.Unread, speech.Noun)
	}
	_, n := utf8.DecodeRuneInString(s)
	return word(n, speech.Unread, speech.Noun)
}

// Run offers each word of text to the stages, and fails t if one breaks its contract.
func Run(t testing.TB, text string, stages ...Stage) *speech.Utterance {
	t.Helper()
	u := &speech.Utterance{Original: text, Text: text}
	for in := Segment(text, 0); len(in) > 0; {
		start, before := in[0].Start, len(u.Words)
		end := start
		for _, stage := range stages {
			if end = stage(u, in); end > start {
				break
			}
		}
		check(t, u, u.Words[before:], start, end)
		if end == start {
			u.Words, end = append(u.Words, in[0]), in[0].End
		}
		for len(in) > 0 && in[0].End <= end {
			in = in[1:]
		}
		if len(in) > 0 && in[0].Start < end {
			in = Segment(text, end)
		}
	}
	return u
}

func check(t testing.TB, u *speech.Utterance, added []speech.Word, pos, end int32) {
	t.Helper()
	for _, w := range added {
		if w.Start != pos || w.End < w.Start || !utf8.ValidString(u.Surface(&w)) {
			t.Fatalf("%q: a word covers %v after offset %d", u.Text, w.Span, pos)
		}
		if voiced := w.Kind == speech.Voiced; voiced != (w.Spoken.Len() > 0) || voiced != (w.Spelled.Len() > 0) || int(w.Accent) > w.Spoken.Len() {
			t.Fatalf("%q: the morae of %q do not suit it: %+v", u.Text, u.Surface(&w), w)
		}
		pos = w.End
	}
	if pos != end {
		t.Fatalf("%q: the words end at %d, the stage at %d", u.Text, pos, end)
	}
}

// Kana returns the spoken kana of the words that were read, and the text of
// those that were not. Silent words leave nothing.
func Kana(u *speech.Utterance) string {
	var b strings.Builder
	for _, w := range u.Words {
		if w.Spoken.Len() > 0 {
			b.WriteString(mora.Kana(u.Spoken(&w)))
		} else if w.Kind != speech.Silent {
			b.WriteString(u.Surface(&w))
		}
	}
	return b.String()
}
