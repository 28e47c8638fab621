package phoneme

import (
	"iter"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/render/furigana"
	"github.com/jpserve/jpserve/internal/speech"
)

// Result is the pronunciation of a text. Its offsets count the Unicode code
// points of the text as it was given.
type Result struct {
	Phonemes string
	// Unread lists what has no reading. Formats with a closed alphabet leave it
	// out of Phonemes, and the others repeat it.
	Unread []Unread
	// Words and AccentPhrases are set by Options.Detail. The words are in order
	// and cover the text; markup between two of them is a word with no phonemes.
	Words         []Word
	AccentPhrases []AccentPhrase
	// Chunks are set by Options.Split and Options.MaxLength. They are in order and cover the text.
	Chunks []Chunk
}

// Unread is a stretch of text that has no reading.
type Unread struct {
	Text       string
	Start, End int
}

// Word is a word with its endings and affixes, or a punctuation mark or a space.
type Word struct {
	Surface    string
	Start, End int
	// Phonemes is the word's part of the result, in the same format.
	Phonemes string
	// Reading is in hiragana as spelled, and Pronunciation in katakana as spoken.
	// Both are empty for what is not read aloud.
	Reading, Pronunciation string
	// POS is the NAIST dictionary's part of speech, such as "名詞,一般".
	POS string
	// Source says where the reading came from; docs/api.md lists the values.
	Source string
	// Confidence estimates the chance that the reading is right. It is 1 for a hint, a user's
	// word and what needs no reading, and 0 for what is unread.
	Confidence   float64
	Alternatives Alternatives
	// Lemma is the dictionary form, LemmaReading its hiragana and Accent its accent.
	// Numbers, signs and what is not read have none.
	Lemma, LemmaReading string
	Accent              Accent
	// Furigana divides the word kanji by kanji, where the reading allows, whatever
	// Options.Known says. It is empty for a word with nothing to put a reading on.
	Furigana FuriganaParts
}

// AccentPhrase is an element of VOICEVOX's accent_phrases.
type AccentPhrase struct {
	Moras []Mora
	// Accent is the mora after which the pitch falls, from 1; the last of a flat phrase.
	Accent        int
	Pause         bool // a pause follows
	Interrogative bool
}

// Mora is a mora of an [AccentPhrase].
type Mora struct {
	Text      string // katakana
	Consonant string // empty if there is none
	Vowel     string // a vowel, in upper case if it is devoiced; N; or cl
}

// counter turns ascending byte offsets of a text into counts of code points.
type counter struct {
	text         string
	bytes, runes int
}

func (c *counter) at(offset int32) int {
	c.runes += utf8.RuneCountInString(c.text[c.bytes:offset])
	c.bytes = int(offset)
	return c.runes
}

func unread(u *speech.Utterance) (list []Unread) {
	count := counter{text: u.Original}
	var spans []speech.Span
	var before speech.Span // the last word that has text of its own
	for i := range u.Words {
		s := u.OriginalSpan(u.Words[i].Span)
		if s.Len() > 0 {
			before = s
		}
		if u.Words[i].Kind != speech.Unread {
			continue
		}
		if n := len(spans); n > 0 && spans[n-1].End >= before.Start {
			spans[n-1].End = before.End
		} else {
			spans = append(spans, before)
		}
	}
	for _, s := range spans {
		list = append(list, Unread{u.Original[s.Start:s.End], count.at(s.Start), count.at(s.End)})
	}
	return list
}

func words(u *speech.Utterance, format render.Format, lemmas *lemmatizer, yield func(Word) bool) {
	if len(u.Words) == 0 && u.Original != "" { // nothing but invisible characters
		yield(Word{Surface: u.Original, End: utf8.RuneCountInString(u.Original), POS: speech.SymbolSpace.String(), Source: speech.FromNothing.String(), Confidence: 1})
		return
	}
	count := counter{text: u.Original}
	var buf []byte
	doubts := u.Doubts
	for i, end := 0, 0; i < len(u.Words); i = end {
		end = wordEnd(u, i)
		group, first := speech.Span{Start: int32(i), End: int32(end)}, &u.Words[i]
		s := u.OriginalSpan(speech.Span{Start: first.Start, End: u.Words[end-1].End})
		w := Word{Surface: u.Original[s.Start:s.End], Start: count.at(s.Start), End: count.at(s.End), POS: first.POS.String()}
		spell := func(f render.Format) string {
			buf = render.AppendWords(buf[:0], u, group, f)
			return string(buf)
		}
		if format == render.Ruby || format == render.Anki {
			w.Phonemes = string(render.Append(buf[:0], u.Part(group), format))
		} else {
			w.Phonemes = spell(format)
		}
		source, voiced := speech.FromNothing, false
		for _, part := range u.Words[i:end] {
			source, voiced = max(source, part.Source), voiced || part.Kind == speech.Voiced
		}
		if w.Source = source.String(); voiced {
			w.Reading, w.Pronunciation = spell(render.Hiragana), spell(render.Kana)
			w.Furigana = furiganaParts(u, group)
			lemmas.describe(&w, u, group)
		}
		doubts = w.judge(u, u.Words[i:end], doubts)
		if !yield(w) {
			return
		}
	}
}

// wordEnd returns the end of the Word that starts at u.Words[i]. A user's word
// stands by itself, and words with no text of their own belong to the one before.
func wordEnd(u *speech.Utterance, i int) int {
	end := i + 1
	if !u.Words[i].Source.Correction() {
		for group := render.GroupEnd(u, i); end < group && !u.Words[end].Source.Correction(); {
			end++
		}
	}
	if number := furigana.NumberEnd(u, i); number > end { // 3.5倍 has one reading
		end = wordEnd(u, number-1)
	}
	for end < len(u.Words) && u.OriginalSpan(u.Words[end].Span).Len() == 0 {
		end++
	}
	return end
}

func accentPhrases(u *speech.Utterance) iter.Seq[AccentPhrase] {
	return func(yield func(AccentPhrase) bool) {
		for p := range render.AccentPhrases(u) {
			moras := make([]Mora, len(p.Moras))
			for i, m := range p.Moras {
				moras[i] = Mora(m)
			}
			if !yield(AccentPhrase{moras, p.Accent, p.Pause, p.Interrogative}) {
				return
			}
		}
	}
}
