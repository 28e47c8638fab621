package read

import (
	"context"
	"slices"

	"github.com/jpserve/jpserve/internal/read/latin"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// fix is a reading that the user gave: a hint, or a word of a dictionary.
type fix struct {
	whole, base speech.Span // they differ by a hint's brackets
	sense       sense.Sense
	morae       speech.Span // in Utterance.Morae: the reading, if it is IPA that has been parsed
	inflection  *inflection // set for a form of a verb or an adjective
	source      speech.Source
	reversed    bool // the lexicon has it under its reading, as for hint.Hint.Reversed
	forced      bool // the segmenter must be made to take it as a word
}

// findHints sets d.hints, and hides their brackets from the segmenter.
func (d *draft) findHints() {
	d.hints = hint.Find(d.hints[:0], d.u.Text, d.opts.Hints, d.known)
	d.hints = slices.DeleteFunc(d.hints, d.addsToItsWord)
	d.marks = d.marks[:0]
	for _, h := range d.hints {
		d.marks = append(d.marks, segment.Mark{Span: speech.Span{Start: h.Base.End, End: h.Whole.End}, Hidden: true})
	}
}

func (d *draft) known(surface string, reading []mora.Mora) bool {
	return d.entryWith(surface, reading, 0) != 0 || surface != "" && cjk.IsLetter(surface[0]) && latin.SoundsLike(surface, reading)
}

// addsToItsWord reports whether h is a gloss in Latin letters that only resembles the word before it: モード(mid).
func (d *draft) addsToItsWord(h hint.Hint) bool {
	if !h.Reversed {
		return false
	}
	reading, _ := mora.Append(nil, h.Reading)
	return !latin.ReadsAs(d.u.Text[h.Base.Start:h.Base.End], reading)
}

func hintFix(h hint.Hint) *fix {
	return &fix{whole: h.Whole, base: h.Base, sense: sense.Sense{Reading: h.Reading}, source: speech.FromHint, reversed: h.Reversed}
}

// correct puts the hints and the users' words into d.words.
func (d *draft) correct(ctx context.Context) {
	if len(d.hints) == 0 && len(d.opts.Layers) == 0 {
		return
	}
	d.fixes, d.own = d.fixes[:0], d.own[:0]
	var from int32
	for _, h := range d.hints {
		d.findWords(ctx, speech.Span{Start: from, End: h.Whole.Start})
		f := hintFix(h)
		f.forced = !d.fits(f)
		d.fixes, from = append(d.fixes, *f), h.Whole.End
	}
	d.findWords(ctx, speech.Span{Start: from, End: int32(len(d.u.Text))})
	// A forced word can move the borders near it, so that another no longer fits;
	// the second time round, all are forced.
	for round := 0; ; round++ {
		settled := true
		for i := range d.fixes {
			f := &d.fixes[i]
			settled = settled && d.fits(f) && (round > 0 || f.inflection == nil || !f.forced)
		}
		if settled || round == 2 {
			break
		}
		d.marks = d.marks[:0]
		for _, f := range d.fixes {
			if in := f.inflection; in != nil && f.forced && round == 0 {
				d.marks = append(d.marks, segment.Mark{Span: in.stem, As: in.model})
			} else if f.forced || round > 0 {
				d.marks = append(d.marks, segment.Mark{Span: f.whole})
			} else if f.base.End < f.whole.End {
				d.marks = append(d.marks, segment.Mark{Span: speech.Span{Start: f.base.End, End: f.whole.End}, Hidden: true})
			}
		}
		if d.segment(ctx, d); ctx.Err() != nil {
			return
		}
	}
	if len(d.fixes) > 0 {
		d.applyFixes(ctx)
	}
}

// wordAt returns the index of the word of d.words that holds the byte at offset.
func (d *draft) wordAt(offset int32) int {
	// Keys are sought from left to right, so the word is seldom far from the last.
	for i := max(d.near-1, 0); i < min(d.near+3, len(d.words)); i++ {
		if w := &d.words[i]; w.Start <= offset && offset < w.End {
			d.near = i
			return i
		}
	}
	lo, hi := 0, len(d.words)-1
	for lo < hi {
		if mid := (lo + hi) / 2; d.words[mid].End <= offset {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	d.near = lo
	return lo
}

// fits reports whether f covers whole words, but for the okurigana after a hint.
func (d *draft) fits(f *fix) bool {
	first, last := &d.words[d.wordAt(f.whole.Start)], &d.words[d.wordAt(f.whole.End-1)]
	if first.Start != f.whole.Start {
		return false
	}
	return last.End == f.whole.End || f.source == speech.FromHint && cjk.AllHiragana(d.u.Text[f.whole.End:last.End])
}

// applyFixes replaces the words that each fix covers.
func (d *draft) applyFixes(ctx context.Context) {
	u, out, next := &d.u, withRoom(d.spare[:0], len(d.words)), 0
	for i := range d.fixes {
		f := &d.fixes[i]
		first, last := d.wordAt(f.whole.Start), d.wordAt(f.whole.End-1)
		out, next = append(out, d.words[next:first]...), last+1
		if f.inflection != nil {
			var after *speech.Word
			if next < len(d.words) {
				after = &d.words[next]
			}
			out = append(out, d.inflect(f.inflection, after))
			out[len(out)-1].Source = f.source
			continue
		}
		w, tail := d.words[last], d.words[last]
		tail.Start = f.whole.End
		if first < last && (w.POS.IsSymbol() || w.POS.IsNoun() || w.POS.IsParticle() || w.POS <= speech.Filler) || w.POS.IsSymbol() {
			w = speech.Word{POS: speech.Noun, Chain: speech.ChainOwn, Entry: d.lex.KatakanaEntry()}
		} else if first < last { // a verb or adjective with its ending
			w.POS, w.Chain = d.words[first].POS, d.words[first].Chain
		}
		w.Span, w.Source = f.base, f.source
		if pos := f.sense.POS; pos != 0 && !inflects(pos) && !pos.IsSymbol() && pos != speech.Numeral && w.POS.IsNoun() {
			w.POS = pos
		}
		phrases := d.read(ctx, &w, u.Surface(&tail), f)
		out = appendFix(out, f, w, phrases)
		if tail.Len() > 0 && readOkurigana(u, &tail) {
			out = append(out, tail)
		}
	}
	d.words, d.spare = append(out, d.words[next:]...), unlessLarge(d.words)
}

// read gives w the reading of f, and returns its accent phrases if it has several. tail is as for pronounce.
func (d *draft) read(ctx context.Context, w *speech.Word, tail string, f *fix) []Phrase {
	u, s := &d.u, &f.sense
	if f.morae.Len() > 0 && !s.Alias && tail == "" {
		d.keepVerbatim(w, s.Reading)
		d.giveMorae(w, u.Surface(w), "", Value{Accent: speech.AccentUnknown, IPA: true}, f.morae)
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
	if f.reversed {
		surface = s.Reading
	}
	v, ok := d.pronounce(w, surface+tail, tail, s.Reading)
	if ok && v.Spelling && v.Accent == 0 && v.Phrases == nil && !s.Flat && w.Source != speech.FromHint {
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

// appendFix adds w, the word of f, between the brackets that f has.
func appendFix(dst []speech.Word, f *fix, w speech.Word, phrases []Phrase) []speech.Word {
	bracket := func(start, end int32) {
		if start < end {
			dst = append(dst, speech.Word{Span: speech.Span{Start: start, End: end}, Kind: speech.Silent, POS: speech.Symbol, Source: f.source})
		}
	}
	bracket(f.whole.Start, f.base.Start)
	dst = appendPhrases(dst, w, phrases)
	bracket(f.base.End, f.whole.End)
	return dst
}
