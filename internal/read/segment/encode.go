package segment

import (
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read/symbol"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// A window ends after so many units, or so many katakana in a row, even if its sentence does not.
const (
	maxUnits    = maxPlaces - 1
	maxKatakana = lexicon.MaxWord
)

// Mark is a stretch of text that is not looked up.
type Mark struct {
	speech.Span
	// Hidden text becomes part of the character before it. Otherwise the stretch
	// is one noun, whose reading the caller supplies.
	Hidden bool
	// As, if set, is a kanji that is looked up in place of the stretch.
	As rune
}

// Window is a sentence, or part of a long one, in the lexicon's codes. A unit has
// one code: it is a character, a run of digits or Latin letters, or a Mark.
type Window struct {
	Codes []uint16
	// Starts holds the offset in the text of each unit, and of the window's end.
	Starts []int32
	gaps   []uint16 // the units that have spaces before them

	kanji, hiragana, katakana int
	cut                       bool // the sentence goes on
}

// spelling says how a window is encoded.
type spelling struct {
	spaces     bool // a space is a unit; otherwise it is skipped
	asHiragana bool
}

// Encode sets w to the first window of a span of normalised text, which has no marks.
func (w *Window) Encode(lex *lexicon.Lexicon, text string, span speech.Span) {
	w.encode(lex, text, span, nil, spelling{})
}

func (w *Window) encode(lex *lexicon.Lexicon, text string, span speech.Span, marks []Mark, how spelling) {
	*w = Window{Codes: w.Codes[:0], Starts: w.Starts[:0], gaps: w.gaps[:0]}
	text = text[:span.End]
	at, run := int(span.Start), 0
	for ended := false; at < len(text) && !ended; {
		if w.cut = len(w.Starts) >= maxUnits || run >= maxKatakana; w.cut {
			break
		}
		stop := len(text)
		if len(marks) > 0 {
			if m := marks[0]; int(m.Start) <= at {
				if m.As != 0 {
					w.add(at, rune(lex.Codes[m.As]))
					w.kanji++
				} else if !m.Hidden || len(w.Starts) == 0 {
					w.add(at, lex.StandIn(source.Given))
				}
				at, marks, run = int(m.End), marks[1:], 0
				continue
			}
			stop = min(stop, int(marks[0].Start))
		}
		var r rune
		var size int
		if cjk.Starts(text[at]) {
			r, size = cjk.At(text, at), cjk.Size
		} else {
			r, size = utf8.DecodeRuneInString(text[at:])
		}
		if r == ' ' && !how.spaces && len(w.Starts) > 0 {
			w.gaps = append(w.gaps, uint16(len(w.Codes)))
			at++
			continue
		}
		if run++; !cjk.IsKatakana(r) {
			run = 0
		} else if w.katakana++; how.asHiragana {
			r, run = mora.Hiragana(r), 0
		}
		var code rune
		if r >= utf8.RuneSelf && int(r) < len(lex.Codes) {
			code = rune(lex.Codes[r])
		}
		switch {
		case code == 0:
			code, size = other(lex, text[at:stop], r, size)
			ended = r == '\n' || code == lex.StandIn(source.Period)
		case r <= 'ゖ':
			w.hiragana++
		case r > 'ー':
			w.kanji++
		}
		w.add(at, code)
		at += size
	}
	w.Starts = append(w.Starts, int32(at))
}

// Coded is some windows, each followed by a lexicon.Separator.
type Coded struct {
	Codes []uint16
	Gaps  []uint16 // the places where spaces have been left out
}

// Reset empties c.
func (c *Coded) Reset() { c.Codes, c.Gaps = c.Codes[:0], c.Gaps[:0] }

// Add appends w to c.
func (c *Coded) Add(w *Window) {
	for _, unit := range w.gaps {
		c.Gaps = append(c.Gaps, uint16(len(c.Codes))+unit)
	}
	c.Codes = append(append(c.Codes, w.Codes...), lexicon.Separator)
}

func (w *Window) add(at int, code rune) {
	w.Starts, w.Codes = append(w.Starts, int32(at)), append(w.Codes, uint16(code))
}

func isLatin(r rune) bool {
	return cjk.IsLetter(r) || r >= 0xC0 && r < 0x2000 && unicode.Is(unicode.Latin, r)
}

// runOf returns the length of the run at the start of text.
func runOf(text string, in func(rune) bool) int {
	for i, r := range text {
		if !in(r) {
			return i
		}
	}
	return len(text)
}

// other returns the code and the length of the unit at the start of text, whose
// first character, r, is ASCII or has no code.
func other(lex *lexicon.Lexicon, text string, r rune, size int) (rune, int) {
	standIn := source.Symbol
	switch {
	case r == '。':
		standIn = source.Period
	case r == '、':
		standIn = source.Comma
	case cjk.IsDigit(r):
		standIn, size = source.Digits, runOf(text, cjk.IsDigit)
	case isLatin(r):
		standIn, size = source.Latin, runOf(text, isLatin)
		if size == 1 && lex.Codes[r] != 0 {
			return rune(lex.Codes[r]), 1
		}
	case kanji.IsLike(r):
		if m := kanji.Modern(r); int(m) < len(lex.Codes) && lex.Codes[m] != 0 {
			return rune(lex.Codes[m]), size
		}
		standIn = source.Stranger
	default:
		switch _, pos := symbol.Classify(r); pos {
		case speech.SymbolPeriod:
			if r != '.' { // a full stop in ASCII is more often in a number or a name
				standIn = source.Period
			}
		case speech.SymbolComma:
			standIn = source.Comma
		case speech.SymbolOpen:
			standIn = source.Open
		case speech.SymbolClose:
			standIn = source.Close
		case speech.SymbolSpace:
			standIn = source.Space
		}
	}
	return lex.StandIn(standIn), size
}
