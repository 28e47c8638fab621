package phoneme

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/reading"
	"github.com/jpserve/jpserve/internal/read/userdict"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/normalize"
	"github.com/jpserve/jpserve/jpnt"
)

// Overrides is a small dictionary for some conversions only. Goroutines may share it.
type Overrides struct{ layer *userdict.Layer }

// OverrideError reports an override that cannot be used.
type OverrideError struct {
	Surface, Value string
	Err            error
}

func (e *OverrideError) Error() string {
	return fmt.Sprintf("override %q: %q: %v", e.Surface, e.Value, e.Err)
}

func (e *OverrideError) Unwrap() error { return e.Err }

// maxSurface bounds the work that an override can cause at each character of a text.
const maxSurface = 256

// NewOverrides returns the overrides that give each surface its value, which is
// as for [CheckValue]. It returns an [*OverrideError] for the first that is malformed.
func NewOverrides(values map[string]string) (*Overrides, error) {
	entries := make([]jpnt.Entry, 0, len(values))
	for _, surface := range slices.Sorted(maps.Keys(values)) {
		err := CheckValue(values[surface])
		if !utf8.ValidString(surface) {
			err = errors.New("the surface is not valid UTF-8")
		} else if key := normalize.String(surface); key == "" || strings.TrimSpace(key) != key {
			err = errors.New("the surface is empty, or starts or ends with white space")
		} else if utf8.RuneCountInString(key) > maxSurface {
			err = fmt.Errorf("the surface is longer than %d characters", maxSurface)
		}
		if err != nil {
			return nil, &OverrideError{surface, values[surface], err}
		}
		entries = append(entries, jpnt.Entry{Key: surface, Value: values[surface]})
	}
	b, err := jpnt.Build(entries, jpnt.V2)
	if err != nil {
		return nil, err
	}
	t, err := jpnt.Load(b)
	if err != nil {
		return nil, err
	}
	return &Overrides{userdict.NewLayer(t, speech.FromOverride)}, nil
}

var errValueEncoding = errors.New("the reading is not valid UTF-8")

// CheckValue reports why value is not a usable reading for a dictionary, or nil.
// A reading is the IPA of japanese.trie, or kana with a ' after the accent
// nucleus and / between accent phrases. Katakana are the sounds, and flat without a
// mark. Hiragana are a spelling (とうきょう is spoken トーキョー), whose accent
// [ModeContext] supplies if it has no mark.
func CheckValue(value string) error {
	if !utf8.ValidString(value) {
		return errValueEncoding
	}
	_, err := reading.Parse(nil, value)
	return err
}

// KanaToIPA returns a reading in kana, as for [CheckValue], in the IPA of
// japanese.trie, which has no accent.
func KanaToIPA(kana string) (string, error) {
	if !utf8.ValidString(kana) {
		return "", errValueEncoding
	}
	ipa, err := reading.AppendIPA(nil, kana)
	return string(ipa), err
}
