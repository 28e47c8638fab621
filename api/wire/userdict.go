package wire

// UserWord is a word of the user dictionary, in the form that VOICEVOX exports.
type UserWord struct {
	// With ASCII in full width. It matches text of either width.
	Surface string `json:"surface" validate:"required" example:"小鳥遊"`
	// Of words with one surface, the highest wins. At 0 a word gives way to the lexicon.
	Priority int `json:"priority" validate:"required" minimum:"0" maximum:"10" example:"5"`
	// The part of speech as the NAIST dictionary numbers it.
	ContextID        int    `json:"context_id" example:"1348"`
	PartOfSpeech     string `json:"part_of_speech" example:"名詞"`
	Detail1          string `json:"part_of_speech_detail_1" example:"固有名詞"`
	Detail2          string `json:"part_of_speech_detail_2" example:"一般"`
	Detail3          string `json:"part_of_speech_detail_3" example:"*"`
	InflectionalType string `json:"inflectional_type" example:"*"`
	InflectionalForm string `json:"inflectional_form" example:"*"`
	Stem             string `json:"stem" example:"*"`
	Yomi             string `json:"yomi" example:"タカナシ"`
	// Katakana, as spoken.
	Pronunciation string `json:"pronunciation" validate:"required" example:"タカナシ"`
	// The mora after which the pitch falls, from 1, or 0 for a flat word.
	AccentType int    `json:"accent_type" validate:"required" minimum:"0" example:"2"`
	MoraCount  int    `json:"mora_count" example:"4"`
	AccentRule string `json:"accent_associative_rule" example:"*"`
} //	@name	UserWord

// UserDict is the user dictionary: each word by its UUID.
type UserDict map[string]UserWord //	@name	UserDict

// NewWord is what it takes to add a word, or to replace one. It is sent as the query.
type NewWord struct {
	Surface string `json:"surface" validate:"required" extensions:"x-example=小鳥遊"`
	// Katakana, as spoken.
	Pronunciation string `json:"pronunciation" validate:"required" extensions:"x-example=タカナシ"`
	// The mora after which the pitch falls, from 1, or 0 for a flat word.
	AccentType int `json:"accent_type" validate:"required" minimum:"0" extensions:"x-example=2"`
	// A verb or an adjective is given in its dictionary form, and inflects.
	WordType string `json:"word_type,omitempty" enums:"PROPER_NOUN,COMMON_NOUN,VERB,ADJECTIVE,SUFFIX" default:"PROPER_NOUN"`
	// Of words with one surface, the highest wins. At 0 a word gives way to the lexicon.
	Priority *int `json:"priority,omitempty" minimum:"0" maximum:"10" default:"5"`
}
