// Package latin reads text in Latin letters: acronyms, English words, romanised
// Japanese, and web and mail addresses. docs/latin.md describes the readings.
package latin

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Read reads the Latin word or listed phrase that starts at in[0].Start, with
// its English number and the space or sign that joins it to the next word.
//
// in holds the segmenter's words as far as Read may go. Read appends words that
// cover u.Text[in[0].Start:end] to u.Words and returns end, which may fall inside
// a word of in; or it appends nothing and returns in[0].Start.
func Read(u *speech.Utterance, in []speech.Word) (end int32) {
	r := reader{writer{u, in[0].Start}, in}
	win := r.window()
	n := run(win.text, cjk.IsLetter)
	if n == 0 || r.laughter(win.text[:n]) {
		return r.pos
	}
	for n >= windowSize { // no word is this long
		r.spell(r.pos+win.offset(n), win.text[:n])
		win = r.window()
		if n = run(win.text, cjk.IsLetter); n == 0 {
			return r.pos
		}
	}
	last := win.text[:n]
	var reading loan.Reading
	if e, ok := loan.Builtin().Phrase(win.text, n); ok {
		last = e.Spelling
		reading = r.entry(r.pos+win.offset(len(last)), e)
	} else if r.isArticle(win.text) {
		r.entry(r.pos+1, loan.Entry{Reading: "ア="})
	} else {
		reading = r.letters(win, n, settingOf(u.Text, int(r.pos), int(r.pos+win.offset(n))))
	}
	r.possessive(last)
	if reading.Numbered && r.number() {
		last = ""
	}
	r.edition()
	r.joint(last)
	return r.pos
}

// reader is a writer with the segmenter's words ahead of it.
type reader struct {
	writer
	in []speech.Word
}

// advance drops the words that have been read, but for the last.
func (r *reader) advance() {
	for len(r.in) > 1 && r.in[0].End <= r.pos {
		r.in = r.in[1:]
	}
}

// window returns the text ahead, up to the next word that the lexicon has read (Tシャツ).
func (r *reader) window() window {
	r.advance()
	end := r.in[0].End
	for _, w := range r.in[1:] {
		if end-r.pos > windowSize*utf8.UTFMax || w.Kind == speech.Voiced && !r.cutsRun(w.Start) && !cjk.IsDigit(r.u.Text[w.Start]) {
			break
		}
		end = w.End
	}
	if r.in[0].Kind == speech.Voiced && r.in[0].Start == r.pos && !r.cutsRun(r.in[0].End) {
		return window{}
	}
	return newWindow(r.u.Text[r.pos:end])
}

// cutsRun reports whether there are letters on both sides of an offset, as where
// the lexicon has found Tシャツ in BIGTシャツ.
func (r *reader) cutsRun(offset int32) bool {
	return cjk.IsLetter(at(r.u.Text, int(offset)-1)) && cjk.IsLetter(at(r.u.Text, int(offset)))
}

// isArticle reports whether text starts with the a of an English phrase.
func (r *reader) isArticle(text string) bool {
	if !strings.HasPrefix(text, "a ") && !strings.HasPrefix(text, "A ") {
		return false
	}
	next := text[2 : 2+run(text[2:], cjk.IsLetter)]
	if text[0] == 'A' && cjk.IsLetter(at(r.u.Text, int(r.pos)-2)) { // Plan A Review
		return false
	}
	return len(next) > 2 && !loan.IsCapitals(next) && next != "and"
}

// possessive adds an 's to the word just read, whose letters are stem.
func (r *reader) possessive(stem string) {
	win := r.window()
	if strings.HasPrefix(win.text, "' ") && strings.HasSuffix(stem, "s") && cjk.IsUpper(at(win.text, 2)) { // Players' Club
		r.skip(r.pos + win.offset(1))
		return
	}
	if at(win.text, 0) != '\'' || at(win.text, 1)|0x20 != 's' || cjk.IsLetter(at(win.text, 2)) {
		return
	}
	u := r.u
	word := &u.Words[len(u.Words)-1]
	start := len(u.Morae)
	u.Morae, _ = loan.Inflect(append(u.Morae, u.Spoken(word)...), start, stem, "s")
	r.pos += win.offset(2)
	word.End, word.Key = r.pos, speech.Hash(u.Text[word.Start:r.pos])
	word.Spoken = speech.Span{Start: int32(start), End: int32(len(u.Morae))}
	word.Spelled = word.Spoken
}

// joint takes the sign between the word just read, whose letters are last, and
// the next part of the same name, so that it brings no pause.
func (r *reader) joint(last string) {
	win := r.window()
	if win.text == "" {
		return
	}
	end := r.pos + win.offset(1)
	next, _ := utf8.DecodeRuneInString(r.u.Text[end:])
	letter, digit := Starts(next), '0' <= next && next <= '9'
	switch win.text[0] {
	case ' ':
		if letter || digit || next == '&' {
			r.skip(end)
		}
	case '-', '_':
		if letter || digit && last != "" && (len(last) > 1 || cjk.IsUpper(last[0])) { // x-1 is a sum
			r.skip(end)
		}
	case '\'', '/':
		if letter {
			r.skip(end)
		}
	case '.':
		r.dot(last, win)
	}
}

// dot takes the dot of an initial in silence, and says the one in a file's name.
func (r *reader) dot(last string, win window) {
	text := win.text
	if len(last) == 1 {
		afterInitial := at(r.u.Text, int(r.pos)-2) == '.'
		switch {
		case cjk.IsUpper(last[0]) && at(text, 1) == ' ' && cjk.IsUpper(at(text, 2)):
			r.skip(r.pos + win.offset(2))
			return
		case afterInitial && !cjk.IsLower(at(text, 2)), run(text[1:], cjk.IsLetter) == 1,
			cjk.IsUpper(last[0]) && (cjk.IsUpper(at(text, 1)) || cjk.IsDigit(at(text, 1))):
			r.skip(r.pos + win.offset(1))
			return
		}
	}
	if cjk.IsLower(at(text, 1)) || cjk.IsUpper(at(text, 1)) && cjk.IsUpper(at(text, 2)) {
		r.spell(r.pos+win.offset(1), ".")
	}
}
