package text

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/jpnt"
)

const jsonSpace = " \t\r\n"

// IsJSON reports whether text starts as a JSON object or array does.
func IsJSON(text string) bool {
	text = strings.TrimLeft(text, jsonSpace)
	if text == "" {
		return false
	}
	rest := strings.TrimLeft(text[1:], jsonSpace)
	next := rest[:min(len(rest), 1)]
	return text[0] == '{' && strings.Contains(`"}'/`, next) || text[0] == '[' && strings.Contains(`"{[]`, next)
}

// CheckJSON returns the first syntax error in text.
func CheckJSON(text string) error {
	b := []byte(text)
	if json.Valid(b) {
		return nil
	}
	err := json.Unmarshal(b, new(json.RawMessage))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at := max(int(syntax.Offset)-1, 0)
		return lineError(lineAt(text, at), "not valid JSON at byte %d: %w", at, err)
	}
	return err
}

// ReadJSON reads a flat object of strings and nulls, or else the entries of any other shape.
func ReadJSON(text string, _ Options) (*Result, error) {
	err := CheckJSON(text)
	if err == nil {
		var flat *Result
		if flat, err = readFlat(text); !errors.Is(err, errNotFlat) {
			return flat, err
		}
	} else if !isJSONLines(text) {
		return nil, err
	}
	if r, failure := readRecords(text); r != nil || failure != nil {
		return r, failure
	}
	return nil, fmt.Errorf(`%w, and nothing in it has a word and a reading, as {"word": "猫", "reading": "ねこ"} has`, err)
}

var errNotFlat = errors.New("not a dictionary")

// readFlat walks the text itself: decoding into a map would hide repeated keys and
// broken surrogate pairs, and takes several times as long.
func readFlat(text string) (*Result, error) {
	s := jsonScanner{text: text}
	if s.skipSpace(); s.take() != '{' {
		return nil, s.errorf(`%w: expected an object such as {"猫": "neko"}`, errNotFlat)
	}
	var entries []jpnt.Entry
	var offsets []int
	for s.skipSpace(); text[s.at] == '"'; s.skipSpace() {
		offsets = append(offsets, s.at)
		e, err := s.member()
		if err != nil {
			return nil, err
		}
		entries = append(entries, e)
	}
	if isOneRecord(entries) {
		return nil, errNotFlat
	}
	sorted, err := jpnt.Sorted(entries)
	if repeated, ok := errors.AsType[*jpnt.EntryError](err); ok {
		first := slices.IndexFunc(entries, func(e jpnt.Entry) bool { return e.Key == repeated.Key })
		for i := first + 1; i < len(entries); i++ {
			if entries[i].Key == repeated.Key {
				return nil, lineError(lineAt(text, offsets[i]), "%w (first on line %d)", err, lineAt(text, offsets[first]))
			}
		}
	}
	if err != nil {
		return nil, err
	}
	return &Result{Entries: sorted}, nil
}

// isOneRecord reports whether the members of an object are the fields of a single word, as in JSON lines of one line.
func isOneRecord(members []jpnt.Entry) bool {
	const mostFields = 32
	isWord := func(e jpnt.Entry) bool {
		return fieldRole(e.Key) == keyRole && e.Value != "" && !isReading(tidyReading(e.Value))
	}
	isItsReading := func(e jpnt.Entry) bool {
		role := fieldRole(e.Key)
		return (role == readingRole || role == valueRole) && isKana(tidyReading(e.Value))
	}
	return len(members) <= mostFields && slices.ContainsFunc(members, isWord) && slices.ContainsFunc(members, isItsReading)
}

// jsonScanner walks text that is known to be valid JSON.
type jsonScanner struct {
	text string
	at   int
}

func (s *jsonScanner) errorf(format string, args ...any) error {
	return lineError(lineAt(s.text, s.at), format, args...)
}

func (s *jsonScanner) take() byte {
	s.at++
	return s.text[s.at-1]
}

// skipSpace also skips separators.
func (s *jsonScanner) skipSpace() {
	for c := s.text[s.at]; c <= ' ' || c == ',' || c == ':'; c = s.text[s.at] {
		s.at++
	}
}

func (s *jsonScanner) member() (e jpnt.Entry, err error) {
	if e.Key, err = s.string(); err != nil {
		return e, err
	}
	switch s.skipSpace(); s.text[s.at] {
	case 'n':
		s.at += len("null")
	case '"':
		e.Value, err = s.string()
	default:
		err = s.errorf("%w: the value of %.40q is neither a string nor null", errNotFlat, e.Key)
	}
	return e, err
}

func (s *jsonScanner) string() (string, error) {
	start, escaped := s.at, false
	s.at++
	for c := s.take(); c != '"'; c = s.take() {
		if c == '\\' {
			escaped = true
			s.at++
		}
	}
	raw := s.text[start:s.at]
	if !escaped {
		return raw[1 : len(raw)-1], nil
	}
	var value string
	if err := json.Unmarshal([]byte(raw), &value); err != nil {
		return "", s.errorf("%w", err)
	}
	if n := strings.Count(value, "\uFFFD"); n > 0 && n > strings.Count(raw, "\uFFFD")+strings.Count(strings.ToLower(raw), `\ufffd`) {
		return "", s.errorf("%.40s holds half of a surrogate pair", raw)
	}
	return value, nil
}

// WriteJSON writes a flat object, one entry to a line.
func WriteJSON(w io.Writer, entries []jpnt.Entry) error {
	out := bufio.NewWriterSize(w, 64<<10)
	separator := "{\n  "
	for _, e := range entries {
		line := appendJSONString(append(out.AvailableBuffer(), separator...), e.Key)
		if _, err := out.Write(appendJSONString(append(line, ": "...), e.Value)); err != nil {
			return err
		}
		separator = ",\n  "
	}
	end := "\n}\n"
	if len(entries) == 0 {
		end = "{}\n"
	}
	_, _ = out.WriteString(end) // Flush reports it
	return out.Flush()
}

// appendJSONString appends s, which is valid UTF-8, in quotes.
func appendJSONString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for i := range len(s) {
		switch c := s[i]; {
		case c == '"' || c == '\\':
			dst = append(dst, '\\', c)
		case c < ' ':
			dst = fmt.Appendf(dst, `\u%04x`, c)
		default:
			dst = append(dst, c)
		}
	}
	return append(dst, '"')
}
