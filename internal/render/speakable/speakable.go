// Package speakable writes a text for voices that take text. What such a voice is likely
// to misread becomes kana, and the rest stays, as kanji help a voice with accent and phrasing.
// choose.go says which words those are.
package speakable

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// AppendText adds a range of the words, with kana in place of those that may be misread.
func AppendText(dst []byte, u *speech.Utterance, words speech.Span) []byte {
	for p := range pieces(u, words) {
		if p.afterPause {
			dst = append(dst, "、"...)
		}
		if p.replaced {
			dst = appendReading(dst, u, p.words)
		} else {
			dst = append(dst, p.text...)
		}
	}
	return dst
}

// AppendSSML is like AppendText, but gives the kana as the alias of a sub element. It adds no speak element.
func AppendSSML(dst []byte, u *speech.Utterance, words speech.Span) []byte {
	for p := range pieces(u, words) {
		if p.afterPause {
			dst = append(dst, "<break/>"...)
		}
		if p.replaced {
			dst = append(appendReading(append(dst, `<sub alias="`...), u, p.words), `">`...)
			dst = append(appendEscaped(dst, p.text), "</sub>"...)
		} else {
			dst = appendEscaped(dst, p.text)
		}
	}
	return dst
}

// appendReading adds the kana of some words. Katakana, as spoken, leave a voice nothing to guess. Hiragana keep
// a verb or an adjective in one piece with its endings, and a word apart from the katakana next to it.
func appendReading(dst []byte, u *speech.Utterance, words speech.Span) []byte {
	var spoken, spelled []mora.Mora
	var last *speech.Word
	for i := words.Start; i < words.End; i++ {
		if w := &u.Words[i]; w.Kind == speech.Voiced {
			spoken, spelled, last = append(spoken, u.Spoken(w)...), append(spelled, u.Spelled(w)...), w
		}
	}
	if len(spoken) == 0 {
		return dst
	}
	if inflects(last) || fuses(dst, spoken, u, words.End) {
		// In hiragana は and へ may be taken for particles.
		if kana := mora.Kana(spelled); kana != "" && !strings.ContainsAny(kana, "ハヘーヴァィゥェォ") {
			return append(dst, strings.Map(mora.Hiragana, kana)...)
		}
	}
	return mora.AppendKana(dst, spoken)
}

// fuses reports whether katakana for spoken would make a false long vowel with those that have been
// written before it, or with those of the words from next on.
func fuses(written []byte, spoken []mora.Mora, u *speech.Utterance, next int32) bool {
	before, _ := utf8.DecodeLastRune(written)
	if m, size := mora.Next(string(before)); size > 0 && cjk.IsKatakana(before) && looksLong(m, spoken[0]) {
		return true
	}
	for _, w := range u.Words[next:] {
		if w.Kind != speech.Silent {
			after, _ := utf8.DecodeRuneInString(u.Surface(&w))
			m, size := mora.Next(u.Surface(&w))
			return size > 0 && cjk.IsKatakana(after) && looksLong(spoken[len(spoken)-1], m)
		}
	}
	return false
}

// looksLong reports whether two morae of different vowels spell a long one: サト, ウドン.
func looksLong(a, b mora.Mora) bool { return a.Vowel() != b.Vowel() && mora.Lengthens(a, b) }

// appendEscaped adds text as XML's character data. A character that XML does not allow becomes a space.
func appendEscaped(dst []byte, text string) []byte {
	for _, r := range text {
		switch {
		case r == '&':
			dst = append(dst, "&amp;"...)
		case r == '<':
			dst = append(dst, "&lt;"...)
		case r == '>':
			dst = append(dst, "&gt;"...)
		case r < ' ' && r != '\t' && r != '\n', r == 0xFFFE, r == 0xFFFF:
			dst = append(dst, ' ')
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}
