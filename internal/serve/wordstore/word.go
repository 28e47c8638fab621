package wordstore

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech/voicevox"
)

// Word is a word as VOICEVOX exports it.
type Word = voicevox.Word

// WordError says why a word, or an export, cannot be used.
type WordError struct {
	Field string // of the word, or empty
	Cause string
}

func (e *WordError) Error() string {
	if e.Field == "" {
		return e.Cause
	}
	return e.Field + ": " + e.Cause
}

// NewWord returns a word of one of the engine's types, such as PROPER_NOUN. The store checks the rest.
func NewWord(surface, pronunciation string, accent int, wordType string, priority int) (Word, error) {
	class, err := voicevox.ClassNamed(wordType)
	if err != nil {
		return Word{}, &WordError{"word_type", err.Error()}
	}
	// The engine takes such a word, and so must an import; but it would never match.
	if surface == "" || strings.TrimSpace(surface) != surface {
		return Word{}, &WordError{"surface", "missing, or starts or ends with white space"}
	}
	return voicevox.NewWord(surface, pronunciation, accent, priority, class), nil
}

// maxLength bounds a surface and a pronunciation, in characters.
const maxLength = 250

var uuid = regexp.MustCompile(`^[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}$`)

func canonical(id string) string { return strings.ToLower(id) }

// prepare checks a word that a client has sent, and returns it as the file will have it.
func prepare(w Word, id string) (stored, error) {
	isControl := func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Noncharacter_Code_Point) }
	if utf8.RuneCountInString(w.Surface) > maxLength || strings.ContainsFunc(w.Surface, isControl) {
		return stored{}, &WordError{"surface", fmt.Sprintf("longer than %d characters, or holds a control character", maxLength)}
	}
	if utf8.RuneCountInString(w.Pronunciation) > maxLength {
		return stored{}, &WordError{"pronunciation", fmt.Sprintf("longer than %d characters", maxLength)}
	}
	// The exports of our first releases count morae as we do.
	if stated := voicevox.Morae.Stated(w.Pronunciation, w.Morae); stated.One == nil && w.Accent > 0 && w.Accent <= w.Morae {
		w.Accent = voicevox.Morae.Theirs(w.Pronunciation, w.Accent)
	}
	if w.PartOfSpeech == "" { // fill in the rest, so that the engine takes our export
		w = voicevox.NewWord(w.Surface, w.Pronunciation, w.Accent, w.Priority, voicevox.Classes[0])
	}
	if err := w.Check(); err != nil {
		return stored{}, &WordError{Cause: err.Error()}
	}
	line, err := json.Marshal(w)
	return stored{canonical(id), w.Surface, string(line)}, err
}
