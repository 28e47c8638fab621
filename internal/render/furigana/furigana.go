// Package furigana sets the readings of an analysis over the kanji of its text.
package furigana

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// AppendRuby adds u.Original to dst as HTML, with readings in hiragana in ruby
// elements. Without the rt elements and the tags, and unescaped, it is u.Original,
// less the brackets of its hints.
//
// Only kanji get a reading, each its own where there is one way to divide the
// word's. Digits share one with their counter (3時), as do letters with the kanji beside
// them if it cannot be divided, and the base of a hint gets its reading in any script.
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
	return func(yield func(speech.Span, []byte) bool) { new(aligner).readings(u, u.Words, false, yield) }
}

// Parts yields the text of a range of u.Words in parts, less the brackets of hints, each with its
// hiragana or none, whether or not the words are chosen. It yields nothing if none has a reading.
func Parts(u *speech.Utterance, words speech.Span) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		ws := u.Words[words.Start:words.End]
		whole := u.OriginalSpan(speech.Span{Start: ws[0].Start, End: ws[len(ws)-1].End})
		done, more := whole.Start, true
		rest := ws // those that end after done
		plain := func(end int32) bool {
			var text []byte
			for ; len(rest) > 0; rest = rest[1:] {
				s := u.OriginalSpan(rest[0].Span)
				if (rest[0].Kind != speech.Silent || rest[0].Source != speech.FromHint) && max(s.Start, done) < min(s.End, end) {
					text = append(text, u.Original[max(s.Start, done):min(s.End, end)]...)
				}
				if s.End > end {
					break
				}
			}
			return len(text) == 0 || yield(string(text), nil)
		}
		new(aligner).readings(u, ws, true, func(base speech.Span, reading []byte) bool {
			more = plain(base.Start) && yield(u.Original[base.Start:base.End], reading)
			done = base.End
			return more
		})
		if more && done > whole.Start {
			plain(whole.End)
		}
	}
}

// readings is Readings for some of u.Words. With all, it includes those that are not chosen.
func (a *aligner) readings(u *speech.Utterance, words []speech.Word, all bool, yield func(speech.Span, []byte) bool) {
	var kana [3 * maxKana]byte
	var hiragana []byte
	for len(words) > 0 {
		u.Interrupt.Check()
		group := words[:groupSize(u, words)]
		words = words[len(group):]
		span := speech.Span{Start: group[0].Start, End: group[len(group)-1].End}
		text, hint := u.Text[span.Start:span.End], group[0].Source == speech.FromHint
		if group[0].NoFurigana && !all || !hint && !strings.ContainsFunc(text, kanji.IsLike) {
			continue
		}
		reading := kana[:0]
		for i := range group {
			reading = mora.AppendKana(reading, u.Spelled(&group[i]))
		}
		if len(reading) == 0 {
			continue
		}
		number := startsNumber(u, &group[0]) || isUsers(&group[0]) && cjk.IsDigit(text[0])
		pieces := a.recall(word{text: text, kana: string(reading), hint: hint, number: number, pos: group[0].POS})
		for len(pieces) > 0 {
			var p piece
			if p, pieces = nextPiece(u, span.Start, pieces); p.ruby {
				base := u.OriginalSpan(speech.Span{Start: span.Start + int32(p.start), End: span.Start + int32(p.end)})
				hiragana = appendReading(hiragana[:0], text[p.start:p.end], string(reading[p.from:p.to]), hint, isUsers(&group[0]))
				if !yield(base, hiragana) {
					return
				}
			}
		}
	}
}

// NumberEnd returns the end of the number in digits, with its counter, that starts at u.Words[i], or else i.
func NumberEnd(u *speech.Utterance, i int) int {
	if !startsNumber(u, &u.Words[i]) {
		return i
	}
	return i + numberSize(u, u.Words[i:])
}

// groupSize returns how many words, from the first, are annotated as one.
func groupSize(u *speech.Utterance, words []speech.Word) int {
	n := 1
	if startsNumber(u, &words[0]) {
		n = numberSize(u, words)
	}
	for ; n < len(words); n++ {
		w := &words[n]
		if w.Len() > 0 && !continues(u, w.Start) && !fusesWithNumber(u, &words[n-1], w) {
			break
		}
	}
	return n
}

// startsNumber reports whether w is a numeral in digits.
func startsNumber(u *speech.Utterance, w *speech.Word) bool {
	return w.Source == speech.FromNumber && w.Len() > 0 && cjk.IsDigit(u.Text[w.Start])
}

// numberSize returns how many words, from the first, are a number with its counter: 1億2,000万円.
func numberSize(u *speech.Utterance, words []speech.Word) int {
	n := 0
	for n < len(words) && words[n].Source == speech.FromNumber && (words[n].POS == speech.Numeral || words[n].Len() == 0 || u.Surface(&words[n]) == ".") {
		n++
	}
	if n > 0 && words[n-1].POS == speech.SuffixCounter { // it has one that is not written: the 分 of 10:30発
		return n
	}
	if n < len(words) && (n == 0 || words[n].Kind == speech.Voiced && words[n].Source != speech.FromHint &&
		(words[n].POS.IsSuffix() || words[n].Source == speech.FromNumber) && strings.ContainsFunc(u.Surface(&words[n]), kanji.IsLike)) {
		n++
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
// with the number before it: 一人, 二十日.
func fusesWithNumber(u *speech.Utterance, number, w *speech.Word) bool {
	if number.POS != speech.Numeral || number.Source != speech.FromNumber || w.Source != speech.FromNumber {
		return false
	}
	var kana [16]byte
	return isWhole(anyNumber+u.Surface(w), string(mora.AppendKana(kana[:0], u.Spelled(w))))
}

// nextPiece takes the first piece, and with it those that continue its original text.
func nextPiece(u *speech.Utterance, offset int32, pieces []piece) (p piece, rest []piece) {
	p, rest = pieces[0], pieces[1:]
	for ; len(rest) > 0 && continues(u, offset+int32(rest[0].start)); rest = rest[1:] {
		p.end, p.to, p.ruby = rest[0].end, rest[0].to, p.ruby || rest[0].ruby
	}
	return p, rest
}

func isUsers(w *speech.Word) bool {
	return w.Source == speech.FromTrie || w.Source == speech.FromOverride
}

// spellLongVowels returns kana with each ー as the kana that a Sino-Japanese reading or a name
// has for it (ショージ as ショウジ), or "" if a long vowel is one that only loans have (ビール).
func spellLongVowels(base, kana string) string {
	morae, _ := mora.Append(nil, kana)
	for i := 1; i < len(morae); i++ {
		if morae[i] != mora.Long {
			continue
		}
		switch before := morae[i-1]; {
		case before.Vowel() == mora.O && hasReading(base, before.String()+"オ"): // 大, 遠
			morae[i] = mora.O.Mora()
		case before.Vowel() == mora.O, before.Vowel() == mora.U:
			morae[i] = mora.U.Mora()
		case before.Vowel() == mora.E && hasReading(base, before.String()+"イ"):
			morae[i] = mora.I.Mora()
		default:
			return ""
		}
	}
	if spelling := mora.Kana(morae); len(spelling) == len(kana) {
		return spelling
	}
	return ""
}

// hasReading reports whether a kanji of base has a reading that starts with kana.
func hasReading(base, kana string) bool {
	for _, r := range base {
		for reading := range kanji.Readings(r) {
			if strings.HasPrefix(reading, kana) {
				return true
			}
		}
	}
	return false
}

// appendReading writes kana in hiragana. A reading that gives the sounds has ー for every long
// vowel; over a single kanji, and over the kanji of a user's word, the usual spelling is restored.
func appendReading(dst []byte, base, kana string, hint, users bool) []byte {
	var spelling string
	if r, size := utf8.DecodeRuneInString(base); !hint && size == len(base) && strings.Contains(kana, "ー") {
		for reading := range kanji.Readings(r) {
			if len(reading) == len(kana) && kanji.Fits(reading, kana, true) {
				spelling = reading
				break
			}
		}
	}
	if spelling == "" && users && !hint && strings.Contains(kana, "ー") && strings.ContainsFunc(base, kanji.IsLike) {
		spelling = spellLongVowels(base, kana)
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
