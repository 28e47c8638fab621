package phoneme

import (
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/option"
	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/render/furigana"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// KnownWords are words that need no furigana. Goroutines may share them.
type KnownWords struct{ vocabulary furigana.Vocabulary }

// NewKnownWords returns a set of words, each in its dictionary form.
func NewKnownWords(words []string) *KnownWords {
	return &KnownWords{furigana.NewVocabulary(words)}
}

// grades lists the values of Options.Known, each at its kanji.Grade.
var grades = option.Values[Known]("Known")

// selector returns what chooses the words that get furigana, for a new document.
func (o *Options) selector() furigana.Selector {
	s := furigana.Selector{Grade: kanji.Grade(max(slices.Index(grades, o.Known), 0)), WordEnd: render.GroupEnd}
	if o.KnownWords != nil {
		s.Known = o.KnownWords.vocabulary
	}
	if o.Furigana == FuriganaFirst {
		s.History = new(furigana.History)
	}
	return s
}

// hasFurigana reports whether the format is one that the options for furigana apply to.
func (o *Options) hasFurigana() bool { return o.Format == FormatRuby || o.Format == FormatAnki }

// Sequential reports whether the answer to a line depends on the conversion of those before it, as
// with [FuriganaFirst]. The lines of such a [Document] have to be converted in order.
func (o Options) Sequential() bool { return o.Furigana == FuriganaFirst && o.hasFurigana() }

// FuriganaPart is a part of a word, with its reading in hiragana if it takes one.
type FuriganaPart struct{ Text, Reading string }

// FuriganaParts holds the parts of a word, which List returns. It is no slice, so that words can be compared.
type FuriganaParts string

// endOfField follows each text and each reading in FuriganaParts. UTF-8 never has it.
const endOfField = "\xFF"

// List returns the parts, in order.
func (f FuriganaParts) List() (parts []FuriganaPart) {
	for fields := strings.Split(string(f), endOfField); len(fields) > 2; fields = fields[2:] {
		parts = append(parts, FuriganaPart{fields[0], fields[1]})
	}
	return parts
}

// furiganaParts divides the text of a range of u.Words, unless none of it takes a reading.
func furiganaParts(u *speech.Utterance, words speech.Span) FuriganaParts {
	var packed []byte
	for text, reading := range furigana.Parts(u, words) {
		packed = append(append(append(append(packed, text...), endOfField...), reading...), endOfField...)
	}
	return FuriganaParts(packed)
}
