package symbol

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// place is a kind of context in which a symbol is spoken. Most symbols are also
// used to draw faces and rules, where they are not.
type place uint8

const (
	always    place = iota
	beside          // next to a word, or quoted: 「%」
	single          // the same, and not doubled
	letter          // the same, and not in a Greek word
	prefix          // before a word
	between         // between two words
	formula         // between digits or lone letters
	equation        // the same, with an = in the sum
	digits          // between digits
	unit            // after a digit
	numbered        // before a digit
	tag             // before a word and not after one
	blank           // in place of a word: ○○さん, ×をつける
	extension       // before the end of a file or host name: .pdf
	inName          // between katakana: ジャン=ポール
	inRange         // between two words of a kind: 月曜〜金曜
	inAside         // around an aside, as newspapers write: 山田さん=横浜市=が
	inRoute         // between two places: 東京→大阪
	remark          // anywhere, as a remark of its own: (笑)
)

var placeNames = []string{
	"always", "beside", "single", "letter", "prefix", "between", "formula", "equation",
	"digits", "unit", "numbered", "tag", "blank", "extension", "name", "range", "aside", "route", "remark",
}

func parsePlace(s string) (place, bool) {
	i := slices.Index(placeNames, s)
	return place(max(i, 0)), i >= 0
}

// grammar returns how a symbol that is spoken in p takes part in accent phrases.
func (p place) grammar() (speech.POS, speech.Chain, speech.Border) {
	switch p {
	case inRange, inRoute:
		return speech.ParticleCase, 0, speech.BorderJoin
	case remark:
		return speech.Interjection, 0, speech.BorderPause
	case between, formula, equation, digits, single, tag: // a phrase of its own
		return speech.Conjunction, 0, speech.BorderStart
	}
	return speech.Noun, speech.ChainOwn, speech.BorderAuto
}

// site is a symbol with the text on either side.
type site struct {
	u             *speech.Utterance
	in            []speech.Word
	symbol        rune
	before, after string
}

// none is the neighbour of a symbol at an end of the text.
const none = utf8.RuneError

func first(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

func last(s string) rune {
	r, _ := utf8.DecodeLastRuneInString(s)
	return r
}

func isGreek(r rune) bool    { return unicode.Is(unicode.Greek, r) }
func isKatakana(r rune) bool { return 'ァ' <= r && r <= 'ヺ' || r == 'ー' }

// isWord reports whether r is a digit or a letter of Japanese text. Faces borrow other scripts.
func isWord(r rune) bool {
	return cjk.IsDigit(r) || r == 'ー' || unicode.In(r, unicode.Hiragana, unicode.Katakana, unicode.Han, unicode.Latin)
}

func isTerm(r rune) bool { return isWord(r) || isGreek(r) && r != 'ω' || r == '√' || r == '∞' }

func (p place) fits(s site) bool {
	before, after := strings.TrimSuffix(s.before, " "), strings.TrimPrefix(s.after, " ")
	left, right := last(before), first(after)
	switch p {
	case beside:
		return isTerm(left) || isTerm(right) || isEdge(left, "「『“、。") && isEdge(right, "」』”、。") ||
			left == '(' && right == ')' && !isGreek(s.symbol)
	case single:
		return left != s.symbol && right != s.symbol && (beside.fits(s) || left == ')' || right == '(')
	case letter:
		return !s.inGreekWord() && !s.inFace() && (beside.fits(s) || strings.ContainsRune("=-+/", left) || strings.ContainsRune("=-+/", right))
	case prefix:
		return isTerm(right)
	case between:
		return endsTerm(before) && startsTerm(after)
	case formula:
		return endsOperand(before) && startsOperand(after)
	case equation:
		const reach = 16 // bytes
		return formula.fits(s) && strings.Contains(before[max(0, len(before)-reach):]+after[:min(len(after), reach)], "=")
	case digits:
		return cjk.IsDigit(left) && cjk.IsDigit(right)
	case unit:
		return cjk.IsDigit(left)
	case numbered:
		return cjk.IsDigit(first(s.after))
	case tag:
		return isWord(first(s.after)) && (!isWord(last(s.before)) || last(s.before) >= utf8.RuneSelf) && last(s.before) != s.symbol && !s.standsForWord()
	case blank:
		return s.isBlank()
	case extension:
		n := len(s.after) - len(strings.TrimLeft(s.after, "abcdefghijklmnopqrstuvwxyz"))
		return last(s.before) != '.' && (2 <= n && n <= 4 && first(s.after[n:]) >= utf8.RuneSelf || strings.HasPrefix(s.after, "NET"))
	case inName:
		return isKatakana(last(s.before)) && isKatakana(first(s.after))
	case inRange:
		return s.isRange()
	case inAside:
		return s.isAside()
	case inRoute:
		from, to := s.neighbours()
		return from != nil && isPlace(from.POS) && (to.POS == speech.ProperPlace || to.POS == speech.ProperCountry)
	}
	return true
}

func isEdge(r rune, marks string) bool { return r == none || strings.ContainsRune(marks, r) }

// endsTerm reports whether s ends in a word, perhaps with a bracket or a unit after it.
func endsTerm(s string) bool {
	if r := last(s); strings.ContainsRune(")」』%°", r) {
		s = s[:len(s)-utf8.RuneLen(r)]
	}
	return isTerm(last(s))
}

// startsTerm reports whether s starts with a word, perhaps after a bracket or a sign.
func startsTerm(s string) bool {
	if r := first(s); strings.ContainsRune("(「『-−¥$", r) {
		s = s[utf8.RuneLen(r):]
	}
	return isTerm(first(s))
}

func isVariable(r, beyond rune) bool {
	isLetter := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) || isGreek(r) }
	return isLetter(r) && !isLetter(beyond) && !strings.ContainsRune("<>/", beyond) // not <b>x</b>
}

func endsOperand(s string) bool {
	r, n := utf8.DecodeLastRuneInString(s)
	return cjk.IsDigit(r) && !strings.Contains(s[max(0, len(s)-4):], "<h") || isVariable(r, last(s[:len(s)-n]))
}

func startsOperand(s string) bool {
	r, n := utf8.DecodeRuneInString(s)
	return cjk.IsDigit(r) || isVariable(r, first(s[n:]))
}

// inGreekWord reports whether the symbol is one of three or more Greek letters.
func (s site) inGreekWord() bool {
	left, n := utf8.DecodeLastRuneInString(s.before)
	right, m := utf8.DecodeRuneInString(s.after)
	return isGreek(left) && (isGreek(right) || isGreek(last(s.before[:len(s.before)-n]))) ||
		isGreek(right) && isGreek(first(s.after[m:]))
}

// inFace reports whether the symbol is the mouth of (TωT) or the start of Σ(゚Д゚).
func (s site) inFace() bool {
	left, right := last(s.before), first(s.after)
	return s.symbol == 'Σ' && right == '(' || strings.ContainsRune("ωε", s.symbol) && left == right && left != none && left != ' '
}

// standsForWord reports whether a particle follows the symbol, or it is quoted.
func (s site) standsForWord() bool {
	if last(s.before) == '「' && first(s.after) == '」' {
		return true
	}
	return len(s.in) > 1 && (s.in[1].POS.IsParticle() || s.in[1].POS == speech.Auxiliary || s.u.Surface(&s.in[1]) == "印")
}

// isBlank reports whether the symbol stands for a word or a name that is left
// out, alone or in a short run. A bullet or a rule does not.
func (s site) isBlank() bool {
	const shapes, longest = "○◯×✕△□◎", 4
	const reach = (longest + 1) * utf8.UTFMax
	before, after := s.before[max(0, len(s.before)-reach):], s.after[:min(len(s.after), reach)]
	head, tail := strings.TrimRight(before, shapes), strings.TrimLeft(after, shapes)
	n := 1 + utf8.RuneCountInString(before[len(head):]) + utf8.RuneCountInString(after[:len(after)-len(tail)])
	if n > 1 {
		return n <= longest && strings.ContainsRune(shapes, s.symbol) && (isWord(last(head)) || isWord(first(tail)) || first(tail) == '」')
	}
	return s.standsForWord() || strings.ContainsRune(shapes, s.symbol) && strings.ContainsRune("年月日", first(s.after)) && isWord(last(s.before))
}

// neighbours returns the words on either side, if both are nouns.
func (s site) neighbours() (from, to *speech.Word) {
	if len(s.u.Words) == 0 || len(s.in) < 2 {
		return nil, nil
	}
	from, to = &s.u.Words[len(s.u.Words)-1], &s.in[1]
	if from.Kind != speech.Voiced || !from.POS.IsNoun() || !to.POS.IsNoun() {
		return nil, nil
	}
	return from, to
}

func isPlace(p speech.POS) bool {
	return p == speech.ProperPlace || p == speech.ProperCountry || p == speech.SuffixPlace
}

// isAside reports whether the symbol is one of a pair around Japanese words, after which the sentence goes on.
func (s site) isAside() bool {
	const reach = 90 // bytes
	mark := string(s.symbol)
	resumes := func(rest string) bool {
		return rest == "" || strings.ContainsRune("がはをにのともら、。", first(rest))
	}
	isText := func(t string) bool { return unicode.Is(unicode.Han, first(t)) && !strings.ContainsAny(t, "。\n") }
	if inside, rest, ok := strings.Cut(s.after[:min(len(s.after), reach)], mark); ok && isText(inside) && resumes(rest) {
		return true
	}
	before := s.before[max(0, len(s.before)-reach):]
	open := strings.LastIndex(before, mark)
	return open >= 0 && isText(before[open+len(mark):]) && resumes(s.after)
}

// isRange reports whether the words on either side are two places or two times, end alike, or
// lead from a quantity or a time to a number.
func (s site) isRange() bool {
	from, to := s.neighbours()
	if from == nil {
		return false
	}
	isTime := func(w *speech.Word) bool {
		return w.POS == speech.NounAdverbial || w.POS == speech.SuffixAdverbial || strings.Contains("春 夏 秋 冬", s.u.Surface(w)) && w.Len() > 0
	}
	toNumber := cjk.IsDigit(first(s.after))
	if isPlace(from.POS) && isPlace(to.POS) || isTime(from) && isTime(to) ||
		toNumber && (from.Source == speech.FromNumber || unicode.Is(unicode.Han, last(s.before))) {
		return true
	}
	end := last(s.before)
	return unicode.Is(unicode.Han, end) && slices.ContainsFunc(s.in[1:min(len(s.in), 3)], func(w speech.Word) bool {
		return last(s.u.Surface(&w)) == end
	})
}
