package read

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/markup"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// This file holds what the stages do with the hints and spellings that a markup gives.
// The utterance's Original is then the plain text, and its offsets count that.

// AnalyzeMarked is like AnalyzeLines, on the first few of texts. It returns an utterance for each of those.
func (a *Analyzer) AnalyzeMarked(ctx context.Context, texts []*markup.Text, opts Options) ([]*speech.Utterance, error) {
	if opts.Names != nil {
		if err := opts.Names.learn(ctx, a); err != nil {
			return make([]*speech.Utterance, 1), err
		}
	}
	n := 0
	for size := 0; n < min(len(texts), groupLines) && size < groupSize; n++ {
		d := a.begin(n, texts[n].Plain, opts)
		d.marked, a.analysed[n], size = texts[n], &d.u, size+len(texts[n].Plain)
	}
	return a.analysed[:n], a.analyze(ctx, a.drafts[:n])
}

// LongestMarked is like Longest.
func (a *Analyzer) LongestMarked(ctx context.Context, dst []byte, text *markup.Text, opts Options, words bool) ([]byte, *speech.Utterance, error) {
	if len(text.Hints) == 0 && len(text.Spellings) == 0 {
		return a.Longest(ctx, dst, text.Plain, opts, words)
	}
	d := a.begin(0, text.Plain, opts)
	d.marked = text
	d.normalize()
	d.findHints()
	d.takeGivenHints()
	return d.matchLongest(ctx, dst, words)
}

// normalize sets the utterance's Text and Origin, with the markup's spellings in place.
func (d *draft) normalize() {
	u := &d.u
	if d.marked == nil || len(d.marked.Spellings) == 0 {
		normalize.Apply(u)
		return
	}
	plain := u.Original
	var text strings.Builder
	origin, done := make([]int32, 0, len(plain)+len(plain)/8), int32(0)
	keep := func(end int32) {
		text.WriteString(plain[done:end])
		for ; done < end; done++ {
			origin = append(origin, done)
		}
	}
	for _, s := range d.marked.Spellings {
		keep(s.Start)
		text.WriteString(s.As)
		for i := range int32(len(s.As)) { // both are kana, of three bytes each
			origin = append(origin, min(s.Start+i, s.End))
		}
		done = s.End
	}
	keep(int32(len(plain)))
	origin = append(origin, done)

	u.Original = text.String()
	normalize.Apply(u)
	u.Original = plain
	if len(u.Origin) == 0 {
		u.Origin = origin
		return
	}
	for i, at := range u.Origin {
		u.Origin[i] = origin[at]
	}
}

// offset returns the place in the normalised text of an offset of the original. What
// continues the character before that has no text of its own, and comes before it.
func (d *draft) offset(original int32) int32 {
	u := &d.u
	if len(u.Origin) == 0 {
		return original
	}
	at, _ := slices.BinarySearch(u.Origin, original+1)
	if at > 0 && u.Origin[at-1] == original {
		at--
	}
	for at > 0 && at < len(u.Text) && !utf8.RuneStart(u.Text[at]) {
		at--
	}
	return int32(at)
}

// takeGivenHints adds the markup's hints to those found in the text, which give way to them.
func (d *draft) takeGivenHints() {
	d.ruby = d.ruby[:0]
	if d.marked == nil || len(d.marked.Hints) == 0 {
		return
	}
	found := slices.Clone(d.hints)
	d.hints = d.hints[:0]
	for _, h := range d.marked.Hints {
		base := speech.Span{Start: d.offset(h.Start), End: d.offset(h.End)}
		if base.Len() <= 0 {
			continue
		}
		for ; len(found) > 0 && found[0].Whole.Start < base.End; found = found[1:] {
			if found[0].Whole.End <= base.Start {
				d.hints = append(d.hints, found[0])
			}
		}
		d.hints = append(d.hints, hint.Hint{Whole: base, Base: base, Reading: d.fitting(d.u.Text[base.Start:base.End], &h), Flat: h.Flat})
		if h.Ruby {
			d.ruby = append(d.ruby, base.Start)
		}
	}
	d.hints = append(d.hints, found...)
	d.marks = d.marks[:0]
	for _, h := range d.hints {
		if h.Base.End < h.Whole.End {
			d.marks = append(d.marks, segment.Mark{Span: speech.Span{Start: h.Base.End, End: h.Whole.End}, Hidden: true})
		}
	}
}

// fitting returns the first of the readings of h that the lexicon has for base, or else
// the first that its kanji can have, or else h.Reading.
func (d *draft) fitting(base string, h *markup.Hint) string {
	if len(h.Others) == 0 {
		return h.Reading
	}
	readings, modern := append([]string{h.Reading}, h.Others...), strings.Map(kanji.Modern, base)
	for _, reading := range readings {
		if morae, _ := mora.Append(nil, reading); d.known(modern, morae) {
			return reading
		}
	}
	for _, reading := range readings {
		if hint.Fits(base, reading, d.known) {
			return reading
		}
	}
	return h.Reading
}

// joinRuby makes one hint of those that share a word, as ruby often goes kanji by kanji.
func (d *draft) joinRuby() {
	if len(d.ruby) < 2 {
		return
	}
	isRuby := func(h *hint.Hint) bool { _, found := slices.BinarySearch(d.ruby, h.Whole.Start); return found }
	joined := d.hints[:1]
	for _, h := range d.hints[1:] {
		last := &joined[len(joined)-1]
		if last.Whole.End == h.Whole.Start && isRuby(last) && isRuby(&h) && d.words[d.wordAt(h.Whole.Start)].Start < h.Whole.Start &&
			len(last.Reading) < maxJoined && !strings.Contains(last.Reading+h.Reading, "'") {
			last.Whole.End, last.Base.End, last.Reading = h.Whole.End, h.Whole.End, d.joinReadings(d.u.Text[last.Base.Start:h.Base.End], last.Reading, h.Reading)
		} else {
			joined = append(joined, h)
		}
	}
	d.hints = joined
}

// joinReadings returns the reading of base from those of its two parts. A つ between them, as old
// books print it, is っ if the lexicon says so: 発《はつ》表《ぴょう》.
func (d *draft) joinReadings(base, first, second string) string {
	stem, ok := strings.CutSuffix(first, "つ")
	if !ok {
		return first + second
	}
	return d.fitting(base, &markup.Hint{Reading: first + second, Others: []string{stem + "っ" + second}})
}

// maxJoined bounds the reading of joined ruby, in bytes.
const maxJoined = 128
