package normalize

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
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
		case r == '《':
			end = e.dropEmphasis(start, end)
		case strings.ContainsRune(iterations, r):
			end = e.iterate(r, start, end)
		case strings.ContainsRune(smallKana, r):
			if e.standsForLarge(r, start, end) {
				e.replaceRune(start, end, r+1)
			}
		default:
			end = e.lengthen(r, start)
		}
	}
}

// dropEmphasis removes dots that are written as ruby, with the bar before their base, so that
// the word stays whole: |走《・》|れ《・》. The bracket is at src[start:end]. It returns where to go on.
func (e *editor) dropEmphasis(start, end int) int {
	const maxBase = 256 // bytes
	rest := strings.TrimLeft(e.src[end:], emphasisDots)
	if len(rest) == len(e.src[end:]) || !strings.HasPrefix(rest, "》") {
		return end
	}
	near := max(e.done, start-maxBase)
	if bar := strings.LastIndexAny(e.src[near:start], "|》\n"); bar >= 0 && e.src[near+bar] == '|' {
		e.drop(near+bar, near+bar+1)
	}
	end = len(e.src) - len(rest) + len("》")
	e.drop(start, end)
	return end
}

// standsForLarge reports whether the small hiragana r is typed for the large one, as in
// ぁりがとぅ and 安っぽぃ: it neither completes the mora before it nor draws that out.
func (e *editor) standsForLarge(r rune, start, end int) bool {
	prev, next := e.before(start, 1), first(e.src[end:])
	if !isKana(prev) && prev != 'ー' {
		return kanji.Is(prev) && r != 'ぁ' && r != 'ぇ' && r != 'ぉ' || !kanji.Is(prev) && isKana(next)
	}
	pair := string([]rune{prev, r})
	if _, size := mora.Next(pair); size == len(pair) {
		return (pair == "とぅ" || pair == "どぅ") && (isKana(e.before(start, 2)) || next == 'し' || next == 'ぞ' || next == 'も') && next != 'ー' && next != 'る' && next != 'ん'
	}
	return r == 'ゎ' || cjk.IsHiragana(prev) && vowel(prev) != vowel(r) && (r == 'ぃ' && vowel(prev) != mora.E || r == 'ぅ' && vowel(prev) != mora.None) &&
		!strings.ContainsRune(smallKana, prev)
}

// iterate writes out the iteration mark r and returns where it ends.
func (e *editor) iterate(r rune, start, end int) int {
	voice := strings.ContainsRune("ゞヾ〲〴", r)
	prev := e.before(start, 1)
	if !isKana(prev) || r >= 'ヽ' && first(e.src[end:]) == '(' { // the arm of a face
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
// completes a word (力メラ, コーヒ一) whose rest is no word without it.
func (e *editor) mistyped(r rune, start, end int) bool {
	prev, next := e.before(start, 1), first(e.src[end:])
	left, right := sameScript('ー', prev), sameScript('ー', next)
	// Beside a kanji it is part of a word of kanji; 一つ is a number.
	if !left && !right || kanji.IsLike(prev) && !startsNoWord(next) ||
		kanji.IsLike(next) && lookalike(next) == 0 || next == 'つ' {
		return false
	}
	if cjk.IsHiragana(r) && (!right || cjk.IsHiragana(prev) && !isKatakana(next) && !isKatakana(first(e.src[end+kanaSize:]))) {
		return false // パリへ, あっかんべー
	}
	var buf [spellingSize]byte
	s := e.spelling(buf[:0], start, end, lookalike(r))
	// Words on both sides clear it, unless the left one has just been mended (デ一夕).
	if s.parted() && !s.mended {
		return false
	}
	// Short words come about by chance: 口マネ, 八ッ橋.
	least := 3
	if !left && !startsNoWord(next) && !cjk.IsHiragana(r) {
		least = 4
	}
	found, _ := s.word()
	return found && len(s.text) >= least*kanaSize
}
