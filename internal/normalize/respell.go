package normalize

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// respell is the second pass.
func (e *editor) respell() {
	for r, start, end := skipPlain(e.src, 0); start < end; r, start, end = skipPlain(e.src, end) {
		switch {
		case !doubtful.has(r):
		case lookalike(r) != 0:
			if e.mistyped(r, start, end) {
				e.replaceRune(start, end, lookalike(r))
			}
		case strings.ContainsRune(iterations, r):
			end = e.iterate(r, start, end)
		default:
			end = e.lengthen(r, start)
		}
	}
}

// iterate writes out the iteration mark r and returns where it ends.
func (e *editor) iterate(r rune, start, end int) int {
	voice := strings.ContainsRune("ゞヾ〲〴", r)
	prev := e.before(start, 1)
	if !isKana(prev) {
		return end
	}
	if r >= 'ゝ' {
		e.replaceRune(start, end, withVoice(prev, voice))
		return end
	}
	// The long marks repeat two kana: いろ〱, しみ〲. 〳〵 is 〱 in two halves.
	if r >= '〳' {
		if first(e.src[end:]) != '〵' {
			return end
		}
		end += len("〵")
	}
	if head := e.before(start, 2); isKana(head) {
		e.replace(start, end, string([]rune{withVoice(head, voice), prev}))
	}
	return end
}

// withVoice returns kana, with a dakuten if voice is set and it can take one.
func withVoice(kana rune, voice bool) rune {
	if voice {
		if c, ok := compose(first(norm.NFD.String(string(kana))), voiced); ok && isKana(first(c)) {
			return first(c)
		}
	}
	return kana
}

// lookalike returns the katakana that r resembles, or 0.
func lookalike(r rune) rune {
	for _, pair := range lookalikes {
		if pair[0] == r {
			return pair[1]
		}
	}
	return 0
}

// mistyped reports whether the look-alike r can only be meant as katakana: it
// stands before a character that starts no word (力ード, 二ュース).
func (e *editor) mistyped(r rune, start, end int) bool {
	next, size := utf8.DecodeRuneInString(e.src[end:])
	if r == '一' || !isKatakana(next) && next != 'ー' {
		return false
	}
	prev := e.before(start, 1)
	if isWordy(prev) && !isKana(prev) && prev != 'ー' {
		return false
	}
	return strings.ContainsRune("ァィゥェォャュョッー", next) && sameScript(next, first(e.src[end+size:]))
}
