package speakable

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Key returns the line that stands for w in data/safe-words.tsv.
func Key(u *speech.Utterance, w *speech.Word) string {
	return u.Surface(w) + "\t" + mora.Kana(u.Spoken(w))
}

// IsListable reports whether data/safe-words.tsv decides on w. It does on the words in kanji
// that a dictionary has, but for the names of people.
func IsListable(u *speech.Utterance, w *speech.Word) bool {
	listed := w.Source == speech.FromLexicon || w.Source == speech.FromModel || w.Source == speech.FromBuiltin
	return w.Kind == speech.Voiced && listed && !w.POS.IsPerson() && strings.ContainsFunc(u.Surface(w), kanji.IsLike)
}

// isRisky reports whether a voice is likely to misread w.
func isRisky(u *speech.Utterance, w *speech.Word) bool {
	switch {
	case w.Kind != speech.Voiced || w.Spoken.Len() == 0:
		return false
	case IsListable(u, w):
		key := Key(u, w)
		return table.Seek(data.SafeWords, key) != key
	case strings.ContainsFunc(u.Surface(w), func(r rune) bool { return !cjk.IsKana(r) }), w.Len() == 0:
		return true
	}
	// Kana say themselves, unless the reading is a user's, or they are a part of a number.
	return w.Source >= speech.FromNumber && strings.Map(mora.Katakana, u.Surface(w)) != mora.Kana(u.Spoken(w))
}

// piece is a range of words that is replaced as a whole, or stays.
type piece struct {
	words    speech.Span
	text     string // as it was sent if it is replaced, and otherwise as it is to be written
	replaced bool
	// afterPause says that the sign which made a pause before it has been replaced, as the hyphens of a telephone number are.
	afterPause bool
}

// pieces yields the pieces of a range of the words.
func pieces(u *speech.Utterance, words speech.Span) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		replaced := choose(u, u.Words[words.Start:words.End])
		for i := words.Start; i < words.End; {
			w := &u.Words[i]
			p := piece{words: speech.Span{Start: i, End: i + 1}, replaced: replaced[i-words.Start]}
			switch {
			case p.replaced:
				p.afterPause = i > words.Start && replaced[i-1-words.Start] && w.Border == speech.BorderPause && w.Source == speech.FromNumber
				for p.words.End < words.End && replaced[p.words.End-words.Start] && joins(u, &u.Words[p.words.End-1], &u.Words[p.words.End]) {
					p.words.End++
				}
				s := u.OriginalSpan(speech.Span{Start: w.Start, End: u.Words[p.words.End-1].End})
				p.text = u.Original[s.Start:s.End]
			case w.Kind == speech.Voiced && w.Spoken.Len() > 0:
				p.text = u.Surface(w) // in its usual form, which a voice knows best
			case w.Kind != speech.Silent:
				p.text = u.OriginalText(w)
			}
			if i = p.words.End; !yield(p) {
				return
			}
		}
	}
}

// choose says of each word whether it is replaced.
func choose(u *speech.Utterance, words []speech.Word) []bool {
	replaced := make([]bool, len(words))
	for i := range words {
		u.Interrupt.Check()
		replaced[i] = isRisky(u, &words[i])
	}
	// A word that leans on its neighbour goes with it, whichever of the two is risky.
	for i := 1; i < len(words); i++ {
		replaced[i] = replaced[i] || replaced[i-1] && leans(u, &words[i], &words[i-1])
	}
	for i := len(words) - 2; i >= 0; i-- {
		replaced[i] = replaced[i] || replaced[i+1] && (leans(u, &words[i], &words[i+1]) || words[i].Kind == speech.Voiced && u.OriginalText(&words[i+1]) == "")
	}
	return replaced
}

// leans reports whether w cannot stay once its neighbour is kana. A lone kanji is read by the kanji
// next to it (日本人), and some words have no text of their own, or are only a part of how one is written.
func leans(u *speech.Utterance, w, neighbour *speech.Word) bool {
	if w.Kind == speech.Silent {
		return w.Source != speech.FromHint && w.Start >= neighbour.End
	}
	r, size := utf8.DecodeRuneInString(u.Surface(w))
	return w.Kind == speech.Voiced && (u.OriginalText(w) == "" || size == w.Len() && kanji.IsLike(r) && neighbour.Kind == speech.Voiced && neighbour.POS.IsNoun())
}

// joins reports whether two words that are both replaced get one reading.
func joins(u *speech.Utterance, before, w *speech.Word) bool {
	if w.Kind == speech.Silent || u.OriginalText(w) == "" {
		return true
	}
	a, b := u.Spoken(before), u.Spoken(w)
	return w.Border != speech.BorderPause && !inflects(before) && !inflects(w) && (len(a) == 0 || len(b) == 0 || !looksLong(a[len(a)-1], b[0]))
}

func inflects(w *speech.Word) bool { return w.POS.IsVerb() || w.POS.IsAdjective() }
