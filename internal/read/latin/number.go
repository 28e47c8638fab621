package latin

import (
	"strings"

	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// number reads the number of a model or a sequel in English. It leaves alone a
// number that counts something (iPhone 2台) or goes on (Windows 3.1).
func (r *reader) number() bool {
	win := r.window()
	gap := 0
	if c := at(win.text, 0); c == ' ' || c == '-' {
		gap++
	}
	end := gap + run(win.text[gap:], cjk.IsDigit)
	e, ok := loan.Number(win.text[gap:end])
	rest := win.text[end:]
	if !ok || strings.IndexByte(".,:/-", at(rest, 0)) >= 0 && cjk.IsDigit(at(rest, 1)) || at(rest, 0) == '%' ||
		run(rest, cjk.IsLetter) == 2 && rest[1] == 'B' || r.counts(r.pos+win.offset(end)) {
		return false
	}
	base := r.pos
	if gap > 0 {
		r.skip(base + win.offset(gap))
	}
	r.entry(base+win.offset(end), e)
	return true
}

// counts reports whether the word at offset makes a quantity of the digits before it.
func (r *reader) counts(offset int32) bool {
	for i := range r.in {
		switch w := &r.in[i]; {
		case w.Start < offset && offset < w.End:
			return true
		case w.Start == offset:
			return w.POS == speech.Numeral || w.POS == speech.SuffixCounter && r.u.Surface(w) != edition
		}
	}
	return false
}

const edition = "版"

// edition reads the 版 of PS5版, which the segmenter, seeing a digit, took for a counter.
func (r *reader) edition() {
	if !cjk.IsDigit(at(r.u.Text, int(r.pos)-1)) {
		return
	}
	r.advance()
	if w := &r.in[0]; w.Start == r.pos && r.u.Surface(w) == edition {
		r.entry(w.End, loan.Entry{Reading: "バン="})
		word := &r.u.Words[len(r.u.Words)-1]
		word.POS, word.Chain, word.Border = speech.Suffix, speech.ChainFlat, speech.BorderJoin
	}
}
