package wire

import (
	"encoding/json"
	"strings"
)

// Accent is the pitch accent of a word. In JSON it is the number Nucleus, or left out.
type Accent struct {
	Nucleus int  // the mora after which the pitch falls, from 1; 0 for a flat word
	Valid   bool // the word has an accent
}

// MarshalJSON writes the number, or null.
func (a Accent) MarshalJSON() ([]byte, error) {
	if !a.Valid {
		return []byte("null"), nil
	}
	return json.Marshal(a.Nucleus)
}

// UnmarshalJSON reads a number, or null.
func (a *Accent) UnmarshalJSON(text []byte) error {
	*a = Accent{Valid: string(text) != "null"}
	return json.Unmarshal(text, &a.Nucleus)
}

// FuriganaPart is a part of a word.
type FuriganaPart struct {
	Text string `json:"text" validate:"required" example:"食"`
	// Hiragana. Left out for a part that takes no furigana.
	Reading string `json:"reading,omitempty" example:"た"`
} //	@name	FuriganaPart

// FuriganaParts holds the parts of a word, which List returns. In JSON it is a list. In Go it is no slice, so that words can be compared.
type FuriganaParts string

// furiganaList stands for FuriganaParts in the spec: see openapi/.swaggo.
type furiganaList []FuriganaPart //	@name	Furigana

// endOfField follows each text and each reading in FuriganaParts. UTF-8 never has it.
const endOfField = "\xFF"

// Append returns f with one more part.
func (f FuriganaParts) Append(p FuriganaPart) FuriganaParts {
	return f + FuriganaParts(p.Text+endOfField+p.Reading+endOfField)
}

// List returns the parts, in order.
func (f FuriganaParts) List() (parts []FuriganaPart) {
	for fields := strings.Split(string(f), endOfField); len(fields) > 2; fields = fields[2:] {
		parts = append(parts, FuriganaPart{fields[0], fields[1]})
	}
	return parts
}

// MarshalJSON writes the list.
func (f FuriganaParts) MarshalJSON() ([]byte, error) { return json.Marshal(f.List()) }

// UnmarshalJSON reads a list.
func (f *FuriganaParts) UnmarshalJSON(text []byte) error {
	var parts furiganaList
	err := json.Unmarshal(text, &parts)
	*f = ""
	for _, p := range parts {
		*f = f.Append(p)
	}
	return err
}
