package speech

// Kind says what a word contributes to speech.
type Kind uint8

// The kinds of word. Only Voiced words have morae.
const (
	Voiced      Kind = iota // read aloud
	Punctuation             // a mark that is not read, and may bring a pause
	Space                   // white space
	Silent                  // accounted for by a neighbour: a hint's brackets, the hyphen in Wi-Fi
	Unread                  // text that has no reading; it is reported to the caller
)

// Source says where a word's reading came from.
type Source uint8

// The sources of a reading.
const (
	FromNothing  Source = iota // the word is not Voiced
	FromLexicon                // the lexicon's best entry
	FromModel                  // another of the lexicon's readings, chosen by context
	FromKana                   // kana in no dictionary, read as written
	FromKanji                  // a kanji in no word, given its own reading
	FromBuiltin                // longest match in the built-in trie
	FromNumber                 // the number grammar
	FromLatin                  // the reader of Latin words and addresses
	FromSymbol                 // the name of a symbol or an emoji
	FromTrie                   // a user's dictionary
	FromOverride               // an override sent with the text
	FromHint                   // an inline hint
)

var sourceNames = [...]string{
	"none", "lexicon", "model", "kana", "kanji", "builtin-trie",
	"number", "latin", "symbol", "trie", "override", "hint",
}

// String returns the name that detailed results give s.
func (s Source) String() string { return sourceNames[s] }

// Correction reports whether the user supplied the reading, which no stage may change.
func (s Source) Correction() bool { return s >= FromTrie }

// Border says whether a word starts an accent phrase.
type Border uint8

// The choices of border.
const (
	BorderAuto  Border = iota // left to the accent stage
	BorderJoin                // the word joins the phrase before it
	BorderStart               // the word starts a phrase
	BorderPause               // the word starts a phrase, after a pause
)

// Stratum is a word's layer of the vocabulary. Neighbours in a compound tend to share one.
type Stratum uint8

// The strata.
const (
	StratumUnknown Stratum = iota
	StratumNative
	StratumSino
	StratumLoan
	StratumMixed
	StratumName
)

// AccentUnknown is the Accent of a word for which no dictionary has one.
const AccentUnknown = 255

// Span is the half-open range of a slice or string.
type Span struct{ Start, End int32 }

// Len returns the length of s.
func (s Span) Len() int { return int(s.End - s.Start) }

// Word is one morpheme. It holds no pointers, so that slices of it are cheap.
type Word struct {
	// Span is in bytes of Utterance.Text. Where one piece of text is spoken as
	// several words (25 as ニジュー, ゴ), the first has the text and the rest are
	// empty at its end.
	Span
	Spoken  Span // in Utterance.Morae, as pronounced: トーキョー, ワ
	Spelled Span // in Utterance.Morae, as written in kana: トウキョウ, ハ

	// Key identifies the word to the models: Hash of its surface, or of a name
	// that the stage that made it chose.
	Key uint32
	// Entry is the word's number in the lexicon, or zero.
	Entry int32
	// Verbatim is one more than an index of Utterance.Verbatim, or zero.
	Verbatim int32

	Kind        Kind
	Source      Source
	POS         POS
	Conjugation Conjugation
	Form        Form
	// Accent is the mora after which the pitch falls when the word stands alone,
	// from 1; 0 for a flat word; or AccentUnknown.
	Accent uint8
	// Accent2 is UniDic's accent for the same word, or AccentUnknown. It means
	// something only where Entry is set.
	Accent2 uint8
	Chain   Chain
	Border  Border
	// Stratum means something only where Entry is set.
	Stratum Stratum
	// Inflected marks a form of a user's verb or adjective. Its Accent is that of the
	// dictionary form, which the endings move as they do any other's.
	Inflected bool
	// NoFurigana marks a word that its reader needs no help with.
	NoFurigana bool
}

// Hash returns the Key of a surface: its 32-bit FNV-1a hash.
func Hash(s string) uint32 {
	h := uint32(2166136261)
	for i := range len(s) {
		h = (h ^ uint32(s[i])) * 16777619
	}
	return h
}
