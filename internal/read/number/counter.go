package number

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// counter is a row of counters.tsv, units.tsv or tails.tsv, which explain the fields.
type counter struct {
	name, kana string
	cues       cues
	// rules is kept as text for the few that most counters lack; see rule.
	rules       string
	max, repeat int
	unit        bool // a loanword, which resists sound changes

	strong, firm, open, room, prefix, apart, p4, which bool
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
		case "which":
			c.which = true
		case "max":
			c.max = mustAtoi(value)
		case "repeat":
			c.repeat = mustAtoi(value)
		case "double", "n", "native", "flat", "adverb", "before", "first", "end":
		default:
			if !cjk.IsDigit(rune(name[0])) && !strings.Contains(name, ":") {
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

// counterNamed returns the counter that a spelling means with no text around it.
func (r *reader) counterNamed(name string) *counter {
	return r.counters.find(name, func(row *indexRow[*counter]) bool { return row.value.cues.fit("", "") }).value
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
		if p > r.pos && !c.unit && end < len(r.text) && !r.fits("_。 _、 _␣ _です _ほど _目 _あ", p, end) && EndsLabel(r.text[:r.pos]) {
			return false // 手順1 本を開く, but 問題 3 問
		}
		if cjk.IsLetter(r.byteAt(p)) {
			// H2O has no unit, nor is the A of "3 A" one.
			before := r.runeBefore(a.pos)
			if cjk.IsLetter(before) && before != 'x' && len(row.text) == 1 || p > r.pos && len(row.text) == 1 && row.text[0] < 'a' && !strings.Contains("LVW", row.text) {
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
	if last, next := r.byteAt(end-1), r.byteAt(end); cjk.IsLetter(last) || cjk.IsDigit(last) {
		// The 80 of 1m80cm may follow a unit, and so may the x of 2mx3m.
		return !cjk.IsLetter(next) && (!cjk.IsDigit(next) || cjk.IsLetter(last) && r.byteAt(start) >= 'a') ||
			next == 'x' && cjk.IsDigit(r.byteAt(end+1))
	}
	w := r.splitWord(end)
	if w == nil {
		return true
	}
	if int(w.Start) < start && !r.forced && w == &r.in[0] {
		return false // 一人称 and 三日月 are the lexicon's
	}
	if cjk.IsKatakana(r.runeBefore(end)) {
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
	if r.byteAt(r.pos) != '/' {
		return false
	}
	link := "毎"
	if first, _ := r.runeAt(p); !cjk.IsLetter(first) && first != 'μ' {
		link = "/" // 円/人
	}
	row := r.counters.find(r.text[p:], func(row *indexRow[*counter]) bool {
		end := p + len(row.text)
		return row.value.cues == "" && link == "/" && r.splitWord(end) == nil || link != "/" && r.endsWord(row.value, p, end)
	})
	if row == nil {
		return false
	}
	r.border = speech.BorderStart
	r.sayLink(link, speech.PrefixNoun, p)
	r.saySuffix(row.value, row.value.kana, speech.SuffixCounter, p+len(row.text))
	return true
}
