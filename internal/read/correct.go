package read

import (
	"context"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// fix is a reading that the user gave: a hint, or a word of a dictionary.
type fix struct {
	whole, base speech.Span // they differ by a hint's brackets
	value       string
	source      speech.Source
	forced      bool // the segmenter must be made to take it as a word
}

// findHints normalises the text, sets a.hints, and hides their brackets from the segmenter.
// It reports whether there are any.
func (a *Analyzer) findHints() bool {
	normalize.Apply(&a.u)
	a.hints = hint.Find(a.hints[:0], a.u.Text, a.opts.Hints, a.known)
	a.marks = a.marks[:0]
	for _, h := range a.hints {
		a.marks = append(a.marks, segment.Mark{Span: speech.Span{Start: h.Base.End, End: h.Whole.End}, Hidden: true})
	}
	return len(a.hints) > 0
}

func (a *Analyzer) known(surface string, reading []mora.Mora) bool {
	return a.entryWith(surface, reading, 0) != 0
}

func hintFix(h hint.Hint) fix {
	return fix{whole: h.Whole, base: h.Base, value: h.Reading, source: speech.FromHint}
}

// correct puts the hints and the users' words into a.words.
func (a *Analyzer) correct(ctx context.Context) error {
	if len(a.hints) == 0 && len(a.opts.Layers) == 0 {
		return nil
	}
	a.fixes = a.fixes[:0]
	var from int32
	for _, h := range a.hints {
		a.findWords(ctx, speech.Span{Start: from, End: h.Whole.Start})
		f := hintFix(h)
		f.forced = !a.fits(f)
		a.fixes, from = append(a.fixes, f), h.Whole.End
	}
	a.findWords(ctx, speech.Span{Start: from, End: int32(len(a.u.Text))})
	// A forced word can move the borders near it, so that another no longer fits;
	// the second time round, all are forced.
	for round := 0; ; round++ {
		settled := true
		for i := range a.fixes {
			settled = settled && a.fits(a.fixes[i])
		}
		if settled || round == 2 {
			break
		}
		a.marks = a.marks[:0]
		for _, f := range a.fixes {
			if f.forced || round > 0 {
				a.marks = append(a.marks, segment.Mark{Span: f.whole})
			} else if f.base.End < f.whole.End {
				a.marks = append(a.marks, segment.Mark{Span: speech.Span{Start: f.base.End, End: f.whole.End}, Hidden: true})
			}
		}
		if err := a.segment(ctx, a.draft); err != nil {
			return err
		}
	}
	if len(a.fixes) > 0 {
		a.applyFixes()
	}
	return ctx.Err()
}

// wordAt returns the index of the word of a.words that holds the byte at offset.
func (a *Analyzer) wordAt(offset int32) int {
	lo, hi := 0, len(a.words)-1
	for lo < hi {
		if mid := (lo + hi) / 2; a.words[mid].End <= offset {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// fits reports whether f covers whole words, but for the okurigana after a hint.
func (a *Analyzer) fits(f fix) bool {
	first, last := &a.words[a.wordAt(f.whole.Start)], &a.words[a.wordAt(f.whole.End-1)]
	if first.Start != f.whole.Start {
		return false
	}
	tail := a.u.Text[f.whole.End:last.End]
	return tail == "" || f.source == speech.FromHint && !strings.ContainsFunc(tail, func(r rune) bool { return r < 'ぁ' || r > 'ゖ' })
}

// applyFixes replaces the words that each fix covers.
func (a *Analyzer) applyFixes() {
	u, out, next := &a.u, a.spare[:0], 0
	for _, f := range a.fixes {
		first, last := a.wordAt(f.whole.Start), a.wordAt(f.whole.End-1)
		out, next = append(out, a.words[next:first]...), last+1
		w, tail := a.words[last], a.words[last]
		tail.Start = f.whole.End
		if first < last && (w.POS.IsSymbol() || w.POS.IsNoun() || w.POS.IsParticle() || w.POS <= speech.Filler) || w.POS.IsSymbol() {
			w = speech.Word{POS: speech.Noun, Chain: speech.ChainOwn, Entry: a.lex.KatakanaEntry()}
		} else if first < last { // a verb or adjective with its ending
			w.POS, w.Chain = a.words[first].POS, a.words[first].Chain
		}
		w.Span, w.Source = f.base, f.source
		a.pronounce(&w, u.Surface(&w)+u.Surface(&tail), u.Surface(&tail), f.value)
		out = appendFix(out, f, w)
		if tail.Len() > 0 && readOkurigana(u, &tail) {
			out = append(out, tail)
		}
	}
	a.words, a.spare = append(out, a.words[next:]...), a.words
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
func appendFix(dst []speech.Word, f fix, w speech.Word) []speech.Word {
	bracket := func(start, end int32) {
		if start < end {
			dst = append(dst, speech.Word{Span: speech.Span{Start: start, End: end}, Kind: speech.Silent, POS: speech.Symbol, Source: f.source})
		}
	}
	bracket(f.whole.Start, f.base.Start)
	dst = append(dst, w)
	bracket(f.base.End, f.whole.End)
	return dst
}
