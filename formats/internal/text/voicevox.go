package text

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/sense"
)

// voicevoxWord is a word of VOICEVOX's user dictionary. An export has a priority;
// the engine's own file has a cost in its place.
// AivisSpeech has a list, with an item for each accent phrase, where VOICEVOX has one item.
type voicevoxWord struct {
	Surface       string       `json:"surface"`
	Pronunciation list[string] `json:"pronunciation"`
	Yomi          list[string] `json:"yomi"`
	Accent        list[int]    `json:"accent_type"`
	Priority      *int         `json:"priority"`
	Cost          int          `json:"cost"`
	PartOfSpeech  string       `json:"part_of_speech"`
	Detail1       string       `json:"part_of_speech_detail_1"`
	Detail2       string       `json:"part_of_speech_detail_2"`
	Detail3       string       `json:"part_of_speech_detail_3"`
	Conjugation   string       `json:"inflectional_type"`
}

// list is a JSON array, or one item by itself.
type list[T string | int] []T

func (l *list[T]) UnmarshalJSON(b []byte) error {
	if b[0] != '[' && b[0] != 'n' {
		b = slices.Concat([]byte("["), b, []byte("]"))
	}
	return json.Unmarshal(b, (*[]T)(l))
}

// lowestCost is where the costs start that the engine gives words of the lowest priority.
const lowestCost = 14000

// ClassifyJSON tells a flat object from one whose first member is a word with a surface.
func ClassifyJSON(text string) Kind {
	d := json.NewDecoder(strings.NewReader(text))
	if open, _ := d.Token(); open != json.Delim('{') {
		return "json"
	}
	var word struct {
		Surface       *string
		Pronunciation json.RawMessage
	}
	switch _, err := d.Token(); {
	case err != nil || d.Decode(&word) != nil || word.Surface == nil:
		return "json"
	case bytes.HasPrefix(word.Pronunciation, []byte("[")):
		return "aivis"
	}
	return "voicevox"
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
	r.settle(words, byPriority)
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
	class, _ := sense.ClassOf(strings.Join([]string{v.PartOfSpeech, v.Detail1, v.Detail2, v.Detail3}, ","))
	w := Word{v.Surface, sense.Sense{POS: class.POS, Conjugation: cmp.Or(v.Conjugation, "*")}, v.Cost}
	if v.Priority != nil {
		w.rank, w.Priority = v.Cost-*v.Priority, min(max(*v.Priority, 0), sense.Highest-sense.Lowest)+sense.Lowest
	} else if v.Cost >= lowestCost {
		w.Priority = sense.Lowest
	}
	if w.Conjugation == "*" && (v.PartOfSpeech == "動詞" || v.PartOfSpeech == "形容詞") {
		w.Conjugation = "" // the engine records no type for these
	}
	phrases := v.Pronunciation
	if strings.Join(phrases, "") == "" {
		phrases = v.Yomi
	}
	for i, p := range phrases {
		phrases[i] = tidyReading(p)
	}
	switch w.Reading = strings.Join(phrases, "/"); {
	case w.Key == "":
		err = errors.New("it has no surface")
	case !isKana(w.Reading):
		err = fmt.Errorf("the pronunciation %.40q is not kana", w.Reading)
	case v.Accent != nil && len(v.Accent) != len(phrases):
		err = fmt.Errorf("it has %d accent phrases but %d accents", len(phrases), len(v.Accent))
	case v.Accent != nil:
		err = w.setPhrases(phrases, v.Accent)
	}
	return w, err
}
