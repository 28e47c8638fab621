// Package furigana sets the readings of an analysis over the kanji of its text.
package furigana

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// AppendRuby adds u.Original to dst as HTML, with readings in hiragana in ruby
// elements. Without the rt elements and the tags, and unescaped, it is u.Original,
// less the brackets of its hints.
//
// Only kanji get a reading, each its own where there is one way to divide the
// word's. Digits and letters share that of the kanji beside them if it cannot be
// divided (1人), and the base of a hint gets its reading in any script.
func AppendRuby(dst []byte, u *speech.Utterance) []byte {
	done, words := int32(0), u.Words
	// copyTo adds the text up to end, but for the brackets of hints and what is in them.
	copyTo := func(end int32) {
		for ; len(words) > 0 && u.OriginalSpan(words[0].Span).Start < end; words = words[1:] {
			if w := &words[0]; w.Kind == speech.Silent && w.Source == speech.FromHint {
				if s := u.OriginalSpan(w.Span); s.Start >= done {
					dst, done = appendEscaped(dst, u.Original[done:s.Start]), min(s.End, end)
				}
			}
		}
		dst = appendEscaped(dst, u.Original[done:end])
	}
	for base, reading := range Readings(u) {
		copyTo(base.Start)
		dst = appendEscaped(append(dst, "<ruby>"...), u.Original[base.Start:base.End])
		dst = append(append(append(dst, "<rt>"...), reading...), "</rt></ruby>"...)
		done = base.End
	}
	copyTo(int32(len(u.Original)))
	return dst
}

// Readings yields each span of u.Original that gets a reading, in order, with its
// hiragana, which the next overwrites.
func Readings(u *speech.Utterance) iter.Seq2[speech.Span, []byte] {
	return func(yield func(speech.Span, []byte) bool) { readings(u, yield) }
}

func readings(u *speech.Utterance, yield func(speech.Span, []byte) bool) {
	var a aligner
	var kana [3 * maxKana]byte
	var hiragana []byte
	for words := u.Words; len(words) > 0; {
		group := words[:groupSize(u, words)]
		words = words[len(group):]
		span := speech.Span{Start: group[0].Start, End: group[len(group)-1].End}
		text, hint := u.Text[span.Start:span.End], group[0].Source == speech.FromHint
		if !hint && !strings.ContainsFunc(text, isKanji) {
			continue
		}
		reading := kana[:0]
		for i := range group {
			reading = appendKana(reading, u.Spelled(&group[i]))
		}
		if len(reading) == 0 {
			continue
		}
		pieces := a.align(word{text: text, kana: string(reading), hint: hint, pos: group[0].POS})
		for len(pieces) > 0 {
			var p piece
			if p, pieces = nextPiece(u, span.Start, pieces); p.ruby {
				base := u.OriginalSpan(speech.Span{Start: span.Start + int32(p.start), End: span.Start + int32(p.end)})
				hiragana = appendReading(hiragana[:0], text[p.start:p.end], string(reading[p.from:p.to]), hint)
				if !yield(base, hiragana) {
					return
				}
			}
		}
	}
}

// groupSize returns how many words, from the first, are annotated as one.
func groupSize(u *speech.Utterance, words []speech.Word) int {
	n := 1
	for ; n < len(words); n++ {
		w := &words[n]
		if w.Len() > 0 && !continues(u, w.Start) && !fusesWithNumber(u, &words[n-1], w) {
			break
		}
	}
	return n
}

// continues reports whether the character at an offset of u.Text has no original
// text of its own, like the 成 of ㍻.
func continues(u *speech.Utterance, at int32) bool {
	if len(u.Origin) == 0 {
		return false
	}
	_, size := utf8.DecodeRuneInString(u.Text[at:])
	return u.Origin[at] == u.Origin[int(at)+size]
}

// fusesWithNumber reports whether w is a counter that has its reading only together
// with the number before it: 1人, 20日.
func fusesWithNumber(u *speech.Utterance, number, w *speech.Word) bool {
	if number.POS != speech.Numeral || number.Source != speech.FromNumber || w.Source != speech.FromNumber {
		return false
	}
	var kana [16]byte
	return isWhole(anyNumber+u.Surface(w), string(appendKana(kana[:0], u.Spelled(w))))
}

// nextPiece takes the first piece, and with it those that continue its original text.
func nextPiece(u *speech.Utterance, offset int32, pieces []piece) (p piece, rest []piece) {
	p, rest = pieces[0], pieces[1:]
	for ; len(rest) > 0 && continues(u, offset+int32(rest[0].start)); rest = rest[1:] {
		p.end, p.to, p.ruby = rest[0].end, rest[0].to, p.ruby || rest[0].ruby
	}
	return p, rest
}

func appendKana(dst []byte, ms []mora.Mora) []byte {
	for _, m := range ms {
		dst = append(dst, m.String()...)
	}
	return dst
}

// appendReading writes kana in hiragana. A reading that came from IPA has ー for
// every long vowel; over a single kanji, the usual spelling is restored.
func appendReading(dst []byte, base, kana string, hint bool) []byte {
	var spelling string
	if r, size := utf8.DecodeRuneInString(base); !hint && size == len(base) && strings.Contains(kana, "ー") {
		for reading := range kanji.Readings(r) {
			if len(reading) == len(kana) && kanji.Fits(reading, kana, true) {
				spelling = reading
				break
			}
		}
	}
	for i, r := range kana {
		if r == 'ー' && spelling != "" {
			r, _ = utf8.DecodeRuneInString(spelling[i:])
		}
		dst = utf8.AppendRune(dst, mora.Hiragana(r))
	}
	return dst
}

var escapes = [...]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&#34;", '\'': "&#39;"}

func appendEscaped(dst []byte, text string) []byte {
	done := 0
	for i := range len(text) {
		if c := text[i]; int(c) < len(escapes) && escapes[c] != "" {
			dst = append(append(dst, text[done:i]...), escapes[c]...)
			done = i + 1
		}
	}
	return append(dst, text[done:]...)
}
