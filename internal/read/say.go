package read

import (
	"context"
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/read/reading"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// innerAnalyzer returns the one that reads a piece of text by itself.
func (a *Analyzer) innerAnalyzer() *Analyzer {
	if a.inner == nil {
		a.inner = New(a.lex)
	}
	return a.inner
}

// say reads text by itself, with no dictionary of the user's. It returns its sounds with
// their accent phrases, and its spelling.
func (d *draft) say(ctx context.Context, text string) (v reading.Value, spelled []mora.Mora) {
	if d.opts.Accent == nil {
		return v, nil
	}
	inner := d.innerAnalyzer()
	defer inner.Release()
	u, err := inner.Analyze(ctx, text, Options{Hints: hint.Off})
	if err != nil {
		return v, nil
	}
	d.opts.Accent(u)
	for _, p := range u.Phrases {
		for _, w := range u.Words[p.Words.Start:p.Words.End] {
			v.Morae, spelled = append(v.Morae, u.Spoken(&w)...), append(spelled, u.Spelled(&w)...)
		}
		v.Phrases = append(v.Phrases, reading.Phrase{End: len(v.Morae), Accent: uint8(min(p.Nucleus, speech.AccentUnknown-1))})
	}
	return v, spelled
}

// supplyAccent gives an accent to w, whose reading came without one: the lexicon's for a word
// or a compound that it reads so, or else a guess. It returns the phrases of a compound.
func (d *draft) supplyAccent(ctx context.Context, w *speech.Word) []reading.Phrase {
	u := &d.u
	surface := u.Surface(w)
	if entry := d.lex.EntryWith(surface, u.Spelled(w), w.Entry); entry != 0 && d.lex.Records[entry].Accent != speech.AccentUnknown {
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
