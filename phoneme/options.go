package phoneme

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/option"
	"github.com/jpserve/jpserve/internal/render"
)

// Format is a notation for the result. The zero value means [FormatIPA].
type Format string

// The formats; docs/outputs.md has an example of each.
const (
	FormatIPA         Format = "ipa"          // the symbols of japanese.trie
	FormatIPANarrow   Format = "ipa-narrow"   // standard IPA, with assimilation, devoicing and accent
	FormatKokoro      Format = "kokoro"       // misaki's convention, in Kokoro's symbols
	FormatPhones      Format = "phones"       // Open JTalk's phones
	FormatProsody     Format = "prosody"      // ESPnet's pyopenjtalk_prosody
	FormatAquesTalk   Format = "aquestalk"    // VOICEVOX's kana notation
	FormatKana        Format = "kana"         // katakana, as spoken
	FormatHiragana    Format = "hiragana"     // hiragana, as spelled
	FormatRomaji      Format = "romaji"       // Hepburn, with macrons
	FormatRuby        Format = "ruby"         // the text as HTML, with furigana
	FormatAnki        Format = "anki"         // the text, with furigana in square brackets
	FormatRomajiASCII Format = "romaji-ascii" // Hepburn, with long vowels as they are spelled
	FormatLabels      Format = "labels"       // Open JTalk's full-context labels
	FormatKatakana    Format = "katakana"     // katakana, as spelled
	FormatSpeakable   Format = "speakable"    // the text, with kana for what a voice may misread
	FormatSSML        Format = "ssml"         // the same choice of words, as SSML
)

// Mode is a way of finding words. The zero value means [ModeContext].
type Mode string

// The modes.
const (
	ModeContext Mode = "context" // the whole analysis
	ModeLongest Mode = "longest" // greedy longest match in the tries alone
)

// Hints says which brackets give the reading of the text before them. The zero
// value means [HintsAuto].
type Hints string

// The ways of taking hints.
const (
	HintsAuto Hints = "auto" // 《》 and the like; 「」, （）, [], 【】 and others if they hold a possible reading
	HintsAll  Hints = "all"  // any of those, with kana in them, after kanji
	HintsOff  Hints = "off"  // none
)

// Emoji says what becomes of emoji. The zero value means [EmojiUnread].
type Emoji string

// The ways of taking emoji.
const (
	EmojiUnread Emoji = "unread" // listed in Result.Unread
	EmojiName   Emoji = "name"   // read by their Japanese names
)

// Markup says how a text is marked up. The zero value means [MarkupPlain].
type Markup string

// The markups; docs/markup.md says what is read of each.
const (
	MarkupPlain     Markup = "plain"
	MarkupMarkdown  Markup = "markdown" // CommonMark and GFM, with inline HTML
	MarkupHTML      Markup = "html"     // with [FormatRuby], the result is the document with ruby added
	MarkupSSML      Markup = "ssml"
	MarkupAozora    Markup = "aozora"    // the text files of Aozora Bunko
	MarkupSubtitles Markup = "subtitles" // SRT, WebVTT and ASS
)

// URLs says how much of a web address is read. The zero value means [URLsRead] in
// plain text, and [URLsHost] with any other markup.
type URLs string

// The ways of taking an address.
const (
	URLsRead URLs = "read" // all of it
	URLsHost URLs = "host" // the name of its host
	URLsSkip URLs = "skip" // none of it
)

// Split says what a text is cut into. The zero value means [SplitLine].
type Split string

// The ways of cutting a text.
const (
	SplitLine     Split = "line"     // a stream has an answer for each line
	SplitSentence Split = "sentence" // a result has a chunk for each sentence; see also [Document.Feed]
)

// Known says which kanji the reader has learned. A word that has no others gets no
// furigana, unless it is a name. The zero value means [KnownNone].
type Known string

// The levels: the years of Japanese primary school, and then all jōyō kanji.
const (
	KnownNone   Known = "none"
	KnownGrade1 Known = "grade1"
	KnownGrade2 Known = "grade2"
	KnownGrade3 Known = "grade3"
	KnownGrade4 Known = "grade4"
	KnownGrade5 Known = "grade5"
	KnownGrade6 Known = "grade6"
	KnownJoyo   Known = "joyo"
)

// Furigana says at which of its places a word gets furigana. The zero value means [FuriganaEvery].
type Furigana string

// The choices of place.
const (
	FuriganaEvery Furigana = "every"
	FuriganaFirst Furigana = "first" // once in a document for each reading
)

// Formats lists the formats, the default first.
func Formats() []Format { return option.Values[Format]("Format") }

// Modes lists the modes, the default first.
func Modes() []Mode { return option.Values[Mode]("Mode") }

// HintModes lists the ways of taking hints, the default first.
func HintModes() []Hints { return option.Values[Hints]("Hints") }

// EmojiModes lists the ways of taking emoji, the default first.
func EmojiModes() []Emoji { return option.Values[Emoji]("Emoji") }

// Markups lists the markups, the default first.
func Markups() []Markup { return option.Values[Markup]("Markup") }

// URLModes lists the ways of taking an address.
func URLModes() []URLs { return option.Values[URLs]("URLs") }

// Options are the settings of one conversion. The zero value is the default.
type Options struct {
	Format Format
	Mode   Mode
	Hints  Hints
	Emoji  Emoji
	// Detail asks for Result.Words and Result.AccentPhrases.
	Detail bool
	// Overrides win over every dictionary. It may be nil.
	Overrides *Overrides
	Markup    Markup
	URLs      URLs
	// Known, KnownWords and Furigana choose the words that get furigana in [FormatRuby] and
	// [FormatAnki]. The text's own readings always stay. KnownWords may be nil.
	Known      Known
	KnownWords *KnownWords
	Furigana   Furigana
	// Split and MaxLength ask for Result.Chunks. No chunk has more than MaxLength code
	// points, unless that is 0. Append and its kin make no chunks.
	Split     Split
	MaxLength int
}

// OptionError reports an option with a value that does not exist. Accepted is nil for
// an option that takes a number.
type OptionError struct {
	Option, Value string
	Accepted      []string
}

func (e *OptionError) Error() string {
	if e.Accepted == nil {
		return fmt.Sprintf("%s must be a whole number from 0 to %d, not %s", e.Option, math.MaxInt32, e.Value)
	}
	return fmt.Sprintf("unknown %s %q: want one of %s", e.Option, e.Value, strings.Join(e.Accepted, ", "))
}

var optionFields = option.FieldsOf[Options]()

// Validate returns an [*OptionError] for the first option that is wrong.
func (o Options) Validate() error {
	for i := range option.All {
		if c, value := &option.All[i], optionFields.Get(&o, i); !c.Accepts(value) {
			return &OptionError{Option: c.Name(), Value: value, Accepted: slices.Clone(c.Values)}
		}
	}
	return nil
}

func (f Format) notation() render.Format { return render.Named(string(f)) }
