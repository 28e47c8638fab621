// Package number reads numbers in context: with their counters and units, as
// dates, times and fractions, or digit by digit. The rules are a small grammar
// over the text; what they say comes from the tables in data/numbers.
package number

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// initials has a bit for each character that may start a number or an abbreviation.
// It is apart from the tables, which a text without numbers never loads.
var initials = func() (set [0x10000 / 64]uint64) {
	add := func(c rune) { set[c/64] |= 1 << (c % 64) }
	for _, c := range "-−‐–‑—―+±▲△#〒(.¥$€£₩₹₽฿₿IVXivxRHS第丸0123456789" + kanjiNumerals {
		add(c)
	}
	for _, f := range table.Rows(data.Abbreviations) {
		c, _ := utf8.DecodeRuneInString(f[0])
		add(c)
	}
	return set
}()

// Starts reports whether a word that starts with r may start a number or an abbreviation.
func Starts(r rune) bool { return r <= 0xFFFF && initials[r/64]>>(r%64)&1 != 0 }

// Read tries to read the text that starts at in[0].Start. in is the segmenter's
// words from there on, as far as Read may go; u.Words holds the finished words
// before. Read appends words that cover u.Text[in[0].Start:end] to u.Words and
// returns end, which may fall inside a word of in; or it appends nothing and
// returns in[0].Start.
func Read(u *speech.Utterance, in []speech.Word) (end int32) {
	if first, size := utf8.DecodeRuneInString(u.Text[in[0].Start:]); isKanji(first) && !isNumeral(first) {
		if next, _ := utf8.DecodeRuneInString(u.Text[int(in[0].Start)+size:]); !isNumeral(next) {
			return in[0].Start // 中 and 第 matter only before a numeral
		}
	}
	r := reader{tables: load(), u: u, in: in, text: u.Text[:in[len(in)-1].End], pos: int(in[0].Start), last: &noNumeral}
	start := r.mark()
	if !r.expression() {
		r.reset(start)
	}
	return int32(r.pos)
}

// expression is the grammar's top rule. Like every rule that returns a bool, it
// either reads some text or leaves the reader as it was.
func (r *reader) expression() bool {
	first, _ := r.runeAt(r.pos)
	var ok bool
	switch {
	case r.abbreviation():
		ok = true
	case isNumeral(first):
		ok = r.numeric()
	case first == '第' || first == '丸':
		ok = r.prefixed()
	case first == '(':
		ok = r.telephone()
	case first == '.':
		ok = r.average() || r.bareDecimal()
	case cjk.IsLetter(first):
		ok = r.eraYear() || r.roman()
	case isDash(first) && r.since():
		return true
	case r.shogiMove():
		return true
	default:
		ok = r.price() || r.signed()
	}
	if ok {
		r.connective()
	}
	return ok
}

// numeric reads what starts with a digit or a kanji numeral.
func (r *reader) numeric() bool {
	if row := r.wordHere(); row != nil {
		switch row.value.kana {
		case asLexicon:
			return false
		case asNumber:
			r.forced = true
		default:
			return r.setPhrase(row)
		}
	}
	if !cjk.IsDigit(r.byteAt(r.pos)) {
		return r.approximate() || r.quantity()
	}
	return r.average() || r.telephone() || r.joined() || r.applause() || r.code() || r.englishOrdinal() ||
		r.approximate() || r.quantity()
}

// reader is the state of one call of [Read]. Offsets are bytes of text.
type reader struct {
	*tables
	u    *speech.Utterance
	in   []speech.Word
	text string // u.Text, up to the end of in
	pos  int    // where the next word starts

	last    *numeral      // the numeral said last, or &noNumeral
	counter *counter      // the counter said last
	border  speech.Border // if set, the border of the next word
	forced  bool          // the text is a number, whatever the lexicon makes of it
}

// mark is a state that the reader can go back to.
type mark struct {
	pos, words, morae int
	last              *numeral
	counter           *counter
}

func (r *reader) mark() mark { return mark{r.pos, len(r.u.Words), len(r.u.Morae), r.last, r.counter} }

// reset takes back what was said since m. It returns false, for a rule that fails.
func (r *reader) reset(m mark) bool {
	r.pos, r.u.Words, r.u.Morae = m.pos, r.u.Words[:m.words], r.u.Morae[:m.morae]
	r.last, r.counter, r.border = m.last, m.counter, speech.BorderAuto
	return false
}

// runeAt returns the character at p and its size, or zeros at the end.
func (r *reader) runeAt(p int) (rune, int) {
	if p >= len(r.text) {
		return 0, 0
	}
	return utf8.DecodeRuneInString(r.text[p:])
}

func (r *reader) byteAt(p int) rune {
	if p < 0 || p >= len(r.text) {
		return 0
	}
	return rune(r.text[p])
}

func (r *reader) runeBefore(p int) rune {
	c, _ := utf8.DecodeLastRuneInString(r.text[:p])
	return c
}

func (r *reader) has(p int, s string) bool { return strings.HasPrefix(r.text[p:], s) }

// skipSpace returns the offset after the space at p, if there is one.
func (r *reader) skipSpace(p int) int {
	if r.byteAt(p) == ' ' {
		return p + 1
	}
	return p
}

// wordAt returns the segmenter's word that holds the byte at p, or nil.
func (r *reader) wordAt(p int) *speech.Word {
	lo, hi := 0, len(r.in)
	for lo < hi {
		if mid := (lo + hi) / 2; int(r.in[mid].End) <= p {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if lo == len(r.in) {
		return nil
	}
	return &r.in[lo]
}

// splitWord returns the segmenter's word that a cut at p would split, or nil.
func (r *reader) splitWord(p int) *speech.Word {
	if w := r.wordAt(p); w != nil && int(w.Start) < p {
		return w
	}
	return nil
}

// original returns the character, as it was typed, that the one at p came from.
func (r *reader) original(p int) rune {
	if len(r.u.Origin) == 0 {
		c, _ := r.runeAt(p)
		return c
	}
	c, _ := utf8.DecodeRuneInString(r.u.Original[r.u.Origin[p]:])
	return c
}

func isKanji(c rune) bool { return '㐀' <= c && c <= '鿿' }

func isDash(c rune) bool {
	return c == '-' || c == '−' || '‐' <= c && c <= '―'
}

func isNumeral(c rune) bool { return cjk.IsDigit(c) || kanjiDigit(c) >= 0 || kanjiPower(c) > 0 }
