package number

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// count says c, which has the text up to end, after the number a, and changes the
// sounds of both.
func (r *reader) count(a amount, c *counter, end int) {
	r.counter = c
	ordinal := a.value != inexact && r.runeBefore(a.pos) == '第'
	if !ordinal && r.fuse(a, c, end) {
		return
	}
	n, kana := r.last, c.kana
	doubles, ok := c.rule("double", '=')
	if !ok {
		doubles = doubling(kana, c.unit)
	}
	hard := false
	if natives, _ := c.rule("native", '='); !ordinal && a.value > 0 && a.value <= 3 && strings.ContainsRune(natives, n.set) {
		r.pronounce(r.lastWord(), r.link([...]string{1: "ひと", "ふた", "み"}[a.value]))
	} else if other, ok := c.rule(string(n.set), '='); ok {
		accent := r.lastWord().Accent
		r.pronounce(r.lastWord(), other)
		r.lastWord().Accent = min(accent, uint8(r.lastWord().Spoken.Len()))
	} else if strings.ContainsRune(doubles, n.set) {
		r.double()
		hard = true
	} else if r.u.Morae[r.lastWord().Spoken.End-1] == mora.Nasal {
		voiced, ok := c.rule("n", '=')
		switch {
		case n.set == '4':
			hard = c.p4
		case ok:
			kana = voiced
		default:
			hard = !c.unit || c.p4
		}
	}
	if r.byteAt(r.pos) == ' ' && end > r.pos {
		r.skip(r.pos + 1)
	}
	w := r.saySuffix(c, kana, speech.SuffixCounter, end)
	if hard {
		r.harden(w)
	}
}

// doubling returns the set of numerals that end in ッ before kana, by default.
func doubling(kana string, loanword bool) string {
	first, _ := mora.Next(kana)
	return doublingBefore(first, loanword)
}

func doublingBefore(first mora.Mora, loanword bool) string {
	set := ""
	switch first.Consonant() {
	case "k", "ky", "p", "py":
		set = "168十百"
	case "s", "sh", "t", "ch", "ts":
		set = "18十"
	case "h", "hy", "f":
		if !loanword {
			return "168十百"
		}
	}
	if loanword && set != "" {
		return "十"
	}
	return set
}

// harden turns the h that w starts with into p.
func (r *reader) harden(w *speech.Word) {
	kana := r.u.Morae[w.Spelled.Start].String()
	if c, n := utf8.DecodeRuneInString(kana); strings.ContainsRune("ハヒフヘホ", c) {
		var buf [8]byte
		m, _ := mora.Next(string(append(utf8.AppendRune(buf[:0], c+'パ'-'ハ'), kana[n:]...)))
		r.u.Morae[w.Spelled.Start], r.u.Morae[w.Spoken.Start] = m, m
	}
}

// fuse says a number and a counter that make one word, such as ハツカ.
func (r *reader) fuse(a amount, c *counter, end int) bool {
	if !strings.Contains(c.rules, ":") {
		return false
	}
	var buf [8]byte
	name := strconv.AppendInt(buf[:0], int64(a.value), 10)
	if a.value == inexact {
		name = append(buf[:0], r.last.name...)
	}
	kana, whole := c.rule(string(name), ':')
	if a.value == inexact && (!whole || len(r.u.Words) != a.words+1) {
		return false
	}
	keep := a.words
	if !whole {
		var ok bool
		if kana, ok = c.rule(string(append(buf[:0], '*', byte('0'+a.value%10))), ':'); !ok {
			return false
		}
		keep = len(r.u.Words) - 1
	}
	first := r.u.Words[keep]
	end = max(end, r.pos)
	r.u.Words, r.pos, r.border = r.u.Words[:keep], int(first.Start), first.Border
	if keep > a.words {
		r.border = speech.BorderStart
	}
	r.say(kana, kana, speech.NounAdverbial, end)
	return true
}

// saySuffix appends a counter or a tail, with the accent that it gives its phrase.
func (r *reader) saySuffix(c *counter, kana string, pos speech.POS, end int) *speech.Word {
	r.border = speech.BorderJoin
	w := r.say(c.name, kana, pos, end)
	applies := func(name string) bool {
		set, ok := c.rule(name, '=')
		return ok && (set == "" || strings.ContainsRune(set, r.last.set))
	}
	switch {
	case applies("flat"), applies("adverb") && r.modifies(end), r.last.set == '数' && w.Accent == 0 && !c.unit:
		w.Accent, w.Chain = 0, speech.ChainFlat
	case applies("first"):
		w.Accent = 1
	case applies("end"):
		w.Accent = uint8(w.Spoken.Len())
	case applies("before") || w.Accent == 0:
		r.fallBefore(w)
	}
	return w
}

// modifies reports whether a quantity that ends at p is used as an adverb: it has
// no particle, or も.
func (r *reader) modifies(p int) bool {
	w := r.wordAt(p)
	return w != nil && (r.has(p, "も") || !w.POS.IsParticle() && w.POS != speech.Auxiliary && !w.POS.IsSuffix())
}

// meetNoun changes the end of a number before a noun that no table lists. A
// suffix or a single kanji is treated as a counter, and any other noun as a loanword.
func (r *reader) meetNoun() {
	w := r.wordAt(r.pos)
	if w == nil || int(w.Start) != r.pos || w.Spoken.Len() == 0 {
		return
	}
	if w.POS != speech.Noun && w.POS != speech.NounVerbal && !w.POS.IsSuffix() {
		return
	}
	c, n := r.runeAt(r.pos)
	if !isKanji(c) && !cjk.IsKatakana(c) || r.fits(r.looseCues, r.pos, r.pos) {
		return
	}
	first := r.u.Morae[w.Spoken.Start]
	short := isKanji(c) && w.Len() == n && soundsChinese(r.u.Spoken(w))
	if strings.ContainsRune(doublingBefore(first, true), '十') &&
		strings.ContainsRune(doublingBefore(first, !short), r.last.set) {
		r.double()
	}
}

// soundsChinese reports whether ms has the shape of a kanji's on reading.
func soundsChinese(ms []mora.Mora) bool {
	return len(ms) == 1 || len(ms) == 2 && strings.Contains("ンーイキクチツ", ms[1].String())
}
