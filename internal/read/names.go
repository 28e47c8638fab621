package read

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// maxNameWords bounds the segmenter's words in a name.
const maxNameWords = 8

// repeatNames adds a hint wherever a name that has had one stands again without it.
func (d *draft) repeatNames() {
	if len(d.hints) == 0 {
		return
	}
	var readings map[string]string // by name
	given := len(d.hints)
	for i, next := d.wordAt(d.hints[0].Whole.Start), 0; i < len(d.words); i++ {
		limit := int32(len(d.u.Text))
		if next < given {
			limit = d.hints[next].Whole.Start
		}
		if d.words[i].End <= limit {
			i += d.repeatName(i, limit, readings)
			continue
		}
		h := d.hints[next]
		if d.isName(h) {
			if readings == nil {
				readings = map[string]string{}
			}
			readings[d.u.Text[h.Base.Start:h.Base.End]] = h.Reading
		}
		if next, i = next+1, d.wordAt(h.Whole.End-1); next < given && d.hints[next].Whole.Start < d.words[i].End {
			i-- // the next hint is in the same word
		}
	}
	if len(d.hints) > given {
		slices.SortFunc(d.hints, func(a, b hint.Hint) int { return int(a.Whole.Start - b.Whole.Start) })
	}
}

// repeatName adds a hint for the longest of the names that starts at word i and ends
// with a word, by limit. It returns how many more words that name has.
func (d *draft) repeatName(i int, limit int32, readings map[string]string) int {
	for n := min(maxNameWords, len(d.words)-i) - 1; n >= 0 && readings != nil; n-- {
		span := speech.Span{Start: d.words[i].Start, End: d.words[i+n].End}
		reading, ok := readings[d.u.Text[span.Start:span.End]]
		if w := &d.words[i]; ok && span.End <= limit && (n > 0 || w.POS.IsNoun() && !w.POS.IsSuffix() || w.Kind != speech.Voiced) {
			d.hints = append(d.hints, hint.Hint{Whole: span, Base: span, Reading: reading})
			return n
		}
	}
	return 0
}

// isName reports whether the base of h is a name: a title follows it, or the lexicon
// does not have its reading as a common word and it is no such word with a fanciful reading.
func (d *draft) isName(h hint.Hint) bool {
	base := d.u.Text[h.Base.Start:h.Base.End]
	last, _ := utf8.DecodeLastRuneInString(base)
	i := d.wordAt(h.Whole.End - 1)
	w := &d.words[i]
	switch {
	case h.Reversed, !kanji.IsLike(last) && !cjk.IsLetter(last), w.End > h.Whole.End:
		return false
	case i+1 < len(d.words) && d.words[i+1].POS == speech.SuffixPerson, w.POS.IsProper(), cjk.IsLetter(last):
		return true
	}
	reading, _ := mora.Append(nil, strings.Replace(h.Reading, "'", "", 1))
	if entry := d.entryWith(base, reading, 0); entry != 0 {
		return d.lex.Grammar[d.lex.Morphs[entry].LeftID].POS.IsProper()
	}
	return w.Start > h.Base.Start || d.entryOf(base, speech.ProperGivenName, "*") != 0 || d.entryOf(base, speech.ProperSurname, "*") != 0
}
