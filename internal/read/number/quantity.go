package number

import (
	"slices"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// wordHere returns the row of words.tsv for the text at the reader's place, or nil.
func (r *reader) wordHere() *indexRow[entry] {
	return r.words.find(r.text[r.pos:], func(row *indexRow[entry]) bool {
		end := r.pos + len(row.text)
		if last, next := r.byteAt(end-1), r.byteAt(end); (cjk.IsLetter(last) || cjk.IsDigit(last)) && (cjk.IsLetter(next) || cjk.IsDigit(next)) {
			return false
		}
		switch w := r.splitWord(end); {
		case row.value.kana == asLexicon:
			if int(r.in[0].End) < end { // the lexicon does not have it here
				return false
			}
		case w == &r.in[0], w != nil && row.value.kana != asNumber:
			return false
		}
		return r.fits(row.value.cues, r.pos, end)
	})
}

// setPhrase says a row of words.tsv, unless the lexicon has the same word with the
// same reading, and so a better part of speech.
func (r *reader) setPhrase(row *indexRow[entry]) bool {
	start, listed := r.mark(), &r.in[0]
	w := r.say(row.text, row.value.kana, speech.Noun, r.pos+len(row.text))
	if w.Span == listed.Span && slices.Equal(r.u.Spoken(w), r.u.Spoken(listed)) {
		return r.reset(start)
	}
	return true
}

// quantity reads a number, its counter, and what hangs on that.
func (r *reader) quantity() bool {
	a, ok := r.amount(len(r.text))
	if !ok {
		return false
	}
	c, end := r.counterAfter(a)
	if w := r.splitWord(r.pos); c == nil && w != nil && int(w.Start) > a.pos && w.POS != speech.Numeral {
		// The last numerals belong to another word: 5千葉.
		r.reset(a.mark)
		if a, ok = r.amount(int(w.Start)); !ok {
			return false
		}
	}
	if !r.forced && !r.isNumber(a, c, end) {
		return r.reset(a.mark)
	}
	switch {
	case c == nil && a.spelledOut && !r.has(r.pos-len("〇"), "〇"):
		end = r.pos
		r.reset(a.mark)
		r.sayDigits(a.pos, end, a.pos)
	case c == nil:
		r.borrowCounter(a)
		if !r.power() && (!r.has(r.pos, "/μ") || !r.per()) {
			r.meetNoun()
		}
	default:
		if c.room && a.value > 100 && a.value < 1000 && a.value/10%10 == 0 && a.value%10 != 0 {
			r.sayRoom(a)
		}
		r.count(a, c, end)
		r.weekday()
		r.hundredths()
		r.sayTails()
	}
	return true
}

// borrowCounter says, after the first number of a range, the counter that is
// written after the second alone, where the first cannot do without it.
func (r *reader) borrowCounter(a amount) {
	mark, n := r.runeAt(r.pos)
	second := r.fieldAt(r.pos + n)
	if mark != '〜' && mark != '~' || a.value < 1 || second.value <= a.value {
		return
	}
	pos := r.pos
	r.pos = second.end
	c, _ := r.counterAfter(a)
	r.pos = pos
	if c != nil && a.value <= c.repeat {
		r.count(a, c, pos)
	}
}

// isNumber decides between the lexicon's word and the number a, which has just
// been said, with the counter c that ends at end.
func (r *reader) isNumber(a amount, c *counter, end int) bool {
	w := &r.in[0]
	if int(w.Start) != a.pos {
		return true // after a sign
	}
	first, size := r.runeAt(a.pos)
	alone := r.pos == a.pos+size
	if alone && (first == '参' || first == '伍' || first == '拾') {
		return c != nil && c.name == "円"
	}
	if c == nil && alone && kanjiDigit(first) >= digitWhat {
		return false
	}
	if c != nil && alone && first == '何' && (!c.which || r.fits(r.countCues, a.pos, end)) && int(w.End) <= end && r.endsCounter(end) {
		return true // 何通, where the lexicon may have ナニ or a name
	}
	switch wordEnd := int(w.End); {
	case wordEnd < r.pos:
		return true
	case wordEnd > r.pos && c == nil:
		return w.POS == speech.Numeral
	case wordEnd > r.pos:
		return wordEnd < end || !a.kanji || r.runeBefore(a.pos) == '第' || c.strong && !r.isName(w)
	case w.POS == speech.Numeral:
		return true
	case c != nil:
		return !r.isName(w) && (c.strong || kanjiDigit(first) < digitWhat || first == '何' && c.unit)
	}
	return !a.kanji || !alone && !a.spelledOut && !w.POS.IsSuffix() && !r.isName(w)
}

// endsCounter reports whether the word that ends at p is no verb: the 着 of 何着ある, but not of 何着てる.
func (r *reader) endsCounter(p int) bool {
	next := r.wordAt(p)
	return !r.wordAt(p-1).POS.IsVerb() || r.endsNoun(p) || next.POS == speech.Verb
}

// isName reports whether w is a proper noun and its neighbours bear that out.
func (r *reader) isName(w *speech.Word) bool {
	if !w.POS.IsProper() {
		return false
	}
	for i := len(r.u.Words) - 1; i >= 0; i-- {
		if before := &r.u.Words[i]; before.Start < w.Start {
			if before.POS == speech.ProperSurname || before.POS == speech.SuffixPlace {
				return true
			}
			break
		}
	}
	return r.fits(r.nameCues, int(w.Start), int(w.End))
}

// sayRoom says a number such as 308 again, as サンマルハチ.
func (r *reader) sayRoom(a amount) {
	end := r.pos
	r.reset(a.mark)
	r.sayCodeDigit(a.value/100, end)
	r.border = speech.BorderJoin
	r.sayLink("〇", speech.Numeral, end).Chain = speech.ChainFlat
	r.border = speech.BorderStart
	r.sayNumeral(&r.numerals[0][a.value%10], end)
}

// approximate reads two neighbouring digits that mean "about": 二、三日, 四五人, 2,3個.
func (r *reader) approximate() bool {
	low, lowEnd := r.digitAt(r.pos)
	p := lowEnd
	if c, n := r.runeAt(p); c == '、' || c == ',' || c == '・' && !cjk.IsDigit(r.byteAt(r.pos)) {
		p += n
	} else if cjk.IsDigit(r.byteAt(r.pos)) {
		return false
	}
	high, highEnd := r.digitAt(p)
	if low < 1 || high != low+1 || r.digitsEnd(p) != highEnd || r.pointAt(lowEnd) > lowEnd ||
		r.fits("#、_ #,_", r.pos, highEnd) || r.fits(r.yearCues, r.pos, highEnd) {
		return false
	}
	start := r.mark()
	w := r.sayNumeral(&r.numerals[0][low], lowEnd)
	if other, ok := r.counterNamed("月").rule(string(r.last.set), '='); ok {
		r.pronounce(w, other) // シゴニン, シチハチニン: the readings that the months keep
	}
	r.skip(p)
	r.border = speech.BorderJoin
	a, _ := r.amount(len(r.text))
	c, end := r.counterAfter(a)
	if c == nil && r.pos == highEnd || c != nil && c.max > 0 && c.name != "日" {
		return r.reset(start)
	}
	if c != nil {
		if a.value != 4 {
			a.value = inexact // ニサンニチ, but サンヨッカ
		}
		r.count(a, c, end)
		r.sayTails()
	}
	return true
}

// prefixed reads 第一章 and 丸一日 where the lexicon has cut them after the numeral.
func (r *reader) prefixed() bool {
	row := r.prefixes.find(r.text[r.pos:], nil)
	start, wordEnd := r.mark(), int(r.in[0].End)
	if wordEnd == r.pos+len(row.text) {
		return false
	}
	r.say(row.text, row.value.kana, speech.PrefixNumeral, r.pos+len(row.text))
	if c, _ := r.runeAt(r.pos); !isNumeral(c) {
		return r.reset(start)
	}
	if !r.quantity() || r.pos <= wordEnd || row.text != "第" && (r.counter == nil || !r.counter.strong) {
		return r.reset(start)
	}
	return true
}

// price reads an amount after a currency sign.
func (r *reader) price() bool {
	row := r.counters.find(r.text[r.pos:], nil)
	if row == nil || !row.value.prefix {
		return false
	}
	start, p := r.mark(), r.skipSpace(r.pos+len(row.text))
	if !cjk.IsDigit(r.byteAt(p)) {
		return false
	}
	r.skip(p)
	a, ok := r.amount(len(r.text))
	if !ok {
		return r.reset(start)
	}
	end := r.pos
	if c, cEnd := r.counterAfter(a); c != nil && c.kana == row.value.kana {
		end = cEnd // ¥500円
	}
	r.count(a, row.value, end)
	r.sayTails()
	return true
}
