// Package reading parses a reading that a user gives, in a dictionary or a hint, and puts it on a word.
package reading

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// Value is a parsed dictionary value.
type Value struct {
	Morae []mora.Mora
	// Accent is as in speech.Word: 0 for kana with no mark, and unknown for IPA.
	Accent uint8
	IPA    bool
	// Spelling says that the value is in hiragana, so that its long vowels have yet to be found.
	Spelling bool
	Phrases  []Phrase // nil unless there are several; Accent is that of the last
}

// Phrase is an accent phrase of a [Value].
type Phrase struct {
	End    int // the number of the value's morae up to its end
	Accent uint8
}

// appendSpoken adds to dst the sounds of spelled, which are the morae of v.
func (v *Value) appendSpoken(dst, spelled []mora.Mora) []mora.Mora {
	start := 0
	for _, p := range v.Phrases {
		dst, start = mora.AppendSpoken(dst, spelled[start:p.End]), p.End
	}
	return mora.AppendSpoken(dst, spelled[start:])
}

// IsKana reports whether value is meant as kana rather than IPA.
func IsKana[T string | []byte](value T) bool {
	return len(value) > 1 && (value[0] == "あ"[0] && value[1] != "、"[1] || value[0] == "ｱ"[0])
}

// Parse reads IPA, or kana with an optional ' after the accent nucleus and / between
// accent phrases. It appends the morae to dst.
func Parse(dst []mora.Mora, value string) (Value, error) {
	if value == "" {
		return Value{}, errors.New("the reading is empty")
	}
	bare := value
	if value[0] == '\'' || value[0] == "’"[0] {
		bare = strings.TrimLeft(value, "'’")
	}
	if !IsKana(bare) {
		if morae, ok := ipa.Parse(dst, value); ok {
			return Value{Morae: morae, Accent: speech.AccentUnknown, IPA: true}, nil
		}
		return Value{}, errors.New("the reading is neither kana nor Japanese IPA")
	}
	first, _ := utf8.DecodeRuneInString(value)
	v, start := Value{Morae: dst, Spelling: mora.Katakana(first) != first}, len(dst)
	for rest := normalizeKana(value); rest != ""; {
		m, size := mora.Next(rest)
		n := len(v.Morae) - start
		switch {
		case size > 0:
			v.Morae = append(v.Morae, m)
		case rest[0] == ' ':
			size = 1
		case rest[0] == '/' && (n == 0 || strings.TrimSpace(rest) == "/"):
			return Value{}, errors.New("a / must have an accent phrase on either side")
		case rest[0] == '/':
			v.Phrases = append(v.Phrases, Phrase{len(v.Morae) - len(dst), v.Accent})
			v.Accent, start, size = 0, len(v.Morae), 1
		case rest[0] != '\'':
			r, _ := utf8.DecodeRuneInString(rest)
			return Value{}, errors.New("the reading mixes kana with " + strconv.QuoteRune(r))
		case n == 0 || v.Accent != 0 || n >= speech.AccentUnknown:
			return Value{}, errors.New("one ' may follow the mora that is the accent nucleus")
		default:
			v.Accent, size = uint8(n), 1
		}
		rest = rest[size:]
	}
	if v.Phrases != nil {
		v.Phrases = append(v.Phrases, Phrase{len(v.Morae) - len(dst), v.Accent})
	}
	return v, nil
}

func normalizeKana(value string) string {
	return strings.ReplaceAll(normalize.String(value), "’", "'")
}

// AppendIPA adds to dst the IPA of a value in kana.
func AppendIPA(dst []byte, value string) ([]byte, error) {
	var a, b [32]mora.Mora
	v, err := Parse(a[:0], value)
	if err == nil && v.IPA {
		err = errors.New("the reading is not kana")
	}
	if err != nil {
		return dst, err
	}
	if v.Spelling {
		v.Morae = v.appendSpoken(b[:0], v.Morae)
	}
	return ipa.Append(dst, v.Morae), nil
}
