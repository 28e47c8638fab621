package wordstore

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/jpnt"
)

// stored is a word of the file.
type stored struct {
	id, surface string
	json        string // on one line, and with any fields that Word lacks
}

// version is the dictionary at one moment. It does not change.
type version struct {
	words   []stored // in the order of the file
	content []byte
	// bySurface keeps what each surface's words come to, so that a change need not read the others again.
	bySurface map[string]homographs
}

// homographs are the words that have one surface.
type homographs struct {
	words            []stored
	entries, details []jpnt.Entry
}

// next returns the version that has the given words, and its trie.
func (v *version) next(words []stored, content []byte) (*version, *jpnt.Trie, error) {
	next := &version{words, content, make(map[string]homographs, len(words))}
	for _, w := range words {
		next.bySurface[w.surface] = homographs{words: append(next.bySurface[w.surface].words, w)}
	}
	var all formats.Dictionary
	for _, w := range words {
		group := next.bySurface[w.surface]
		if w.surface == "" || w.id != group.words[0].id {
			continue
		}
		if known := v.bySurface[w.surface]; slices.Equal(known.words, group.words) {
			group = known
		} else if err := group.read(); err != nil {
			return nil, nil, err
		}
		next.bySurface[w.surface] = group
		all.Entries, all.Details = append(all.Entries, group.entries...), append(all.Details, group.details...)
	}
	all.Entries, all.Details = byKey(all.Entries), byKey(all.Details)
	trie, err := all.Trie()
	return next, trie, err
}

// byKey sorts entries. Two surfaces can give one key, in its narrow form; the first stays.
func byKey(entries []jpnt.Entry) []jpnt.Entry {
	slices.SortStableFunc(entries, func(a, b jpnt.Entry) int { return strings.Compare(a.Key, b.Key) })
	return slices.CompactFunc(entries, func(a, b jpnt.Entry) bool { return a.Key == b.Key })
}

// read takes the words as --trie would.
func (h *homographs) read() error {
	d, err := formats.Read("", format(h.words), formats.ReadOptions{Format: "voicevox", Encoding: "utf-8"})
	if err != nil {
		message := err.Error() // its line is not one of the user's
		return &WordError{Cause: message[max(strings.Index(message, "word "), 0):]}
	}
	h.entries, h.details = d.Entries, d.Details
	return nil
}

// format returns an export, with a line for each word.
func format(words []stored) []byte {
	size := len("{\n}\n")
	for _, w := range words {
		size += len(w.id) + len(w.json) + len(",\n\"\":")
	}
	b := append(make([]byte, 0, size), '{')
	for i, w := range words {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(append(append(append(b, "\n\""...), w.id...), `":`...), w.json...)
	}
	return append(b, "\n}\n"...)
}

// parse reads an export. Each word goes through store or, if that is nil, is kept as it is written.
func parse(export []byte, store func(w Word, id string) (stored, error)) ([]stored, error) {
	const expected = "expected an object from UUID to word, such as {}"
	if !utf8.Valid(export) {
		return nil, &WordError{Cause: "not UTF-8; " + expected}
	}
	d := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(export, []byte("\uFEFF"))))
	malformed := func() error {
		line := 1 + bytes.Count(export[:d.InputOffset()], []byte("\n"))
		return &WordError{Cause: fmt.Sprintf("line %d: malformed or incomplete JSON; %s", line, expected)}
	}
	if open, _ := d.Token(); open != json.Delim('{') {
		return nil, malformed()
	}
	var words []stored
	taken := map[string]bool{}
	for d.More() {
		var raw json.RawMessage
		key, err := d.Token()
		if err != nil || d.Decode(&raw) != nil {
			return nil, malformed()
		}
		id, _ := key.(string)
		w, err := parseWord(id, raw, store)
		if err == nil && taken[w.id] {
			err = errors.New("the UUID occurs twice")
		}
		if err != nil {
			return nil, &WordError{Cause: fmt.Sprintf("word %.40q: %v", id, err)}
		}
		words, taken[w.id] = append(words, w), true
	}
	if _, err := d.Token(); err != nil {
		return nil, malformed()
	}
	if _, err := d.Token(); !errors.Is(err, io.EOF) {
		return nil, malformed()
	}
	return words, nil
}

func parseWord(id string, raw json.RawMessage, store func(Word, string) (stored, error)) (stored, error) {
	const absent = -1 << 31
	w := Word{Priority: absent, Accent: absent}
	err := json.Unmarshal(raw, &w)
	switch wrong, isWrong := errors.AsType[*json.UnmarshalTypeError](err); {
	case !uuid.MatchString(id):
		return stored{}, errors.New("its key is not a UUID")
	case isWrong && wrong.Field != "":
		return stored{}, fmt.Errorf("%s cannot be a JSON %s", wrong.Field, wrong.Value)
	case err != nil:
		return stored{}, errors.New("it is not an object")
	case w.Priority == absent || w.Accent == absent:
		return stored{}, errors.New("priority or accent_type is missing; trieconv --to voicevox converts other dictionaries, and the engine's own file")
	case store != nil:
		return store(w, id)
	}
	var line bytes.Buffer
	err = json.Compact(&line, raw)
	return stored{canonical(id), w.Surface, line.String()}, err
}
