package text

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/jpserve/jpserve/jpnt"
)

// voicevoxWord is a word of VOICEVOX's user dictionary. An export has a priority;
// the engine's own file has a cost in its place.
type voicevoxWord struct {
	Surface       string `json:"surface"`
	Pronunciation string `json:"pronunciation"`
	Yomi          string `json:"yomi"`
	Accent        *int   `json:"accent_type"`
	Priority      int    `json:"priority"`
	Cost          int    `json:"cost"`
	PartOfSpeech  string `json:"part_of_speech"`
	Conjugation   string `json:"inflectional_type"`
}

// IsVoicevox reports whether text is an object whose first member has a surface.
func IsVoicevox(text string) bool {
	d := json.NewDecoder(strings.NewReader(text))
	if open, _ := d.Token(); open != json.Delim('{') {
		return false
	}
	var word struct{ Surface *string }
	_, err := d.Token()
	return err == nil && d.Decode(&word) == nil && word.Surface != nil
}

// ReadVoicevox reads an object from UUID to word. Values are kana with their accents.
func ReadVoicevox(text string, _ Options) (*Result, error) {
	if err := CheckJSON(text); err != nil {
		return nil, err
	}
	d := json.NewDecoder(strings.NewReader(text))
	if open, _ := d.Token(); open != json.Delim('{') {
		return nil, errors.New("not a VOICEVOX dictionary: expected an object from UUID to word")
	}
	var words []Word
	for d.More() {
		id, _ := d.Token() // the syntax is checked
		at := int(d.InputOffset())
		w, err := decodeVoicevoxWord(d)
		if err != nil {
			return nil, lineError(lineAt(text, at), "word %.40q: %w", id, err)
		}
		words = append(words, w)
	}
	r := new(Result)
	r.settle(words, "the highest priority wins")
	return r, nil
}

func decodeVoicevoxWord(d *json.Decoder) (Word, error) {
	var v voicevoxWord
	err := d.Decode(&v)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s cannot be a JSON %s", cmp.Or(wrong.Field, "a word"), wrong.Value)
	}
	if err != nil {
		return Word{}, err
	}
	w := Word{
		Entry:       jpnt.Entry{Key: v.Surface, Value: tidyReading(cmp.Or(v.Pronunciation, v.Yomi))},
		Conjugation: cmp.Or(v.Conjugation, "*"),
		rank:        v.Cost - v.Priority,
	}
	if w.Conjugation == "*" && (v.PartOfSpeech == "動詞" || v.PartOfSpeech == "形容詞") {
		w.Conjugation = "" // the engine records no type for these
	}
	switch {
	case w.Key == "":
		err = errors.New("it has no surface")
	case !isKana(w.Value):
		err = fmt.Errorf("the pronunciation %.40q is not kana", w.Value)
	case v.Accent != nil:
		w.Value, err = withAccent(w.Value, *v.Accent)
	}
	return w, err
}
