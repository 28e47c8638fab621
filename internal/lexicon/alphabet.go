package lexicon

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/kanji"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/mora"
	"github.com/jpserve/jpserve/internal/normalize"
)

const planeSize = 0x10000

// IsLetter reports whether r is an ASCII letter.
func IsLetter(r rune) bool { return uint32(r|0x20-'a') < 26 }

// IsKatakana reports whether r can be part of a katakana word.
func IsKatakana(r rune) bool { return 'ァ' <= r && r <= 'ヴ' || r == 'ー' }

func isStandIn(r rune) bool { return rune(source.Period) <= r && r < rune(source.StandInEnd) }

// spelling returns the surface as the segmenter will meet it: normalised and in
// modern kanji. It fails for a word with digits, symbols or a run of letters,
// which the segmenter never looks up.
func spelling(surface string) (runes []rune, modernised, ok bool) {
	runes = []rune(normalize.String(surface))
	for i, r := range runes {
		runes[i] = kanji.Modern(r)
		modernised = modernised || runes[i] != r
		m, size := mora.Next(string(r))
		switch {
		case runes[i] >= planeSize:
			return nil, false, false
		case size > 0 && (m != mora.Long || len(runes) > 1), kanji.Is(r), r == '々', r == '〆', r == '〇', isStandIn(r):
		case r == '・' && i > 0 && i < len(runes)-1:
		case IsLetter(r) && (i == 0 || !IsLetter(runes[i-1])):
		default:
			return nil, false, false
		}
	}
	return runes, modernised, len(runes) > 0 && len(runes) <= MaxWord
}

// assignCodes numbers the characters of the words from 1: hiragana and stand-ins
// first, which are most of any text, then the rest by their number of words.
// It returns the character of each code.
func (l *Lexicon) assignCodes(words []word) []rune {
	count := make([]int, planeSize)
	for i := range words {
		for _, r := range words[i].runes {
			count[r]++
		}
	}
	alphabet := []rune{0}
	for r := range rune(planeSize) {
		if 'ぁ' <= r && r <= 'ゖ' || isStandIn(r) {
			count[r] += len(words)
		}
		if count[r] > 0 || IsKatakana(r) {
			alphabet = append(alphabet, r)
		}
	}
	slices.SortStableFunc(alphabet[1:], func(a, b rune) int { return cmp.Compare(count[b], count[a]) })
	l.Codes, l.katakana = make([]uint16, planeSize), make([]bool, len(alphabet))
	for code, r := range alphabet {
		l.Codes[r], l.katakana[code] = uint16(code), IsKatakana(r)
	}
	return alphabet
}

// finishCodes turns the codes of spellings into the codes of text.
func (l *Lexicon) finishCodes() {
	standIns := l.Codes[source.Period:source.StandInEnd]
	l.StandIns = slices.Clone(standIns)
	clear(standIns)
	l.Codes['ゐ'], l.Codes['ゑ'] = l.Codes['い'], l.Codes['え'] // 植ゑる
	for r := range rune(planeSize) {
		if modern := kanji.Modern(r); modern != r && modern < planeSize {
			l.Codes[r] = l.Codes[modern]
		}
	}
}

func (l *Lexicon) encode(runes []rune) string {
	var buf [64]byte
	key := buf[:0]
	for _, r := range runes {
		key = utf8.AppendRune(key, rune(l.Codes[r]))
	}
	return string(key)
}

// Find returns the range of the entries for surface, which is empty if there are none.
func (l *Lexicon) Find(surface string) (first, end int32) {
	var buf [64]byte
	key := buf[:0]
	for _, r := range surface {
		if r = kanji.Modern(r); r >= planeSize {
			return 0, 0
		}
		key = utf8.AppendRune(key, rune(l.Codes[r]))
	}
	if id, ok := l.BySurface.Find(string(key)); ok {
		return l.Siblings(int32(id))
	}
	return 0, 0
}
