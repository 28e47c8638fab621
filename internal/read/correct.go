package read

import (
	"context"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/read/latin"
	"github.com/jpserve/jpserve/internal/read/reading"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/read/userdict"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// findHints sets d.hints, and hides their brackets from the segmenter.
func (d *draft) findHints() {
	d.hints = hint.FindChecked(d.hints[:0], d.u.Text, d.opts.Hints, d.known, &d.Interrupt)
	d.hints = slices.DeleteFunc(d.hints, d.addsToItsWord)
	d.marks = d.marks[:0]
	for _, h := range d.hints {
		d.marks = append(d.marks, segment.Mark{Span: speech.Span{Start: h.Base.End, End: h.Whole.End}, Hidden: true})
	}
}

func (d *draft) known(surface string, reading []mora.Mora) bool {
	d.Interrupt.Check()
	switch {
	case d.lex.EntryWith(surface, reading, 0) != 0:
		return true
	case surface != "" && cjk.IsLetter(surface[0]):
		return latin.SoundsLike(surface, reading)
	case hasDigit(surface):
		v, spelled := d.say(context.Background(), surface) // too short to need cancelling
		return slices.Equal(spelled, reading) || slices.Equal(v.Morae, reading)
	}
	return false
}

func hasDigit(s string) bool { return strings.ContainsFunc(s, cjk.IsDigit) }

// addsToItsWord reports whether h is a gloss in Latin letters that only resembles the word before it: モード(mid).
func (d *draft) addsToItsWord(h hint.Hint) bool {
	if !h.Reversed {
		return false
	}
	reading, _ := mora.Append(nil, h.Reading)
	return !latin.ReadsAs(d.u.Text[h.Base.Start:h.Base.End], reading)
}

func hintFix(h hint.Hint) *userdict.Match {
	return &userdict.Match{Whole: h.Whole, Base: h.Base, Sense: sense.Sense{Reading: h.Reading, Flat: h.Flat}, Source: speech.FromHint, Reversed: h.Reversed}
}

// correct puts the hints and the users' words into the words of drafts. If ctx is done, it stops partway.
func (a *Analyzer) correct(ctx context.Context, drafts ...*draft) {
	if ctx.Err() != nil { // the layers may have yet to be indexed
		return
	}
	if a.users == nil {
		a.users = userdict.NewMatcher(a.lex, a.segmenter)
	}
	var buf [groupLines]string
	texts := buf[:len(drafts)]
	for i, d := range drafts {
		texts[i] = d.u.Text
	}
	a.users.Begin(texts, a.opts.Layers, a.opts.AnyValue)
	defer a.users.End()
	for i := 0; i < len(drafts) && ctx.Err() == nil; i++ {
		d := drafts[i]
		if a.users.Next(&d.u, d.words); len(d.hints) == 0 && len(a.opts.Layers) == 0 {
			continue
		}
		d.findFixes(ctx)
		if d.makeRoom(ctx); len(d.fixes) > 0 && ctx.Err() == nil {
			d.applyFixes(ctx)
		}
	}
}

// findFixes sets d.fixes to the hints, and the users' words between them.
func (d *draft) findFixes(ctx context.Context) {
	d.fixes = d.fixes[:0]
	var from int32
	for _, h := range d.hints {
		d.fixes = d.users.Find(ctx, d.fixes, speech.Span{Start: from, End: h.Whole.Start})
		f := hintFix(h)
		f.Forced = !d.fits(f)
		d.fixes, from = append(d.fixes, *f), h.Whole.End
	}
	d.fixes = d.users.Find(ctx, d.fixes, speech.Span{Start: from, End: int32(len(d.u.Text))})
	if d.opts.Explain != nil {
		d.users.Explain(d.fixes, d.opts.Explain)
	}
}

// makeRoom divides the text again if a fix is forced. That can move the borders near it, so that
// another no longer fits; then all are forced.
func (d *draft) makeRoom(ctx context.Context) {
	if !slices.ContainsFunc(d.fixes, func(f userdict.Match) bool { return f.Forced }) {
		return
	}
	d.marks = d.marks[:0]
	for i := range d.fixes {
		switch f := &d.fixes[i]; {
		case f.Forced && f.Inflection != nil:
			d.marks = append(d.marks, f.Inflection.Mark())
		case f.Forced:
			d.marks = append(d.marks, segment.Mark{Span: f.Whole})
		case f.Base.End < f.Whole.End:
			d.marks = append(d.marks, segment.Mark{Span: speech.Span{Start: f.Base.End, End: f.Whole.End}, Hidden: true})
		}
	}
	d.segmentMarked(ctx)
	if ctx.Err() != nil || !slices.ContainsFunc(d.fixes, func(f userdict.Match) bool { return !d.fits(&f) }) {
		return
	}
	d.marks = d.marks[:0]
	for i := range d.fixes {
		d.marks = append(d.marks, segment.Mark{Span: d.fixes[i].Whole})
	}
	d.segmentMarked(ctx)
}

// segmentMarked divides the sentences that have marks again. The others stay, as no sentence affects another.
func (d *draft) segmentMarked(ctx context.Context) {
	old, out, next := d.words, growWords(d.spare[:0], len(d.words)), 0
	endsSentence := func(i int) bool { return old[i].Kind == speech.Punctuation && d.u.Surface(&old[i]) == "。" }
	for marks := d.marks; len(marks) > 0 && ctx.Err() == nil; {
		first := d.wordAt(marks[0].Start)
		last, n := first, 0
		for first > next && !endsSentence(first-1) {
			first--
		}
		for ; n < len(marks) && marks[n].Start < old[last].End; n++ {
			for last+1 < len(old) && (old[last].Start < marks[n].End || !endsSentence(last)) {
				last++
			}
		}
		text := d.texts[:1]
		text[0] = segment.Text{
			Utterance: &d.u, Span: speech.Span{Start: old[first].Start, End: old[last].End}, Marks: marks[:n], Words: append(out, old[next:first]...),
		}
		d.advance(ctx, text)
		out, text[0].Words, marks, next = text[0].Words, nil, marks[n:], last+1
	}
	d.words, d.spare = append(out, old[next:]...), unlessLarge(old)
}

// wordAt returns the index of the word of d.words that holds the byte at offset.
func (d *draft) wordAt(offset int32) int {
	d.near = speech.WordAt(d.words, offset, d.near)
	return d.near
}

// fits reports whether f covers whole words, but for the okurigana after a hint.
func (d *draft) fits(f *userdict.Match) bool {
	first, last := &d.words[d.wordAt(f.Whole.Start)], &d.words[d.wordAt(f.Whole.End-1)]
	if first.Start != f.Whole.Start {
		return false
	}
	return last.End == f.Whole.End || f.Source == speech.FromHint && cjk.AllHiragana(d.u.Text[f.Whole.End:last.End])
}

// applyFixes replaces the words that each fix covers.
func (d *draft) applyFixes(ctx context.Context) {
	u, out, next := &d.u, growWords(d.spare[:0], len(d.words)), 0
	for i := range d.fixes {
		d.Interrupt.Check()
		f := &d.fixes[i]
		first, last := d.wordAt(f.Whole.Start), d.wordAt(f.Whole.End-1)
		out, next = append(out, d.words[next:first]...), last+1
		if f.Inflection != nil {
			var after *speech.Word
			if next < len(d.words) {
				after = &d.words[next]
			}
			out = append(out, d.users.Inflect(f.Inflection, after))
			out[len(out)-1].Source = f.Source
			continue
		}
		w, tail := d.words[last], d.words[last]
		tail.Start = f.Whole.End
		if first < last && (w.POS.IsSymbol() || w.POS.IsNoun() || w.POS.IsParticle() || w.POS <= speech.Filler) || w.POS.IsSymbol() {
			w = speech.Word{POS: speech.Noun, Chain: speech.ChainOwn, Entry: d.lex.KatakanaEntry()}
			if slices.ContainsFunc(d.words[first:next], func(part speech.Word) bool { return part.POS.IsPerson() || part.POS == speech.SuffixPerson }) {
				w.Stratum = speech.StratumName
			}
		} else if first < last { // a verb or adjective with its ending
			w.POS, w.Chain = d.words[first].POS, d.words[first].Chain
		}
		w.Span, w.Source = f.Base, f.Source
		if pos := f.Sense.POS; pos != 0 && !pos.IsVerb() && !pos.IsAdjective() && !pos.IsSymbol() && pos != speech.Numeral && w.POS.IsNoun() {
			w.POS = pos
		}
		phrases := d.read(ctx, &w, u.Surface(&tail), f)
		out = reading.AppendWord(out, f.Whole, w, phrases)
		if tail.Len() > 0 && readOkurigana(u, &tail) {
			out = append(out, tail)
		}
	}
	d.words, d.spare = append(out, d.words[next:]...), unlessLarge(d.words)
}

// read gives w the reading of f, and returns its accent phrases if it has several. tail is as for reading.Pronounce.
func (d *draft) read(ctx context.Context, w *speech.Word, tail string, f *userdict.Match) []reading.Phrase {
	u, s := &d.u, &f.Sense
	if f.Morae.Len() > 0 && !s.Alias && tail == "" {
		reading.PronounceParsed(d.lex, u, w, s.Reading, f.Morae, f.Entry)
		return nil
	}
	if s.Alias {
		v, _ := d.say(ctx, s.Reading)
		if w.Kind, w.Spoken, w.Key = speech.Voiced, u.Store(v.Morae), speech.Hash(u.Surface(w)); len(v.Morae) == 0 {
			w.Kind, w.POS = speech.Silent, speech.Symbol
		}
		w.Spelled, w.Accent2 = w.Spoken, speech.AccentUnknown
		return v.Phrases
	}
	surface := u.Surface(w)
	if f.Reversed {
		surface = s.Reading
	}
	v, ok := reading.Pronounce(d.lex, u, w, surface+tail, tail, s.Reading)
	if ok && s.Flat {
		w.Accent = v.Accent
	}
	if ok && v.Spelling && v.Accent == 0 && v.Phrases == nil && !s.Flat && (w.Source != speech.FromHint || hasDigit(surface)) {
		return d.supplyAccent(ctx, w)
	}
	return v.Phrases
}

// readOkurigana reads the kana that a hint leaves of a word. w has their span, and
// still the whole word's reading.
func readOkurigana(u *speech.Utterance, w *speech.Word) bool {
	spoken, spelled := w.Spoken, u.Spelled(w)
	if !segment.ReadKana(u, w) {
		return false
	}
	// The word knows how its kana sound: the は of 実は.
	n := w.Spelled.Len()
	own := speech.Span{Start: spoken.End - int32(n), End: spoken.End}
	if spoken.Len() > n && slices.Equal(spelled[max(len(spelled)-n, 0):], u.Spelled(w)) && u.Morae[own.Start] != mora.Long {
		w.Spoken = own
	}
	w.Border, w.Chain, w.Accent = speech.BorderJoin, speech.ChainKeep, 0
	return true
}
