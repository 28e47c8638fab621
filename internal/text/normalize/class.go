package normalize

import (
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Characters that may stand for kana, beside those of the table of look-alikes.
const (
	tildes     = "〜~∼〰"
	hyphens    = "-‐−–"
	dashes     = "―—─━"
	iterations = "ゝゞヽヾ〱〲〳〴"
	smallKana  = "ぁぃぅぇぉゎ"
)

// emphasisDots are the marks that are set beside stressed words, in their normal forms.
const emphasisDots = "・﹅﹆、•●○◎◉▲△丶."

// runeSet is a set of characters of the Basic Multilingual Plane.
type runeSet [0x10000 / 64]uint64

func (s *runeSet) has(r rune) bool { return r <= 0xFFFF && s[uint16(r)/64]>>(r&63)&1 != 0 }
func (s *runeSet) add(r rune)      { s[r/64] |= 1 << (r & 63) }
func (s *runeSet) remove(r rune)   { s[r/64] &^= 1 << (r & 63) }

var (
	// plain holds the common characters that neither pass has to look at.
	plain runeSet
	// doubtful holds the characters that the second pass may change.
	doubtful runeSet
	// lookalikes pairs a character with the katakana that it resembles.
	lookalikes [][2]rune
)

func init() {
	for _, span := range [][2]rune{
		{0, 0x7F}, {'‘', '‟'}, {'…', '…'}, {'←', '↙'}, {'■', '☆'}, {'、', '〟'},
		{'ぁ', 'ゖ'}, {'ァ', 'ヶ'}, {'・', 'ー'},
	} {
		for r := span[0]; r <= span[1]; r++ {
			plain.add(r)
		}
	}
	for i := 0x3400 / 64; i < 0xA000/64; i++ {
		plain[i] = ^uint64(0) // the unified ideographs
	}
	doubt := func(r rune) {
		plain.remove(r)
		doubtful.add(r)
	}
	doubt('《')
	for _, r := range tildes + hyphens + dashes + iterations + smallKana {
		doubt(r)
	}
	for _, f := range table.Rows(data.Lookalikes) {
		lookalikes = append(lookalikes, [2]rune{first(f[0]), first(f[1])})
		doubt(first(f[0]))
	}
}

// skipPlain returns the first character at or after s[i] that is not plain, and
// its span. The span is empty if there is none.
func skipPlain(s string, i int) (r rune, start, end int) {
	for i < len(s) {
		var size int
		switch b := s[i]; {
		case cjk.Starts(b) && i+2 < len(s):
			r, size = cjk.At(s, i), cjk.Size
		case b < utf8.RuneSelf:
			r, size = rune(b), 1
		default:
			r, size = utf8.DecodeRuneInString(s[i:])
		}
		if !plain.has(r) {
			return r, i, i + size
		}
		i += size
	}
	return 0, i, i
}

func isKatakana(r rune) bool { return 'ァ' <= r && r <= 'ヶ' }
func isKana(r rune) bool     { return cjk.IsHiragana(r) || isKatakana(r) }
func isLatin(r rune) bool    { return 'a' <= r|0x20 && r|0x20 <= 'z' }

// isWordy reports whether r is a letter or a digit of any script.
func isWordy(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }
