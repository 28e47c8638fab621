// Package text reads and writes dictionaries that are text files. Its readers
// take text that is already UTF-8, and their errors name the line.
package text

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
)

// Options settle what a table leaves open. The zero value detects everything.
type Options struct {
	Delimiter rune
	Header    *bool
	Columns   []int // of the key, the value and the accent, from 1
}

// Word is one thing that a file says of a key.
type Word struct {
	Key string
	sense.Sense
	rank int // the lowest wins among words with one key
}

// Result is the content of a file.
type Result struct {
	Entries []jpnt.Entry // in key order
	Words   []Word       // if any has a Conjugation: all, homographs included, the preferred first
	Details []jpnt.Entry // in key order; see package sense
	Notes   []string     // what was skipped or assumed
}

func (r *Result) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// choice is how a format decides among the readings of a key, as it is told to the user.
type choice string

const (
	byContext  choice = "context chooses among them"
	byCost     choice = "context chooses, or else the lowest cost wins"
	byPriority choice = "the highest priority wins"
	byOrder    choice = "the first one wins"
	byLast     choice = "the last one wins"
)

// settle makes an entry of the best of words for each key: one with a value before a marker,
// and then the lowest in rank. What else is known of the key goes into its details.
func (r *Result) settle(words []Word, how choice) {
	said := func(w *Word) int {
		if w.Alias {
			return 1
		}
		return min(len(w.Reading), 1)
	}
	slices.SortFunc(words, func(a, b Word) int {
		if c := strings.Compare(a.Key, b.Key); c != 0 {
			return c
		}
		return cmp.Or(said(&b)-said(&a), cmp.Compare(a.rank, b.rank), strings.Compare(a.Reading, b.Reading), cmp.Compare(a.POS, b.POS))
	})
	several, example := 0, ""
	r.Entries = make([]jpnt.Entry, 0, len(words))
	var senses []sense.Sense
	for rest := words; len(rest) > 0; {
		best, differs := rest[0], false
		for senses = senses[:0]; len(rest) > 0 && rest[0].Key == best.Key; rest = rest[1:] {
			s := rest[0].Sense
			differs = differs || s.Reading != "" && s.Reading != best.Reading
			if len(senses) == 0 || (how == byContext || how == byCost) && s.Reading != "" && len(senses) < maxSenses && !slices.Contains(senses, s) {
				senses = append(senses, s)
			}
		}
		if differs {
			several, example = several+1, best.Key
		}
		r.Entries = append(r.Entries, jpnt.Entry{Key: best.Key, Value: best.Value()})
		// A table's values are kept as they are, whatever they hold.
		plain := best.Sense == sense.Sense{Reading: best.Reading} && (how == byLast || !strings.Contains(best.Reading, "/"))
		if said(&best) > 0 && (len(senses) > 1 || !plain) && !slices.ContainsFunc(senses, holdsSeparator) {
			r.Details = append(r.Details, jpnt.Entry{Key: best.Key, Value: sense.Format(senses)})
		}
	}
	if slices.ContainsFunc(words, func(w Word) bool { return w.Conjugation != "" }) {
		r.Words = words
	}
	if several > 0 {
		r.note("keys with more than one value: %d, such as %.40q; %s", several, example, how)
	}
}

// maxSenses bounds the work that a key can cause. ENAMDICT's most is under 200.
const maxSenses = 256

func holdsSeparator(s sense.Sense) bool {
	return strings.ContainsAny(s.Reading, "\t\n") || strings.ContainsAny(s.Conjugation, "\t\n")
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

// CheckZeros refuses the NULs that a crash leaves where data did not reach the disk: a run of
// them, or any at the end. A key or a value may hold a few.
func CheckZeros(text string) error {
	at := strings.Index(text, "\x00\x00\x00\x00")
	if at < 0 {
		at = len(strings.TrimRight(text, "\x00"))
	}
	if at == len(text) {
		return nil
	}
	return lineError(lineAt(text, at), "NUL characters, as a crash leaves them in place of text; restore the file, or delete them and check that line")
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
