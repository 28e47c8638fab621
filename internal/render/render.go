// Package render writes an analysed text in each output notation. Spellings come
// from data/morae.tsv.
package render

import (
	"bytes"

	"github.com/jpserve/jpserve/internal/render/furigana"
	"github.com/jpserve/jpserve/internal/render/speakable"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Format is an output notation.
type Format uint8

// The formats. Kokoro, Phones, Prosody, AquesTalk and Labels have closed alphabets and
// leave out what has no reading, and RomajiASCII what is not ASCII; the others pass it
// through as it was typed.
const (
	IPA         Format = iota // the symbols of japanese.trie
	IPANarrow                 // standard IPA, with assimilation, devoicing and accent
	Kokoro                    // misaki's convention
	Phones                    // Open JTalk's phones
	Prosody                   // ESPnet's pyopenjtalk_prosody
	AquesTalk                 // VOICEVOX's kana notation
	Kana                      // katakana, as spoken
	Hiragana                  // hiragana, as spelled
	Romaji                    // Hepburn, with macrons
	Ruby                      // the text as HTML, with furigana
	Anki                      // the text, with readings in square brackets
	RomajiASCII               // Hepburn, with long vowels as they are spelled
	Labels                    // Open JTalk's full-context labels
	Katakana                  // katakana, as spelled
	Speakable                 // the text, with kana for what a voice may misread
	SSML                      // the same, with sub elements
)

// formats has a row for each Format, the default first.
var formats = [...]struct {
	name   string
	accent bool // it reads the accent phrases
	text   bool // it repeats the text as it was sent, so that a word cannot be divided
}{
	IPA:         {name: "ipa"},
	IPANarrow:   {name: "ipa-narrow", accent: true},
	Kokoro:      {name: "kokoro"},
	Phones:      {name: "phones", accent: true},
	Prosody:     {name: "prosody", accent: true},
	AquesTalk:   {name: "aquestalk", accent: true},
	Kana:        {name: "kana"},
	Hiragana:    {name: "hiragana"},
	Romaji:      {name: "romaji"},
	Ruby:        {name: "ruby", text: true},
	Anki:        {name: "anki", text: true},
	RomajiASCII: {name: "romaji-ascii"},
	Labels:      {name: "labels", accent: true},
	Katakana:    {name: "katakana"},
	Speakable:   {name: "speakable", text: true},
	SSML:        {name: "ssml", text: true},
}

// Names returns the name of each format, in order.
func Names() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

// Named returns the format of that name, or else the default.
func Named(name string) Format {
	for i := range formats {
		if formats[i].name == name {
			return Format(i)
		}
	}
	return IPA
}

// NeedsAccent reports whether f reads an utterance's Phrases and SpokenMorae.
func (f Format) NeedsAccent() bool { return formats[f].accent }

func (f Format) keepsText() bool { return formats[f].text }

// Append adds u, written in f, to dst. A text with nothing to say is empty in
// Phones, Prosody, AquesTalk and Labels.
func Append(dst []byte, u *speech.Utterance, f Format) []byte {
	switch f {
	case Ruby:
		return furigana.AppendRuby(dst, u)
	case Anki:
		return furigana.AppendAnki(dst, u)
	case Labels:
		return appendLabelsOf(dst, u)
	}
	all := speech.Span{End: int32(len(u.Words))}
	if f == SSML {
		return append(AppendWords(append(dst, "<speak>"...), u, all, f), "</speak>"...)
	}
	if f != Prosody || len(u.Phrases) == 0 {
		return AppendWords(dst, u, all, f)
	}
	dst = AppendWords(append(dst, "^ "...), u, all, f)
	if u.Phrases[len(u.Phrases)-1].Question {
		return append(dst, " ?"...)
	}
	return append(dst, " $"...)
}

// AppendWords adds a range of u.Words, written in f, to dst. Accent and devoicing
// are those of the whole text, so in Prosody and AquesTalk the result is a piece
// of the whole and need not be well formed by itself. A ッ that ends the range is
// a glottal stop; ranges that end at a [GroupEnd] keep it with its consonant.
// Ruby and Anki are for whole texts only, and so is Labels, which here gives Phones.
func AppendWords(dst []byte, u *speech.Utterance, words speech.Span, f Format) []byte {
	switch f {
	case Phones, Prosody:
		return appendPhones(dst, u, words, f)
	case Labels:
		return appendPhones(dst, u, words, Phones)
	case AquesTalk:
		return appendAquesTalk(dst, u, words)
	case Speakable:
		return speakable.AppendText(dst, u, words)
	case SSML:
		return speakable.AppendSSML(dst, u, words)
	case Kana, Hiragana, Katakana:
		return appendKana(dst, u, words, f)
	case RomajiASCII:
		return toASCII(appendSpaced(dst, u, words, f), len(dst))
	default:
		return appendSpaced(dst, u, words, f)
	}
}

// EndLine makes one line of the answer in dst[start:]. A value in a user's dictionary
// may hold a line feed, which would shift every later line: it becomes a space.
func EndLine(dst []byte, start int) []byte {
	for answer := dst[start:]; ; {
		i := bytes.IndexByte(answer, '\n')
		if i < 0 {
			return append(dst, '\n')
		}
		answer[i], answer = ' ', answer[i:]
	}
}

func appendKana(dst []byte, u *speech.Utterance, words speech.Span, f Format) []byte {
	t := tables()
	spelling := &t.katakana
	if f == Hiragana {
		spelling = &t.hiragana
	}
	for i := words.Start; i < words.End; i++ {
		u.Interrupt.Check()
		switch w := &u.Words[i]; w.Kind {
		case speech.Voiced:
			ms := u.Spoken(w)
			if f != Kana && w.Spelled.Len() > 0 {
				ms = u.Spelled(w)
			}
			for _, m := range ms {
				dst = spelling[m].append(dst)
			}
		case speech.Silent:
		default:
			dst = append(dst, u.OriginalText(w)...)
		}
	}
	return dst
}

// firstMora returns the first spoken mora of w, if it has one.
func firstMora(u *speech.Utterance, w *speech.Word) (mora.Mora, bool) {
	if w.Kind != speech.Voiced || w.Spoken.Len() == 0 {
		return 0, false
	}
	return u.Morae[w.Spoken.Start], true
}
