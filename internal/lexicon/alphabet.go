package lexicon

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

const planeSize = 0x10000

func isStandIn(r rune) bool { return rune(source.Period) <= r && r < rune(source.StandInEnd) }

// spelling returns the surface as the segmenter will meet it: normalised and in
// modern kanji. It fails for a word with digits, symbols or a run of letters,
// which the segmenter never looks up.
func spelling(surface string) (text string, modernised, ok bool) {
	text = normalize.String(surface)
	length, before := 0, rune(0)
	for at, r := range text {
		modern, end := kanji.Modern(r), at+utf8.RuneLen(r)
		modernised = modernised || modern != r
		switch {
		case modern >= planeSize || r == utf8.RuneError:
			return "", false, false
		case kanji.Is(r), r == '々', r == '〆', r == '〇', isStandIn(r):
		case r == '・' && at > 0 && end < len(text):
		case cjk.IsLetter(r) && (at == 0 || !cjk.IsLetter(before)):
		default:
			if m, size := mora.Next(text[at:end]); size == 0 || m == mora.Long && end-at == len(text) {
				return "", false, false
			}
		}
		length, before = length+1, modern
	}
	if modernised {
		text = strings.Map(kanji.Modern, text)
	}
	return text, modernised, length > 0 && length <= MaxWord
}

// CanList reports whether a surface can be in the lexicon just as it is written.
func CanList(surface string) bool {
	text, _, ok := spelling(surface)
	return ok && text == surface
}

// Where codes start. Those of the stand-ins lie among the punctuation, as package prefix expects.
const firstStandInCode, firstNumberedCode = 0x3020, 0x3100

// assignCodes gives codes to the kana, the stand-ins and the characters of the words,
// and returns all those characters.
func (l *Lexicon) assignCodes(words []word) (alphabet []rune) {
	count := make([]int, planeSize)
	for i := range words {
		for _, r := range words[i].text {
			count[r]++
		}
	}
	l.Codes = make([]uint16, planeSize)
	var numbered []rune
	for r := range rune(planeSize) {
		switch {
		case isStandIn(r):
			l.Codes[r], alphabet = uint16(firstStandInCode+r-rune(source.Period)), append(alphabet, r)
		case 'ぁ' <= r && r <= 'ゖ', cjk.IsKatakana(r), r == '・' && count[r] > 0:
			l.Codes[r], alphabet = uint16(r), append(alphabet, r)
		case count[r] > 0:
			numbered = append(numbered, r)
		}
	}
	slices.SortStableFunc(numbered, func(a, b rune) int { return cmp.Compare(count[b], count[a]) })
	for i, r := range numbered {
		l.Codes[r] = uint16(firstNumberedCode + i)
	}
	alphabet, l.charOf = append(alphabet, numbered...), make([]uint16, firstNumberedCode+len(numbered))
	for _, r := range alphabet {
		l.charOf[l.Codes[r]] = uint16(r)
	}
	return alphabet
}

// IsKanji reports whether code is that of a kanji, or of a letter that a word has.
func IsKanji(code uint16) bool { return code >= firstNumberedCode }

// Char returns the character of a code, or its [source.StandIn]. Unlike the code, that does not depend on the other words.
func (l *Lexicon) Char(code uint16) rune { return rune(l.charOf[code]) }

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

// appendCodes adds the key of a spelling to dst.
func (l *Lexicon) appendCodes(dst []byte, text string) []byte {
	for _, r := range text {
		dst = utf8.AppendRune(dst, rune(l.Codes[r]))
	}
	return dst
}

// Find returns the range of the entries for surface, which is empty if there are none.
func (l *Lexicon) Find(surface string) (first, end int32) {
	var buf [MaxWord]uint16
	key := buf[:0]
	for at := 0; at < len(surface); {
		r, size := cjk.Decode(surface, at)
		if r, at = kanji.Modern(r), at+size; r >= planeSize {
			return 0, 0
		}
		key = append(key, l.Codes[r])
	}
	if o := l.lookUp(key...); o.Entry != 0 {
		return l.Siblings(o.Entry)
	}
	return 0, 0
}

// lookUp returns the outline of a coded surface, or zero.
func (l *Lexicon) lookUp(codes ...uint16) (o Outline) {
	o.unpack(l, l.BySurface.Lookup(codes))
	return o
}
