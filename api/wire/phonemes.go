// Package wire defines the JSON that the service reads and writes. It depends
// on the standard library alone. Its comments and tags are also the source of
// the schemas in the OpenAPI spec.
package wire

import (
	"encoding/json"
	"slices"
)

// Options says how text is read. An empty field takes the default.
type Options struct {
	// Notation of the phonemes.
	Format string `json:"format,omitempty" enums:"ipa,ipa-narrow,kokoro,phones,prosody,aquestalk,kana,hiragana,romaji,ruby,anki,romaji-ascii,labels,katakana,speakable,ssml" default:"ipa"`
	// "context" runs the whole pipeline; "longest" is greedy longest match over the tries.
	Mode string `json:"mode,omitempty" enums:"context,longest" default:"context"`
	// Which brackets give a reading, as in 漢字《かんじ》.
	Hints string `json:"hints,omitempty" enums:"auto,all,off" default:"auto"`
	// Whether emoji are left unread or read by name.
	Emoji string `json:"emoji,omitempty" enums:"unread,name" default:"unread"`
	// Adds words and accent_phrases to each result.
	Detail bool `json:"detail,omitempty" default:"false"`
	// Readings for this request alone, by surface: IPA, or kana with an optional ' after the accent nucleus.
	Overrides map[string]string `json:"overrides,omitempty" example:"小鳥遊:タカ'ナシ"`
	// How the text is marked up. Markup is not spoken, and offsets still count it. With "html", the format "ruby" returns the document itself, uncleaned, with ruby added.
	Markup string `json:"markup,omitempty" enums:"plain,markdown,html,ssml,aozora,subtitles" default:"plain"`
	// How much of a web address is read. The default is "read" in plain text, and "host" with any other markup.
	URLs string `json:"urls,omitempty" enums:"read,host,skip"`
	// In "ruby" and "anki", a word gets no furigana if its kanji are all taught by this school grade, unless it is a name.
	Known string `json:"known,omitempty" enums:"none,grade1,grade2,grade3,grade4,grade5,grade6,joyo" default:"none"`
	// Words that get no furigana, in any inflection. In a query, commas separate them.
	KnownWords []string `json:"known_words,omitempty" example:"食べる,学校"`
	// With "first", a word with a given reading gets furigana once in a text or a stream.
	Furigana string `json:"furigana,omitempty" enums:"every,first" default:"every"`
	// With "sentence", a result has a chunk for each sentence, and a stream answers each as soon as its end mark has arrived.
	Split string `json:"split,omitempty" enums:"line,sentence" default:"line"`
	// The most code points in the phonemes of a chunk; 0 is no limit. A stream of plain text has a line for each chunk.
	MaxLength int `json:"max_length,omitempty" minimum:"0" default:"0"`
}

// Request is the JSON body of POST /phonemes. It has either text or texts.
type Request struct {
	// One text. The answer is one result.
	Text *string `json:"text,omitempty" example:"私は橋を渡った。"`
	// A batch. The answer has a result for each text, in order.
	Texts []string `json:"texts,omitzero" example:"食べた,行きました"`
	Options
} //	@name	Request

// Result is the pronunciation of one text.
type Result struct {
	// The text in the format asked for.
	Phonemes string `json:"phonemes" validate:"required" example:"tabeta"`
	// What could not be read.
	Unread []Unread `json:"unread" validate:"required"`
	// The words, in order. Only with detail.
	Words []Word `json:"words,omitzero"`
	// The accent phrases, as VOICEVOX takes them. Only with detail.
	AccentPhrases []AccentPhrase `json:"accent_phrases,omitzero"`
	// The parts that a voice takes one at a time. They cover the text in order. Only with split or max_length.
	Chunks []Chunk `json:"chunks,omitzero"`
} //	@name	Result

// Chunk is a part of a text that a voice can take by itself.
type Chunk struct {
	// Offset in code points of the text as it was sent.
	Start int `json:"start" validate:"required" example:"0"`
	// Offset just past the end.
	End int `json:"end" validate:"required" example:"4"`
	// The part in the format asked for.
	Phonemes string `json:"phonemes" validate:"required" example:"tabeta。"`
} //	@name	Chunk

// Batch answers a Request that has texts.
type Batch struct {
	Results []Result `json:"results" validate:"required"`
} //	@name	Batch

// Unread is a stretch of text that has no reading.
type Unread struct {
	Text string `json:"text" validate:"required" example:"🍣"`
	// Offset in code points of the text as it was sent.
	Start int `json:"start" validate:"required" example:"3"`
	// Offset just past the end.
	End int `json:"end" validate:"required" example:"4"`
} //	@name	Unread

// Word is one word of a text.
type Word struct {
	// The word as it was sent.
	Surface string `json:"surface" validate:"required" example:"東京"`
	// Offset in code points of the text as it was sent.
	Start int `json:"start" validate:"required" example:"0"`
	// Offset just past the end.
	End int `json:"end" validate:"required" example:"2"`
	// The word in the format asked for.
	Phonemes string `json:"phonemes" validate:"required" example:"toːkjoː"`
	// Hiragana, as spelled.
	Reading string `json:"reading" validate:"required" example:"とうきょう"`
	// Katakana, as spoken.
	Pronunciation string `json:"pronunciation" validate:"required" example:"トーキョー"`
	// Part of speech.
	POS string `json:"pos" validate:"required" example:"名詞,固有名詞,地域,一般"`
	// Where the reading came from.
	Source string `json:"source" validate:"required" enums:"none,lexicon,model,kana,kanji,builtin-trie,number,latin,symbol,trie,override,hint" example:"lexicon"`
	// The chance that the reading is right: 1 for a hint, a user's word and what needs no reading, and 0 for what is unread.
	Confidence float64 `json:"confidence" validate:"required" minimum:"0" maximum:"1" example:"0.98"`
	// Up to three other readings, the likeliest first. Left out if there are none.
	Alternatives Alternatives `json:"alternatives,omitzero"`
	// The dictionary form. Left out for numbers, signs and what is not read.
	Lemma string `json:"lemma,omitempty" example:"東京"`
	// The dictionary form in hiragana.
	LemmaReading string `json:"lemma_reading,omitempty" example:"とうきょう"`
	// The accent of the dictionary form: the mora after which the pitch falls, or 0 if it is flat. Left out for particles, and where it is not known.
	Accent Accent `json:"accent,omitzero" swaggertype:"integer" minimum:"0" example:"0"`
	// The word in parts, kanji by kanji where the reading divides. Left out if no part takes a reading.
	Furigana FuriganaParts `json:"furigana,omitzero"`
} //	@name	Word

// Alternative is another reading of a whole word.
type Alternative struct {
	// Hiragana, as spelled.
	Reading string `json:"reading" validate:"required" example:"ほう"`
	// Katakana, as spoken.
	Pronunciation string `json:"pronunciation" validate:"required" example:"ホー"`
	// The chance that this is the right one.
	Confidence float64 `json:"confidence" validate:"required" minimum:"0" maximum:"1" example:"0.35"`
} //	@name	Alternative

// Alternatives holds those of a word, and then zero values. It is an array so that words can be compared.
type Alternatives [3]Alternative

// List returns those that there are.
func (a Alternatives) List() []Alternative {
	if n := slices.Index(a[:], Alternative{}); n >= 0 {
		return a[:n]
	}
	return a[:]
}

// MarshalJSON writes the list.
func (a Alternatives) MarshalJSON() ([]byte, error) { return json.Marshal(a.List()) }

// AccentPhrase is a run of morae with one accent, in the form that VOICEVOX takes.
type AccentPhrase struct {
	Moras []Mora `json:"moras" validate:"required"`
	// The mora after which the pitch falls, from 1. A flat phrase has its number of morae.
	Accent int `json:"accent" validate:"required" minimum:"1" example:"1"`
	// The pause that follows the phrase, or null.
	PauseMora *Mora `json:"pause_mora" validate:"required" extensions:"x-nullable"`
	// Whether the phrase ends a question.
	IsInterrogative bool `json:"is_interrogative" validate:"required" example:"false"`
} //	@name	AccentPhrase

// Mora is one beat of speech. Lengths and pitch are zero: a voice model fills them in.
type Mora struct {
	Text string `json:"text" validate:"required" example:"タ"`
	// An Open JTalk consonant, or null.
	Consonant       *string  `json:"consonant" validate:"required" extensions:"x-nullable" example:"t"`
	ConsonantLength *float64 `json:"consonant_length" validate:"required" extensions:"x-nullable" example:"0"`
	// Upper case when devoiced.
	Vowel       string  `json:"vowel" validate:"required" enums:"a,i,u,e,o,A,I,U,E,O,N,cl,pau" example:"a"`
	VowelLength float64 `json:"vowel_length" validate:"required" example:"0"`
	Pitch       float64 `json:"pitch" validate:"required" example:"0"`
} //	@name	Mora

// FailedLine stands, in a stream of JSON results, for a line that could not be converted.
type FailedLine struct {
	Error *Problem `json:"error"`
}

// Media types of the service.
const (
	MediaJSON    = "application/json"
	MediaLines   = "application/x-ndjson"
	MediaProblem = "application/problem+json"
	MediaText    = "text/plain"
)

// Fields that report the bad lines of a stream. They are headers when the whole
// answer is sent at once, and trailers otherwise.
const (
	HeaderFailedLines  = "Jpserve-Failed-Lines"  // how many there were
	HeaderFirstFailure = "Jpserve-First-Failure" // the place and cause of the first
)
