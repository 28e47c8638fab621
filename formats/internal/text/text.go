// Package text reads and writes dictionaries that are text files. Its readers
// take text that is already UTF-8, and their errors name the line.
package text

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/jpnt"
)

// Options settle what a table leaves open. The zero value detects everything.
type Options struct {
	Delimiter rune
	Header    *bool
	Columns   []int // of the key, the value and the accent, from 1
}

// Word is what a file says of one key.
type Word struct {
	jpnt.Entry
	Conjugation string // of a dictionary form; "*" if it does not inflect, "" if the file does not say
	rank        int    // the lowest wins among words with one key
}

// Result is the content of a file.
type Result struct {
	Entries []jpnt.Entry // in key order
	Words   []Word       // if any has a Conjugation: all, homographs included, the preferred first
	Notes   []string     // what was skipped or assumed
}

func (r *Result) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// settle keeps one of words for each key: one with a value before a marker, and
// then the lowest in rank. The rule says what that rank means in the file.
func (r *Result) settle(words []Word, rule string) {
	slices.SortFunc(words, func(a, b Word) int {
		if c := strings.Compare(a.Key, b.Key); c != 0 {
			return c
		}
		return cmp.Or(min(len(b.Value), 1)-min(len(a.Value), 1), cmp.Compare(a.rank, b.rank), strings.Compare(a.Value, b.Value))
	})
	replaced, example := 0, ""
	r.Entries = make([]jpnt.Entry, 0, len(words))
	for i, w := range words {
		if i == 0 || w.Key != words[i-1].Key {
			r.Entries = append(r.Entries, w.Entry)
		} else if w.Value != "" && w.Value != r.Entries[len(r.Entries)-1].Value && (replaced == 0 || example != w.Key) {
			replaced, example = replaced+1, w.Key
		}
	}
	if slices.ContainsFunc(words, func(w Word) bool { return w.Conjugation != "" }) {
		r.Words = words
	}
	if replaced > 0 {
		r.note("keys with more than one value: %d, such as %.40q; %s", replaced, example, rule)
	}
}

func lineError(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
}

// lineAt returns the number of the line that holds text[offset].
func lineAt(text string, offset int) int {
	before := text[:offset]
	return 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
}

// cutLine splits text after its first line, which ends in LF, CRLF or CR.
func cutLine(text string) (line, rest string) {
	i := strings.IndexAny(text, "\r\n")
	if i < 0 {
		return text, ""
	}
	if strings.HasPrefix(text[i:], "\r\n") {
		return text[:i], text[i+2:]
	}
	return text[:i], text[i+1:]
}

// Unwrap blanks the lines before a dictionary that the user asks to skip, and a
// Markdown code fence around it. The other lines keep their numbers.
func Unwrap(text string, skip int) string {
	blank := 0
	for ; blank < skip && text != ""; blank++ {
		_, text = cutLine(text)
	}
	if first, rest := cutLine(text); strings.HasPrefix(first, "```") {
		if body, ok := strings.CutSuffix(strings.TrimRight(rest, " \r\n"), "\n```"); ok {
			text, blank = body, blank+1
		}
	}
	return strings.Repeat("\n", blank) + text
}
