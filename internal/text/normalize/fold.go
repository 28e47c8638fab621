package normalize

import (
	"cmp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

const (
	voiced     = '\u3099' // the combining dakuten
	semiVoiced = '\u309A' // the combining handakuten
	joiner     = '\u200D'
	emojiStyle = '\uFE0F'
	keycap     = '\u20E3'
	wideOffset = 'Ａ' - 'A'

	firstHalfWidth, lastHalfWidth = '｡', 'ﾝ'
)

var exceptions = sync.OnceValue(func() map[rune]string {
	m := make(map[rune]string, 256)
	for _, text := range []string{data.Radicals, data.Folds} {
		for _, f := range table.Rows(text) {
			m[first(f[0])] = f[1]
		}
	}
	return m
})

// fullWidth holds the normal forms of the half-width kana, which can fill a whole text.
var fullWidth = sync.OnceValue(func() []rune {
	var half []rune
	for r := firstHalfWidth; r <= lastHalfWidth; r++ {
		half = append(half, r)
	}
	return []rune(norm.NFKC.String(string(half)))
})

// voicedKana maps a kana and a combining mark to their one character.
var voicedKana = sync.OnceValue(func() map[[2]rune]string {
	m := map[[2]rune]string{}
	for r := 'が'; r <= 'ヾ'; r++ {
		if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 {
			m[[2]rune(parts)] = string(r)
		}
	}
	return m
})

// fold is the first pass. It reports whether the second may have work to do.
func (e *editor) fold() (doubt bool) {
	for r, start, end := skipPlain(e.src, 0); start < end; r, start, end = skipPlain(e.src, end) {
		switch {
		case doubtful.has(r):
			doubt = true
		case '！' <= r && r <= '｝':
			e.replaceRune(start, end, r-wideOffset)
			doubt = doubt || doubtful.has(r-wideOffset)
		case r == '　':
			e.replaceRune(start, end, ' ')
		default:
			e.foldRare(r, start, end)
			doubt = true
		}
	}
	return doubt
}

func (e *editor) foldRare(r rune, start, end int) {
	switch {
	case firstHalfWidth <= r && r <= lastHalfWidth:
		e.replaceRune(start, end, fullWidth()[r-firstHalfWidth])
	case r == voiced || r == '゛' || r == 'ﾞ':
		e.voice(start, end, voiced)
	case r == semiVoiced || r == '゜' || r == 'ﾟ':
		e.voice(start, end, semiVoiced)
	case isInvisible(r):
		if !inEmoji(e.before(start, 1), r, first(e.src[end:])) {
			e.drop(start, end)
		}
	case unicode.Is(unicode.Mn, r):
		if c, ok := compose(e.before(start, 1), r); ok {
			e.merge(start, end, c)
		}
	case isEmoji(r) && first(e.src[end:]) == emojiStyle:
	default:
		if text := folded(e.src[start:end]); text != e.src[start:end] {
			e.expand(r, start, end, text)
		}
	}
}

// folded returns the normal form of a character on its own.
func folded(char string) string {
	r := first(char)
	if text, ok := exceptions()[r]; ok {
		return text
	}
	if norm.NFKC.PropertiesString(char).Decomposition() == nil || unicode.Is(unicode.Hangul, r) {
		return char
	}
	text := norm.NFKC.String(char)
	if len(text) > 1 && strings.Contains(text, " ") {
		return char // a spacing accent such as ´, which NFKC would make combining
	}
	if utf8.RuneCountInString(text) == 1 {
		if again, ok := exceptions()[first(text)]; ok {
			return again
		}
		return text
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "⁄", "/"), "∕", "/")
}

// expand writes text for the character r. Where r is a number in one piece (½, ①,
// Ⅱ) or holds a digit (㎡), a space keeps it from melting into its neighbours.
func (e *editor) expand(r rune, start, end int, text string) {
	if r == '⁻' && isSuperscript(first(e.src[end:])) {
		return // the sign of an exponent
	}
	head, tail := rune(text[0]), rune(text[len(text)-1])
	roman := unicode.Is(unicode.Nl, r) && isLatin(head)
	if !roman && (unicode.IsDigit(r) || !strings.ContainsAny(text, "0123456789")) {
		e.replace(start, end, text)
		return
	}
	prev, next := e.before(start, 1), peek(e.src[end:])
	var spaceBefore, spaceAfter bool
	switch {
	case roman:
		spaceBefore, spaceAfter = isLatin(prev), isLatin(next)
	case isSuperscript(r):
		if prev != 'm' || r != '²' && r != '³' {
			return // an exponent or a footnote, not m² or cm³
		}
		spaceAfter = cjk.IsDigit(next)
	case isSubscript(r):
		spaceBefore = cjk.IsDigit(prev) && !isSubscript(lastRune(e.src[:start]))
		spaceAfter = cjk.IsDigit(next) && !isSubscript(first(e.src[end:]))
	default:
		// ①本 is an item of a list, not 1本; ½個 is an amount.
		item := cjk.IsDigit(head) && cjk.IsDigit(tail) && !strings.Contains(text, "/")
		spaceBefore = cjk.IsDigit(head) && (cjk.IsDigit(prev) || inNumber(prev) && cjk.IsDigit(e.before(start, 2)))
		spaceAfter = cjk.IsDigit(next) && (cjk.IsDigit(tail) || inNumber(tail)) ||
			item && (isWordy(next) && !cjk.IsHiragana(next) || inNumber(next) && digitFollows(e.src[end:]))
	}
	if spaceBefore {
		e.replaceRune(start, start, ' ')
	}
	if spaceAfter {
		text += " "
	}
	e.replace(start, end, text)
}

// inNumber reports whether r can join two runs of digits into one number.
func inNumber(r rune) bool { return strings.ContainsRune(".,:/", r) }

// digitFollows reports whether the second character of s is a digit.
func digitFollows(s string) bool {
	_, size := utf8.DecodeRuneInString(s)
	return cjk.IsDigit(peek(s[size:]))
}

// peek returns the start of the normal form of the first visible character of s.
func peek(s string) rune {
	for i, r := range s {
		if !isInvisible(r) {
			_, size := utf8.DecodeRuneInString(s[i:])
			return first(folded(s[i : i+size]))
		}
	}
	return 0
}

func lastRune(s string) rune {
	r, _ := utf8.DecodeLastRuneInString(s)
	return r
}

func isSuperscript(r rune) bool {
	return r == '¹' || r == '²' || r == '³' || '⁰' <= r && r <= '⁹'
}
func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

// voice joins a dakuten or handakuten to the kana before it. On a kana that has
// no such form (あ゛) the mark is emphasis, and is dropped.
func (e *editor) voice(start, end int, mark rune) {
	prev := e.before(start, 1)
	c, ok := compose(prev, mark)
	if !ok && mark == semiVoiced && strings.ContainsRune("かきくけこカキクケコ", prev) {
		c, ok = compose(prev, voiced) // か゚ is the nasal が
	}
	switch {
	case ok:
		e.merge(start, end, cmp.Or(exceptions()[first(c)], c))
	case isKana(prev) || prev == 'ー':
		e.drop(start, end)
	case first(e.src[start:]) >= 'ﾞ':
		e.replaceRune(start, end, mark-voiced+'゛')
	}
}

// compose returns the one character for base and a combining mark, if any.
func compose(base, mark rune) (string, bool) {
	if mark == voiced || mark == semiVoiced {
		c, ok := voicedKana()[[2]rune{base, mark}]
		return c, ok
	}
	c := norm.NFC.String(string([]rune{base, mark}))
	return c, utf8.RuneCountInString(c) == 1
}

// isInvisible reports whether r only guides the display of other characters.
func isInvisible(r rune) bool {
	return r == '\u00AD' || r == '\u034F' || r == '\u061C' || r == '\u180E' || r == '\uFEFF' ||
		'\u200B' <= r && r <= '\u200F' || '\u202A' <= r && r <= '\u202E' || '\u2060' <= r && r <= '\u206F' ||
		'\uFE00' <= r && r <= '\uFE0F' || '\U000E0100' <= r && r <= '\U000E01EF'
}

// inEmoji reports whether the invisible r is part of an emoji sequence.
func inEmoji(prev, r, next rune) bool {
	switch r {
	case emojiStyle:
		return isEmoji(prev) || next == keycap
	case joiner:
		return (isEmoji(prev) || prev == emojiStyle) && isEmoji(next)
	}
	return false
}

// isEmoji reports whether r is in one of the blocks that hold emoji.
func isEmoji(r rune) bool {
	return 0x1F000 <= r && r <= 0x1FAFF || 0x2190 <= r && r <= 0x2BFF && unicode.IsSymbol(r) ||
		strings.ContainsRune("©®‼⁉™ℹ〰〽㊗㊙", r)
}
