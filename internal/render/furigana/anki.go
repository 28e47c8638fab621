package furigana

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
)

// In Anki a reading is what square brackets hold, and its base goes back to the last space.
var (
	ankiText = strings.NewReplacer("[", "［", "]", "］")
	ankiBase = strings.NewReplacer("[", "［", "]", "］", " ", "\u00A0", ">", "＞")
)

// AppendAnki adds u.Original to dst in Anki's notation: 東京[とうきょう]の 橋[はし]. The
// kanji that stand together in a word share a reading, and a hint's brackets are left out.
func AppendAnki(dst []byte, u *speech.Utterance) []byte {
	start, done, words := len(dst), int32(0), u.Words
	// text writes what has no reading up to end, and reports whether a word starts there.
	text := func(end int32) (border bool) {
		for ; len(words) > 0 && u.OriginalSpan(words[0].Span).Start <= end; words = words[1:] {
			s := u.OriginalSpan(words[0].Span)
			if words[0].Kind == speech.Silent && words[0].Source == speech.FromHint && s.Start >= done && s.End <= end {
				dst, done = append(dst, ankiText.Replace(u.Original[done:s.Start])...), s.End
			}
			border = s.Start == end
		}
		dst = append(dst, ankiText.Replace(u.Original[done:end])...)
		return border
	}
	var reading []byte
	closeBase := func() {
		if len(reading) > 0 {
			dst, reading = append(append(append(dst, '['), reading...), ']'), reading[:0]
		}
	}
	for base, kana := range Readings(u) {
		if base.Start > done {
			closeBase()
		}
		if text(base.Start) {
			closeBase()
		}
		if len(reading) == 0 && len(dst) > start {
			dst = append(dst, ' ')
		}
		dst, reading, done = append(dst, ankiBase.Replace(u.Original[base.Start:base.End])...), append(reading, kana...), base.End
	}
	closeBase()
	text(int32(len(u.Original)))
	return dst
}
