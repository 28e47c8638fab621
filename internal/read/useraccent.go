package read

import (
	"context"
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// say reads text by itself, with no dictionary of the user's. It returns its sounds with
// their accent phrases, and its spelling.
func (d *draft) say(ctx context.Context, text string) (v Value, spelled []mora.Mora) {
	if d.inner == nil {
		d.inner = New(d.lex)
	}
	defer d.inner.Release()
	u, err := d.inner.Analyze(ctx, text, Options{Hints: hint.Off})
	if err != nil {
		return v, nil
	}
	d.opts.Accent(u)
	for _, p := range u.Phrases {
		for _, w := range u.Words[p.Words.Start:p.Words.End] {
			v.Morae, spelled = append(v.Morae, u.Spoken(&w)...), append(spelled, u.Spelled(&w)...)
		}
		v.Phrases = append(v.Phrases, Phrase{len(v.Morae), uint8(min(p.Nucleus, speech.AccentUnknown-1))})
	}
	return v, spelled
}

// supplyAccent gives an accent to w, whose reading came without one: the lexicon's for a word
// or a compound that it reads so, or else a guess. It returns the phrases of a compound.
func (d *draft) supplyAccent(ctx context.Context, w *speech.Word) []Phrase {
	u := &d.u
	surface := u.Surface(w)
	if entry := d.entryWith(surface, u.Spelled(w), w.Entry); entry != 0 && d.lex.Records[entry].Accent != speech.AccentUnknown {
		w.Accent = d.lex.Records[entry].Accent
		return nil
	}
	if v, spelled := d.say(ctx, surface); len(v.Morae) == w.Spelled.Len() && len(spelled) == len(v.Morae) &&
		(slices.Equal(spelled, u.Spelled(w)) || slices.Equal(v.Morae, u.Spoken(w))) {
		w.Spoken = u.Store(v.Morae)
		return v.Phrases
	}
	w.Accent = guess.Builtin().Accent(guess.Accented{Surface: surface, Spoken: u.Spoken(w), POS: w.POS})
	return nil
}

// appendPhrases adds w as a word for each of its phrases. The first has all its text.
func appendPhrases(dst []speech.Word, w speech.Word, phrases []Phrase) []speech.Word {
	if len(phrases) == 0 {
		return append(dst, w)
	}
	part, start := w, int32(0)
	for _, p := range phrases {
		end := int32(p.End)
		part.Spoken = speech.Span{Start: w.Spoken.Start + start, End: w.Spoken.Start + end}
		part.Spelled = speech.Span{Start: w.Spelled.Start + start, End: w.Spelled.Start + end}
		part.Accent = p.Accent
		dst = append(dst, part)
		part.Start, part.Border, start = w.End, speech.BorderStart, end
	}
	return dst
}
