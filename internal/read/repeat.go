package read

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// repeat reads the 々 of u.Words[i], which the lexicon has in no word: two of them
// repeat a word of two kanji (部分々々), and one repeats a kanji (会社々長). It returns
// the number of later words that it has read as well.
func repeat(u *speech.Utterance, i int) (more int) {
	prev, w := &u.Words[i-1], &u.Words[i]
	last, _ := utf8.DecodeLastRuneInString(u.Surface(prev))
	if w.Kind == speech.Voiced || prev.Kind != speech.Voiced || !kanji.IsLike(last) {
		return 0
	}
	span, length := w.Span, utf8.RuneCountInString(u.Surface(prev))
	*w = *prev
	w.Span, w.Verbatim, w.Source = span, 0, speech.FromKanji
	switch {
	case length == 2 && i+1 < len(u.Words) && u.Surface(&u.Words[i+1]) == "々":
		u.Words[i+1].Kind = speech.Silent
		w.End = u.Words[i+1].End
		u.Words[i+1].Start = w.End
		return 1
	case length > 1:
		ms := finalReading(last, mora.Kana(u.Spelled(prev)))
		w.Spelled, w.Spoken = u.Store(ms), u.Store(mora.AppendSpoken(nil, ms))
	}
	w.POS, w.Border, w.Chain = speech.Suffix, speech.BorderJoin, speech.ChainKeep
	if w.Spoken.Len() == 0 {
		w.Kind, w.Source = speech.Unread, speech.FromNothing
	}
	return 0
}

// finalReading returns the reading of r that ends the katakana of its word.
func finalReading(r rune, word string) []mora.Mora {
	for reading := range kanji.Readings(r) {
		if strings.HasSuffix(word, reading) {
			return mora.Must(reading)
		}
	}
	return slices.Clip(kanji.Reading(r, true))
}
