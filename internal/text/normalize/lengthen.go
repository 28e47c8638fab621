package normalize

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// maxRun bounds how many kana on each side of a mark are looked at.
const maxRun = 12

// gap describes the surroundings of a dash or tilde that follows kana.
type gap struct {
	prev, next  rune   // the characters on either side; 0 at the end of the text
	left, right int    // the length of the run of one kind of kana on either side
	lead        rune   // the character before the left run
	parted      bool   // the katakana on either side are words by themselves
	rest        string // the text from next on
}

// lengthen writes ー for the run of the dash or tilde r at start, if it lengthens
// a vowel, and returns where the run ends.
func (e *editor) lengthen(r rune, start int) int {
	mark := string(r)
	g := gap{prev: e.before(start, 1), rest: strings.TrimLeft(e.src[start:], mark)}
	end := len(e.src) - len(g.rest)
	if !isKana(g.prev) && g.prev != 'ー' || strings.ContainsRune("をっッヶヵ", g.prev) {
		return end
	}
	g.next = first(g.rest)
	for c := range e.backward(start) {
		if g.left == maxRun || !sameScript(g.prev, c) {
			g.lead = c
			break
		}
		g.left++
	}
	for _, c := range g.rest {
		if g.right == maxRun || !sameScript(g.next, c) {
			break
		}
		g.right++
	}
	long := e.lengthens(&g, r, start, end)
	for i := start; long && i < end; i += len(mark) {
		e.replaceRune(i, i+len(mark), 'ー')
	}
	return end
}

// lengthens decides a gap by the list of words where it can, and else by its shape.
func (e *editor) lengthens(g *gap, mark rune, start, end int) bool {
	tilde := strings.ContainsRune(tildes, mark)
	if g.next == emojiStyle || !tilde && end-start > utf8.RuneLen(mark) || g.kanaRange() {
		return false
	}
	if !cjk.IsHiragana(g.prev) {
		var buf [spellingSize]byte
		s := e.spelling(buf[:0], start, end, 'ー')
		g.parted = s.parted()
		found, inside := s.word()
		alphanumeric := cjk.IsDigit(g.next) || isLatin(g.next)
		switch {
		case inside:
			return true
		case tilde && cjk.IsDigit(g.lead): // 5キロ〜
			return false
		case found && !g.parted, s.mended && !alphanumeric && vowel(g.prev) != mora.None:
			return true
		case g.left > 2 && !isKatakana(g.next) && !alphanumeric && isListed(s.text[:s.at+kanaSize]):
			return true // the word is written both ways: コンピュータ―会社
		}
	}
	if tilde {
		return g.tildeLengthens()
	}
	return g.dashLengthens(strings.ContainsRune(hyphens, mark))
}

// sameScript reports whether r continues a run of kana that holds a.
func sameScript(a, r rune) bool {
	if cjk.IsHiragana(a) {
		return cjk.IsHiragana(r) || r == 'ー'
	}
	return (isKatakana(a) || a == 'ー') && (isKatakana(r) || r == 'ー')
}

// tildeLengthens tells すご〜い from a range.
func (g *gap) tildeLengthens() bool {
	switch {
	case cjk.IsDigit(g.lead) && g.left == 1: // 3つ〜
		return false
	case !isWordy(g.next):
		return true
	case cjk.IsHiragana(g.next): // but きのう〜きょうまで
		return g.left < 2 || !strings.Contains(g.rest[:g.right*len("あ")], "まで")
	case cjk.IsHiragana(g.prev): // ね〜今日, but 半ば〜下旬
		return !cjk.IsDigit(g.next) && (g.left == 1 && !isWordy(g.lead) || drawnOut(g.prev))
	case isKatakana(g.next): // ラ〜メン, but パリ〜ロンドン
		return g.left == 1 || g.right == 1 || startsNoWord(g.next) || !g.parted && (g.left < 3 || g.right < 3)
	}
	return false
}

// kanaRange reports whether the mark stands between two kana that are named as
// letters: あ〜ん, ア〜エ, か〜さ行.
func (g *gap) kanaRange() bool {
	if !isKana(g.next) || cjk.IsHiragana(g.prev) != cjk.IsHiragana(g.next) {
		return false
	}
	after := g.rest[len("あ"):]
	if strings.HasPrefix(after, "行") || strings.HasPrefix(after, "段") {
		return vowel(g.prev) == vowel(g.next) || mora.Katakana(g.prev) == 'ア'
	}
	particle := strings.HasPrefix(after, "まで") || strings.HasPrefix(after, "の") || strings.HasPrefix(after, "から")
	if g.right > 1 && !particle || g.left > 1 && !particle {
		return false
	}
	from, to := mora.Katakana(g.prev), mora.Katakana(g.next)
	return from == 'ア' && strings.ContainsRune("ウエオカコワン", to) ||
		from == 'イ' && strings.ContainsRune("ハニホヘト", g.next) ||
		vowel(from) == mora.A && vowel(to) == mora.O && consonant(from) == consonant(to)
}

// dashLengthens tells ラ―メン from a dash or hyphen that is meant as one.
func (g *gap) dashLengthens(hyphen bool) bool {
	switch {
	case vowel(g.prev) == mora.None:
		return false
	case cjk.IsHiragana(g.prev): // すご―い, but それは―つまり
		return cjk.IsHiragana(g.next) && (g.right == 1 || g.left == 1 && !isWordy(g.lead) || strings.ContainsRune("んっ", g.next)) ||
			!hyphen && (strings.ContainsRune("!?♪", g.next) || !isWordy(g.next) && (g.left == 1 && !isWordy(g.lead) || drawnOut(g.prev)))
	case isKatakana(g.next): // but ロンドン―ニューヨーク
		return !g.parted && (!hyphen || g.left < 3 || g.right < 3) || startsNoWord(g.next)
	case cjk.IsHiragana(g.next): // but これはカメラ―そう聞いた
		return !g.parted || strings.ContainsRune("はがをにへとのもでや", g.next)
	}
	return !hyphen && !g.parted && !cjk.IsDigit(g.next) && !isLatin(g.next) && !unicode.In(g.next, unicode.Zs, unicode.Ps)
}

// drawnOut reports whether r ends a phrase in a way that speakers often lengthen.
func drawnOut(r rune) bool {
	return strings.ContainsRune("よねなさわぞぜぁぃぅぇぉゃゅょ", r)
}

// startsNoWord reports whether r is a kana that only continues a word.
func startsNoWord(r rune) bool { return strings.ContainsRune("ァィゥェォャュョッンー", r) }

func vowel(kana rune) mora.Vowel {
	m, _ := mora.Next(string(kana))
	return m.Vowel()
}

func consonant(kana rune) string {
	m, _ := mora.Next(string(kana))
	return m.Consonant()
}
