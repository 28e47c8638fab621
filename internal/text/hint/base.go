package hint

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// candidate is kana in brackets, with its surroundings.
type candidate struct {
	before, after string // the text on either side of the brackets
	kana          string
	style         style
	forced        bool // the kana are a reading even if they fit nothing
	spaced        bool // they were written in parts
	known         func(string, []mora.Mora) bool
	steps         int         // the work done so far by fits
	morae         []mora.Mora // scratch space for known
}

// isTrusted reports whether the brackets hold a reading, whatever it is.
func (c *candidate) isTrusted() bool {
	const longestName = 5 // kanji
	if c.style == aside { // 月見里(やまなし)さん
		name := utf8.RuneCountInString(kanjiRun(c.before))
		return cjk.AllHiragana(c.kana) && 0 < name && name <= min(longestName, len(c.kana)/kanji.KanaSize+1) &&
			c.isFollowedBy("honorific") && !slices.Contains(words()["remark"], c.kana)
	}
	return c.style == ruby
}

// isFollowedBy reports whether a word of that kind in hint-words.tsv follows the brackets.
func (c *candidate) isFollowedBy(kind string) bool {
	return slices.ContainsFunc(words()[kind], func(w string) bool { return strings.HasPrefix(c.after, w) })
}

// skipSpace passes over a space before the brackets, if the kana read all the kanji before that: 漢字 [かんじ].
func (c *candidate) skipSpace() {
	before, spaced := strings.CutSuffix(c.before, " ")
	if run := kanjiRun(before); spaced && run != "" && len(c.kana) > kanji.KanaSize && c.fits(run) {
		c.before = before
	}
}

// base returns the end of c.before that the kana are the reading of, or "".
func (c *candidate) base() string {
	if base := c.number(); base != "" {
		return base
	}
	run := kanjiRun(c.before)
	switch {
	case run != "" && c.fits(run):
		if c.forced || !c.startsWord(run) && !c.byChance(run) {
			return run
		}
		return ""
	case run == "" && (c.style < label || !c.forced):
		return cmp.Or(c.latin(), c.gloss())
	case c.readsAsVerb(run):
		return run
	}
	if run != "" && c.fitsWithEnding(run) {
		return run
	}
	if base := c.longer(run); base != "" && (c.forced || !c.byChance(base)) {
		return base
	}
	if base := c.tail(run); base != "" || !c.forced {
		return base
	}
	if base := c.latin(); base != "" {
		return base
	}
	if run == "" && c.style == ruby {
		return suffix(c.before, isAlphanumeric)
	}
	return run
}

// suffix returns the longest end of s whose characters all satisfy f.
func suffix(s string, f func(rune) bool) string { return s[len(strings.TrimRightFunc(s, f)):] }

// kanjiRun returns the kanji that s ends with, and any ヶ between them.
func kanjiRun(s string) string {
	return strings.TrimLeft(suffix(s, func(r rune) bool { return kanji.IsLike(r) || r == 'ヶ' || r == 'ヵ' }), "ヶヵ")
}

// longer returns a base that takes in more than the run of kanji: digits (1人),
// kana (振り仮名, お茶), or the other half of a name.
func (c *candidate) longer(run string) string {
	start := len(c.before) - len(run)
	if digits := suffix(strings.TrimRight(c.before[:start], "ヶヵかカケ"), cjk.IsDigit); digits != "" && run != "" {
		rest := c.before[len(strings.TrimRight(c.before[:start], "ヶヵかカケ")):]
		if n := numeral(digits); n != "" && c.fits(n+rest) {
			return c.before[len(c.before)-len(rest)-len(digits):]
		}
	}
	// A base has no more characters than its reading has kana.
	hasKanji := run != ""
	for n := utf8.RuneCountInString(run); n < min(len(c.kana)/kanji.KanaSize, maxBase); n++ {
		r, size := utf8.DecodeLastRuneInString(c.before[:start])
		start -= size
		hasKanji = hasKanji || kanji.Is(r)
		switch {
		case c.spaced && strings.ContainsRune(separators, r):
			n--
			if next, _ := utf8.DecodeLastRuneInString(c.before[:start]); strings.ContainsRune(separators, next) {
				return ""
			}
		case !cjk.IsKana(r) && !kanji.IsLike(r):
			return ""
		case hasKanji && c.fits(c.before[start:]):
			return c.before[start:]
		}
	}
	return ""
}

// number returns the number in digits, with its counter and prefix, that ends c.before
// and is said as the kana are, or "": 1,500円, 第3章, 3万5000人.
func (c *candidate) number() string {
	const maxTries = 8
	inDigits := func(r rune) bool { return cjk.IsDigit(r) || r == ',' || r == '.' }
	rest, tries, spare := c.before, 0, len(c.kana)/kanji.KanaSize
	for n := 0; n < maxBase && tries < maxTries; n++ {
		r, size := utf8.DecodeLastRuneInString(rest)
		if !inDigits(r) && !kanji.IsLike(r) && !strings.ContainsRune("ヶヵかカケ", r) {
			break
		}
		if r > '0' { // all but a zero and a separator take a kana at least
			if spare--; spare < 0 {
				break
			}
		}
		rest = rest[:len(rest)-size]
		if prev, _ := utf8.DecodeLastRuneInString(strings.TrimRight(rest[max(len(rest)-2, 0):], ",.")); inDigits(r) && (cjk.IsDigit(prev) || !cjk.IsDigit(r)) {
			continue
		}
		if base := c.before[len(rest):]; strings.ContainsFunc(base, cjk.IsDigit) {
			if tries++; c.isKnown(base, c.kana) {
				return base
			}
		}
	}
	return ""
}

// numeral writes a number from 1 to 99 in kanji. It returns "" for other digits.
func numeral(digits string) string {
	name := func(d byte) string {
		return []string{"", "一", "二", "三", "四", "五", "六", "七", "八", "九"}[d-'0']
	}
	switch {
	case len(digits) == 1:
		return name(digits[0])
	case len(digits) > 2 || digits[0] == '0':
		return ""
	}
	return strings.TrimPrefix(name(digits[0]), "一") + "十" + name(digits[1])
}

// tail returns the longest proper end of run that the kana fit: 健太 of 昨日健太.
func (c *candidate) tail(run string) string {
	left := utf8.RuneCountInString(run)
	var prev rune
	for i, r := range run {
		if tail := run[i:]; i > 0 && left <= min(len(c.kana)/kanji.KanaSize+1, maxBase) && kanji.Is(r) && c.fits(tail) {
			// One kanji fits by chance: 先輩「はい」 is speech, and 生命《いのち》 is one word.
			if left == 1 && (!c.forced && (c.isReply() || c.startsWord(tail)) || c.isWord(prev, r)) ||
				!c.forced && c.byChance(tail) {
				return ""
			}
			return tail
		}
		prev = r
		left--
	}
	return ""
}

// byChance reports whether short quoted kana fit several kanji only as odd readings
// strung together: 映画「ええ」, 成果「まさか」. The kanji are then some other word.
func (c *candidate) byChance(base string) bool {
	chars := utf8.RuneCountInString(base)
	if c.style != quote || chars < 2 || len(c.kana)/kanji.KanaSize > chars+1 || c.isKnown(base, c.kana) {
		return false
	}
	last, size := utf8.DecodeLastRuneInString(base)
	prev, _ := utf8.DecodeLastRuneInString(base[:len(base)-size])
	return c.isReply() || chars == 2 && c.isWord(prev, last)
}

// isWord reports whether the dictionary has the two kanji as a word, in any of
// their frequent readings.
func (c *candidate) isWord(a, b rune) bool {
	surface := string([]rune{a, b})
	tails := frequentReadings(b)
	for _, head := range frequentReadings(a) {
		for _, tail := range tails {
			for _, kana := range kanji.Joined(head, tail) {
				if c.isKnown(surface, kana) {
					return true
				}
			}
		}
	}
	return false
}

// frequentReadings returns the first two on and kun readings of r.
func frequentReadings(r rune) []string {
	var list []string
	var seen [kanji.Any]int
	for reading, kind := range kanji.Readings(r) {
		if seen[kind]++; seen[kind] <= 2 && kind != kanji.Name {
			list = append(list, reading)
		}
	}
	return list
}

var words = sync.OnceValue(func() map[string][]string {
	m := map[string][]string{}
	for _, f := range table.Rows(data.HintWords) {
		m[f[0]] = append(m[f[0]], f[1])
	}
	return m
})

// isReply reports whether the kana are something that a speaker says by itself.
func (c *candidate) isReply() bool {
	return c.style == quote && (len(c.kana) == kanji.KanaSize || slices.Contains(words()["reply"], strings.Map(mora.Hiragana, c.kana)))
}

// maxOkurigana bounds the kana that are tried as the ending of a base.
const maxOkurigana = 4

// endings yields the hiragana that follow the brackets: one, two and so on.
func (c *candidate) endings(yield func(string) bool) {
	for i, r := range c.after {
		if mora.Katakana(r) == r || i == maxOkurigana*kanji.KanaSize || !yield(c.after[:i+kanji.KanaSize]) {
			return
		}
	}
}

// fitsWithEnding reports whether the kana read run only as part of a word that goes
// on after the brackets: 美味(おい)しい, 達(たっ)する.
func (c *candidate) fitsWithEnding(run string) bool {
	for ending := range c.endings {
		if c.isKnown(run+ending, c.kana+ending) {
			return true
		}
	}
	if next, size := utf8.DecodeRuneInString(c.after); strings.HasSuffix(strings.Map(mora.Katakana, c.kana), "ッ") && cjk.IsKana(next) {
		whole := *c
		whole.kana += c.after[:size]
		return whole.fits(run + c.after[:size])
	}
	return false
}

// startsWord reports whether one quoted kana is more likely to belong to the kana
// after it (木「き」れい) than to be the reading of base (木「き」の, 食「た」べる).
func (c *candidate) startsWord(base string) bool {
	if c.style != quote || len(c.kana) > kanji.KanaSize {
		return false
	}
	followed := false
	for ending := range c.endings {
		if slices.Contains(words()["follower"], ending) || c.isKnown(base+ending, c.kana+ending) {
			return false
		}
		followed = true
	}
	return followed
}
