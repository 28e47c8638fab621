// Package review collects the doubtful words of a long text in a table, for a person to check.
package review

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"html"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/phoneme"
)

// Options returns those with which the results for a [Table] are made. The ruby of a word
// is the one field that has its text without the markup.
func Options(markup phoneme.Markup) phoneme.Options {
	return phoneme.Options{Markup: markup, Format: phoneme.FormatRuby, Detail: true}
}

// Table holds a row for each distinct doubtful word. Goroutines may add to it at once, in any order.
type Table struct {
	below float64
	mu    sync.Mutex
	rows  map[string]*row
	// readings has that of every word so far, sure or not, or "" if it has had several.
	readings map[string]string
}

type row struct {
	word  string
	count int
	doubt int64 // the expected number of misreadings, in units
	// worst is the place where it is least sure, which gives the reading and the example.
	worst   phoneme.Word
	example string
}

// unit is the least step of a confidence. Whole numbers add up alike in any order.
const unit = 1e-4

// New returns a table of the words whose confidence is under below.
func New(below float64) *Table {
	return &Table{below: below, rows: map[string]*row{}, readings: map[string]string{}}
}

// Add takes in the words of a line.
func (t *Table) Add(r phoneme.Result) {
	for i, w := range r.Words {
		word := strings.TrimSpace(plain(w))
		if w.Reading == "" || !isWord(word) {
			continue
		}
		if t.note(word, w.Reading); w.Confidence >= t.below {
			continue
		}
		example := example(r.Words, i)
		t.mu.Lock()
		entry := t.rows[word]
		if entry == nil {
			entry = &row{word: strings.Clone(word)}
			t.rows[entry.word] = entry
		}
		entry.count, entry.doubt = entry.count+1, entry.doubt+int64((1-w.Confidence)/unit+0.5)
		if entry.count == 1 || cmp.Or(cmp.Compare(w.Confidence, entry.worst.Confidence), cmp.Compare(example, entry.example)) < 0 {
			entry.worst, entry.example = w, example
			entry.worst.Surface = "" // which is a piece of its line
		}
		t.mu.Unlock()
	}
}

// isWord reports whether text suits a dictionary. A sign, a number or one Latin letter
// does not: its place decides its reading, and a row would spoil every other place.
func isWord(text string) bool {
	return len(text) > 1 && strings.ContainsFunc(text, unicode.IsLetter)
}

func (t *Table) note(word, reading string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if before, seen := t.readings[word]; !seen {
		t.readings[strings.Clone(word)] = strings.Clone(reading)
	} else if before != reading && before != "" {
		t.readings[strings.Clone(word)] = ""
	}
}

// plain returns the text of w without its ruby.
func plain(w phoneme.Word) string {
	var text strings.Builder
	for rest := w.Phonemes; rest != ""; {
		var before, tag string
		before, rest, _ = strings.Cut(rest, "<")
		text.WriteString(before)
		if tag, rest, _ = strings.Cut(rest, ">"); tag == "rt" || tag == "rp" {
			_, rest, _ = strings.Cut(rest, ">")
		}
	}
	return html.UnescapeString(text.String())
}

// example returns word i with a few on each side.
func example(words []phoneme.Word, i int) string {
	const reach = 5
	var text strings.Builder
	for _, w := range words[max(i-reach, 0):min(i+reach+1, len(words))] {
		text.WriteString(plain(w))
	}
	return strings.Join(strings.FieldsFunc(text.String(), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

// first returns the first top rows, or all if that is zero. Those come first that are
// expected to be misread most often.
func (t *Table) first(top int) []*row {
	rows := slices.SortedFunc(maps.Values(t.rows), func(a, b *row) int { return cmp.Or(cmp.Compare(b.doubt, a.doubt), cmp.Compare(a.word, b.word)) })
	if top > 0 {
		rows = rows[:min(top, len(rows))]
	}
	return rows
}

// Varying returns those words of the first top rows that the text has in more than one reading.
func (t *Table) Varying(top int) (words []string) {
	for _, r := range t.first(top) {
		if t.readings[r.word] == "" {
			words = append(words, r.word)
		}
	}
	return words
}

// Write writes the first top rows, or all if that is zero, as tab-separated text.
func (t *Table) Write(w io.Writer, top int) error {
	records := [][]string{{"word", "reading", "alternatives", "count", "confidence", "example"}}
	for _, r := range t.first(top) {
		var others []string
		for _, a := range r.worst.Alternatives.List() {
			others = append(others, a.Reading)
		}
		record := []string{r.word, r.worst.Reading, strings.Join(others, " "), strconv.Itoa(r.count), fmt.Sprintf("%.2f", r.worst.Confidence), r.example}
		for i, cell := range record {
			if cell != "" && table.NeedsGuard(cell) {
				record[i] = "'" + cell
			}
		}
		records = append(records, record)
	}
	out := csv.NewWriter(w)
	out.Comma = '\t'
	return out.WriteAll(records)
}
