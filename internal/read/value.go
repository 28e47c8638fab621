package read

import (
	"errors"
	"slices"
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
}

// IsKana reports whether value is meant as kana rather than IPA.
func IsKana[T string | []byte](value T) bool {
	return len(value) > 1 && (value[0] == "あ"[0] && value[1] != "、"[1] || value[0] == "ｱ"[0])
}

// ParseValue reads IPA, or kana with an optional ' after the accent nucleus. It
// appends the morae to dst.
func ParseValue(dst []mora.Mora, value string) (Value, error) {
	if value == "" {
		return Value{}, errors.New("the reading is empty")
	}
	if !IsKana(strings.TrimLeft(value, "'’")) {
		if morae, ok := ipa.Parse(dst, value); ok {
			return Value{morae, speech.AccentUnknown, true}, nil
		}
		return Value{}, errors.New("the reading is neither kana nor Japanese IPA")
	}
	v := Value{Morae: dst}
	for rest := normalizeKana(value); rest != ""; {
		m, size := mora.Next(rest)
		n := len(v.Morae) - len(dst)
		switch {
		case size > 0:
			v.Morae = append(v.Morae, m)
		case rest[0] == ' ':
			size = 1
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
	return v, nil
}

func normalizeKana(value string) string {
	return strings.ReplaceAll(normalize.String(value), "’", "'")
}

// pronounce gives w the reading value, or else reports that it is none. surface is
// what the lexicon would list w under, tail being the part of it after w.
func (d *draft) pronounce(w *speech.Word, surface, tail, value string) bool {
	u := &d.u
	start := len(u.Morae)
	v, err := ParseValue(u.Morae, value)
	if (err != nil || v.IPA) && w.Source != speech.FromHint {
		u.Verbatim = append(u.Verbatim, value)
		w.Verbatim = int32(len(u.Verbatim))
	}
	w.Kind, w.Spelled, w.Spoken = speech.Voiced, speech.Span{}, speech.Span{}
	w.Key, w.Accent, w.Accent2 = speech.Hash(surface), v.Accent, speech.AccentUnknown
	if err != nil {
		return false
	}
	if w.Source == speech.FromHint && w.Accent == 0 { // a hint is about the reading alone
		w.Accent = speech.AccentUnknown
	}
	u.Morae = v.Morae
	w.Spelled = speech.Span{Start: int32(start), End: int32(len(u.Morae))}
	w.Spoken = w.Spelled
	withTail, _ := mora.Append(u.Morae, tail)
	entry := d.entryWith(surface, withTail[start:], w.Entry)
	switch r, _ := utf8.DecodeRuneInString(value); {
	case entry != 0:
		record, n := &d.lex.Records[entry], w.Spelled.Len()
		if spoken, spelled := d.lex.Spoken(record), d.lex.Spelled(record); len(spoken) == len(spelled) {
			w.Spoken, w.Spelled = u.Store(spoken[:n]), u.Store(spelled[:n])
		}
		if w.Chain = record.Chain; w.Accent == speech.AccentUnknown {
			w.Accent = record.Accent
		}
	case mora.Katakana(r) != r: // hiragana gives a spelling, and katakana the sounds
		spelled := u.Spelled(w)
		u.Morae = mora.AppendSpoken(u.Morae, spelled)
		w.Spoken = speech.Span{Start: w.Spelled.End, End: int32(len(u.Morae))}
		if strings.HasSuffix(surface, "う") && tail == "" {
			u.Morae[len(u.Morae)-1] = spelled[len(spelled)-1]
		}
	}
	return true
}

// entryWith returns an entry of surface that is spelled or spoken as reading:
// prefer if it is one; or zero.
func (d *draft) entryWith(surface string, reading []mora.Mora, prefer int32) (found int32) {
	for entry, end := d.lex.Find(surface); entry < end; entry++ {
		r := &d.lex.Records[entry]
		if (found == 0 || entry == prefer) && (slices.Equal(d.lex.Spelled(r), reading) || slices.Equal(d.lex.Spoken(r), reading)) {
			found = entry
		}
	}
	return found
}

// AppendKanaIPA adds to dst the IPA of a value in kana.
func AppendKanaIPA(dst []byte, value string) ([]byte, error) {
	var a, b [32]mora.Mora
	v, err := ParseValue(a[:0], value)
	if err == nil && v.IPA {
		err = errors.New("the reading is not kana")
	}
	if err != nil {
		return dst, err
	}
	if r, _ := utf8.DecodeRuneInString(value); mora.Katakana(r) != r {
		v.Morae = mora.AppendSpoken(b[:0], v.Morae)
	}
	return ipa.Append(dst, v.Morae), nil
}
