package wire

import "time"

// The ways in which GET /lookup matches a key.
const (
	MatchExact   = "exact"   // the key itself
	MatchLongest = "longest" // the longest entry with which the key starts
	MatchPrefix  = "prefix"  // every entry that starts with the key
)

// Entries answers GET /lookup.
type Entries struct {
	// The matches, in code point order. Empty when there is none.
	Entries []Entry `json:"entries" validate:"required"`
	// Present when there are more: send it as "after" for the next page.
	Next string `json:"next,omitempty" example:"東京タワー"`
} //	@name	Entries

// Entry is one entry of a dictionary.
type Entry struct {
	Key string `json:"key" validate:"required" example:"東京"`
	// IPA or kana. Empty for an entry that only marks a word.
	Value string `json:"value" validate:"required" example:"toːkjoː"`
	// The topmost dictionary that has the key.
	Dictionary string `json:"dictionary" validate:"required" example:"builtin"`
} //	@name	Entry

// Info answers GET /info.
type Info struct {
	Version  string   `json:"version" validate:"required" example:"v1.0.0"`
	Formats  []string `json:"formats" validate:"required" example:"ipa,kana"`
	Modes    []string `json:"modes" validate:"required" example:"context,longest"`
	Hints    []string `json:"hints" validate:"required" example:"auto,all,off"`
	Emoji    []string `json:"emoji" validate:"required" example:"unread,name"`
	Markups  []string `json:"markups" validate:"required" example:"plain,markdown"`
	URLs     []string `json:"urls" validate:"required" example:"read,host,skip"`
	Known    []string `json:"known" validate:"required" example:"none,grade1,joyo"`
	Furigana []string `json:"furigana" validate:"required" example:"every,first"`
	Splits   []string `json:"splits" validate:"required" example:"line,sentence"`
	// The dictionaries in service. A later one wins over an earlier one.
	Dictionaries []Dictionary `json:"dictionaries" validate:"required"`
	Limits       Limits       `json:"limits" validate:"required"`
} //	@name	Info

// Dictionary describes a dictionary in service.
type Dictionary struct {
	// The path that was given to --trie or --user-dict, or "builtin".
	Name string `json:"name" validate:"required" example:"names.trie"`
	// The format that the file was read as, by trieconv's name for it.
	Format string `json:"format,omitempty" example:"jpnt"`
	// The number of keys.
	Entries  int       `json:"entries" validate:"required" example:"1200"`
	LoadedAt time.Time `json:"loaded_at" validate:"required" format:"date-time" example:"2026-04-01T09:00:00Z"`
	// How many times a new version has been put in service.
	Reloads int `json:"reloads" validate:"required" example:"2"`
	// What was skipped or assumed in reading the file, a line for each.
	Notes string `json:"notes,omitempty" example:"skipped 2 entries, the first on line 7: the reading is not kana"`
	// Present if the file gives no reading at all.
	Warning string `json:"warning,omitempty" example:"no entry has a reading"`
	// Why the file as it now stands is not in service. The version of loaded_at still is.
	Error string `json:"error,omitempty" example:"names.trie: the file is empty"`
	// Whether this is the user dictionary, which clients may change.
	Writable bool `json:"writable,omitempty" example:"false"`
} //	@name	Dictionary

// Limits bounds what one request may ask, and how many run at once.
type Limits struct {
	// Bytes in a JSON body or a query string.
	MaxBody int64 `json:"max_body" validate:"required" example:"1048576"`
	// Texts in a batch.
	MaxTexts int `json:"max_texts" validate:"required" example:"1000"`
	// Overrides in a request.
	MaxOverrides int `json:"max_overrides" validate:"required" example:"1000"`
	// Bytes in a text/plain body.
	MaxStream int64 `json:"max_stream" validate:"required" example:"268435456"`
	// Bytes in a line of a text/plain body.
	MaxLine int `json:"max_line" validate:"required" example:"1048576"`
	// Requests being worked on at once.
	MaxConcurrent int `json:"max_concurrent" validate:"required" example:"128"`
} //	@name	Limits

// Status answers the probes.
type Status struct {
	Status string `json:"status" validate:"required" enums:"ok" example:"ok"`
} //	@name	Status
