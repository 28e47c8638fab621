package number

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/mora"
	"github.com/jpserve/jpserve/internal/speech"
)

// counter is a row of counters.tsv, units.tsv or tails.tsv, which explain the fields.
type counter struct {
	name, kana string
	cues       cues
	// rules is kept as text for the few that most counters lack; see rule.
	rules       string
	max, repeat int
	unit        bool // a loanword, which resists sound changes

	strong, firm, open, room, prefix, apart, p4 bool
}

func parseCounter(f []string, unit bool) *counter {
	c := &counter{kana: f[1], rules: column(f, 2), cues: cues(column(f, 3)), unit: unit}
	c.name, _, _ = strings.Cut(f[0], " ")
	for rule := range strings.FieldsSeq(c.rules) {
		switch name, value, _ := strings.Cut(rule, "="); name {
		case "strong":
			c.strong = true
		case "firm":
			c.firm = true
		case "open":
			c.open = true
		case "room":
			c.room = true
		case "prefix":
			c.prefix = true
		case "apart":
			c.apart = true
		case "p4":
			c.p4 = true
		case "max":
			c.max = mustAtoi(value)
		case "repeat":
			c.repeat = mustAtoi(value)
		case "double", "n", "native", "flat", "adverb", "before", "first", "end":
		default:
			if !isDigit(rune(name[0])) && !strings.Contains(name, ":") {
				panic(fmt.Sprintf("number: table: %s has the unknown rule %q", c.name, rule))
			}
		}
	}
	return c
}

// rule returns what follows name and sep in one of the counter's rules.
func (c *counter) rule(name string, sep byte) (value string, ok bool) {
	for rule := range strings.SplitSeq(c.rules, " ") {
		if rest, ok := strings.CutPrefix(rule, name); ok && (rest == "" || rest[0] == sep) {
			return rest[min(1, len(rest)):], true
		}
	}
	return "", false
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

// counterNamed returns the counter that a spelling means when there are no cues.
func (r *reader) counterNamed(name string) *counter {
	return r.counters.find(name, func(row *indexRow[*counter]) bool { return row.value.cues == "" }).value
}

// counterAfter returns the counter that follows a and its end, or nil.
func (r *reader) counterAfter(a amount) (c *counter, end int) {
	p := r.skipSpace(r.pos)
	if p > r.pos && !unicode.IsDigit(r.original(a.pos)) {
		return nil, r.pos // ③本 is an item of a list, which normalising marked with a space
	}
	row := r.counters.find(r.text[p:], func(row *indexRow[*counter]) bool {
		c, end := row.value, p+len(row.text)
		if c.max > 0 && (a.value < 1 || a.value > c.max) || !r.fits(c.cues, a.pos, end) {
			return false
		}
		if isLetter(r.byteAt(p)) {
			// H2O has no unit, nor is the A of "3 A" one.
			before := r.runeBefore(a.pos)
			if isLetter(before) && before != 'x' && len(row.text) == 1 || p > r.pos && len(row.text) == 1 && row.text[0] < 'a' && !strings.Contains("LVW", row.text) {
				return false
			}
		}
		return r.endsWord(c, p, end)
	})
	if row == nil {
		return nil, r.pos
	}
	return row.value, p + len(row.text)
}

// endsWord reports whether c, in text[start:end], is a word and not the front of a longer one.
func (r *reader) endsWord(c *counter, start, end int) bool {
	if last, next := r.byteAt(end-1), r.byteAt(end); isLetter(last) || isDigit(last) {
		// The 80 of 1m80cm may follow a unit, and so may the x of 2mx3m.
		return !isLetter(next) && (!isDigit(next) || isLetter(last) && r.byteAt(start) >= 'a') ||
			next == 'x' && isDigit(r.byteAt(end+1))
	}
	w := r.splitWord(end)
	if w == nil {
		return true
	}
	if int(w.Start) < start && !r.forced && w == &r.in[0] {
		return false // 一人称 and 三日月 are the lexicon's
	}
	if isKatakana(r.runeBefore(end)) {
		return w.Source != speech.FromLexicon && end-start > 2*len("ア")-1
	}
	if c.firm || r.forced || int(w.Start) < start {
		return true
	}
	if next, _ := r.runeAt(end); isNumeral(next) && kanjiDigit(next) < digitWhat {
		return true // 三人|一組, not 三|人一|組
	}
	tail, _ := r.tailAt(end)
	return tail != nil
}

// tailAt returns the suffix at p and its end, or nil.
func (r *reader) tailAt(p int) (tail *counter, end int) {
	row := r.tails.find(r.text[p:], func(row *indexRow[*counter]) bool {
		end := p + len(row.text)
		if w := r.wordAt(p); int(w.Start) == p && (w.POS.IsVerb() && !r.endsNoun(end) || w.POS.IsAdjective()) {
			return false
		}
		return r.splitWord(end) == nil && r.fits(row.value.cues, p, end)
	})
	if row == nil {
		return nil, p
	}
	return row.value, p + len(row.text)
}

// endsNoun reports whether the word that ends at p can be a noun, by what follows.
func (r *reader) endsNoun(p int) bool {
	w := r.wordAt(p)
	return w == nil || w.POS != speech.ParticleConjunctive && !w.POS.IsVerb() &&
		(w.POS != speech.Auxiliary || r.has(p, "だ") || r.has(p, "で"))
}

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

// sayTails says the suffixes after a counter: 3日間分, 5mg/dL.
func (r *reader) sayTails() {
	const most = 3
	for range most {
		switch tail, end := r.tailAt(r.pos); {
		case tail != nil && tail.apart:
			r.sayPhrase(tail.name, tail.kana, end)
			return
		case tail != nil:
			r.saySuffix(tail, tail.kana, speech.Suffix, end)
		case !r.per():
			return
		}
	}
}

// per says the divisor of a compound unit.
func (r *reader) per() bool {
	p := r.pos + 1
	if r.byteAt(r.pos) != '/' || !isLetter(r.byteAt(p)) {
		return false
	}
	row := r.counters.find(r.text[p:], func(row *indexRow[*counter]) bool {
		return r.endsWord(row.value, p, p+len(row.text))
	})
	if row == nil {
		return false
	}
	r.border = speech.BorderStart
	r.sayLink("毎", speech.PrefixNoun, p)
	r.saySuffix(row.value, row.value.kana, speech.SuffixCounter, p+len(row.text))
	return true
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
	if !isKanji(c) && !isKatakana(c) || r.fits(r.looseCues, r.pos, r.pos) {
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
