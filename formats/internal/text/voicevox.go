package text

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/voicevox"
)

// voicevoxWord is a word of VOICEVOX's user dictionary. An export has a priority;
// the engine's own file has a cost in its place.
// AivisSpeech has a list, with an item for each accent phrase, where VOICEVOX has one item.
type voicevoxWord struct {
	voicevox.Word
	Pronunciation list[string] `json:"pronunciation"`
	Yomi          list[string] `json:"yomi"`
	Stem          list[string] `json:"stem"`
	Accent        list[number] `json:"accent_type"`
	Morae         list[number] `json:"mora_count"`
	Priority      *number      `json:"priority"`
	Cost          number       `json:"cost"`
}

// list is a JSON array, or one item by itself.
type list[T string | number] []T

func (l *list[T]) UnmarshalJSON(b []byte) error {
	if b[0] != '[' && b[0] != 'n' {
		b = slices.Concat([]byte("["), b, []byte("]"))
	}
	return json.Unmarshal(b, (*[]T)(l))
}

// number is a whole number, which the engine also takes as 1.0 or "1".
type number int

func (n *number) UnmarshalJSON(b []byte) error {
	whole, err := wholeNumber(strings.Trim(string(b), `"`))
	if *n = number(whole); err != nil && string(b) != "null" {
		return fmt.Errorf("%.20s is not a whole number", b)
	}
	return nil
}

// ClassifyJSON tells a flat object from one whose first member is a word with a surface.
func ClassifyJSON(text string) Kind {
	d := json.NewDecoder(strings.NewReader(text))
	if open, _ := d.Token(); open != json.Delim('{') {
		return "json"
	}
	var word struct {
		Surface             *string
		Pronunciation, Yomi json.RawMessage
	}
	switch _, err := d.Token(); {
	case err != nil || d.Decode(&word) != nil || word.Surface == nil || word.Pronunciation == nil && word.Yomi == nil:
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
	var c collector
	for d.More() {
		id, _ := d.Token() // the syntax is checked
		at := int(d.InputOffset())
		w, err := decodeVoicevoxWord(d)
		if err != nil {
			return nil, lineError(lineAt(text, at), "word %.40q: %w", id, err)
		}
		if w.Key != "" {
			c.words = append(c.words, w)
			continue
		}
		if len(c.skipped) == 0 {
			c.line = lineAt(text, at)
		}
		c.skip(noWord) // which the engine accepts
	}
	c.words = withNarrowKeys(c.words)
	return c.result("voicevox", byPriority)
}

func decodeVoicevoxWord(d *json.Decoder) (Word, error) {
	var v voicevoxWord
	err := d.Decode(&v)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s cannot be a JSON %s", cmp.Or(strings.TrimPrefix(wrong.Field, "Word."), "a word"), wrong.Value)
	}
	if err != nil {
		return Word{}, err
	}
	switch v.Word.Priority = voicevox.DefaultPriority; {
	case v.Priority != nil:
		v.Word.Priority, v.Cost = int(*v.Priority), v.Cost-*v.Priority
	case int(v.Cost) >= voicevox.ClassOf(v.Sense().POS).LowestCost:
		v.Word.Priority = 0
	}
	w := Word{v.Surface, v.Sense(), int(v.Cost)}
	phrases := v.Pronunciation
	if strings.Join(phrases, "") == "" {
		phrases = v.Yomi
	}
	for i, p := range phrases {
		phrases[i] = tidyReading(p)
	}
	switch w.Reading = strings.Join(phrases, "/"); {
	case w.Key == "":
	case !isKana(w.Reading):
		err = fmt.Errorf("the pronunciation %.40q is not kana", w.Reading)
	case v.Accent != nil && len(v.Accent) != len(phrases):
		err = fmt.Errorf("it has %d accent phrases but %d accents", len(phrases), len(v.Accent))
	case v.Accent != nil:
		nuclei := make([]int, len(phrases))
		for i, p := range phrases {
			counting := voicevox.Morae
			if i < len(v.Morae) { // our first releases wrote their own count
				counting = counting.Stated(p, int(v.Morae[i]))
			}
			nuclei[i] = counting.Ours(strings.ReplaceAll(p, "'", ""), int(v.Accent[i]))
		}
		err = w.setPhrases(phrases, nuclei)
	}
	return w, err
}
