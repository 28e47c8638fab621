package hint

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Bounds on the search. A longer base or reading fits nothing.
const (
	maxBase = 24 // characters
	maxKana = 63
	maxWord = 3 // characters of a dictionary word inside a longer base
	// A real reading takes one or two steps for each kanji, and one for each false start.
	stepsPerKana = 3
	spareSteps   = 8
)

// Fits reports whether kana are a possible reading of all of base. known is as for [Find].
func Fits(base, kana string, known func(surface string, reading []mora.Mora) bool) bool {
	c := candidate{kana: kana, style: ruby, known: known}
	return c.fits(base)
}

// fits reports whether the kana are a possible reading of base: a chain of
// readings of single kanji and of dictionary words.
func (c *candidate) fits(base string) bool {
	total := len(c.kana) / kanji.KanaSize
	budget := spareSteps + stepsPerKana*total
	if c.steps > budget || total > maxKana || len(base) > maxBase*utf8.UTFMax || utf8.RuneCountInString(base) > maxBase {
		return false
	}
	if c.isKnown(base, c.kana) {
		return true
	}
	// reach[i] holds the numbers of kana that the first i characters can be read as.
	var reach [maxBase + maxWord + 1]kanji.Lengths
	reach[0] = 1
	i, prev := 0, rune(0)
	for offset, r := range base {
		if r == '々' {
			r = prev
		}
		for used := range reach[i].All() {
			if c.steps++; c.steps > budget {
				return false
			}
			rest := c.kana[used*kanji.KanaSize:]
			switch {
			case strings.ContainsRune(separators, r):
				reach[i+1] |= 1 << used
			case kanji.IsLike(r):
				// A base may itself be the second half of a compound: 3本《ぼん》.
				reach[i+1] |= kanji.Match(r, kanji.Any, rest, i > 0 || c.style != quote) << used
				c.reachWords(reach[i:], base[offset:], used)
			case kanji.Spells(r, rest):
				reach[i+1] |= 2 << used
			}
		}
		i, prev = i+1, r
	}
	return reach[i]>>total&1 != 0
}

// reachWords marks in reach the ends of the dictionary words that start text and
// the kana after the first used ones.
func (c *candidate) reachWords(reach []kanji.Lengths, text string, used int) {
	rest := c.kana[used*kanji.KanaSize:]
	chars := 0
	for i, r := range text {
		if chars++; chars > maxWord || !kanji.IsLike(r) {
			return
		}
		// Words that are read as a whole (今日, 大和) are short.
		for n := 2; chars > 1 && n <= min(2*chars+1, len(rest)/kanji.KanaSize); n++ {
			if reach[chars]>>(used+n)&1 == 0 && c.isKnown(text[:i+utf8.RuneLen(r)], rest[:n*kanji.KanaSize]) {
				reach[chars] |= 1 << (used + n)
			}
		}
	}
}

// isKnown reports whether the dictionary has surface with the reading kana.
func (c *candidate) isKnown(surface, kana string) bool {
	if c.known == nil {
		return false
	}
	c.morae, _ = mora.Append(c.morae[:0], kana)
	if c.known(surface, c.morae) {
		return true
	}
	modern := strings.Map(kanji.Modern, surface)
	return modern != surface && c.known(modern, c.morae)
}
