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
func New(below float64) *Table { return &Table{below: below, rows: map[string]*row{}} }

// Add takes in the words of a line.
func (t *Table) Add(r phoneme.Result) {
	for i, w := range r.Words {
		if w.Confidence >= t.below || w.Reading == "" {
			continue
		}
		word, example := strings.TrimSpace(plain(w)), example(r.Words, i)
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

// Write writes the first top rows, or all if that is zero, as tab-separated text. Those
// come first that are expected to be misread most often.
func (t *Table) Write(w io.Writer, top int) error {
	rows := slices.SortedFunc(maps.Values(t.rows), func(a, b *row) int { return cmp.Or(cmp.Compare(b.doubt, a.doubt), cmp.Compare(a.word, b.word)) })
	if top > 0 {
		rows = rows[:min(top, len(rows))]
	}
	records := [][]string{{"word", "reading", "alternatives", "count", "confidence", "example"}}
	for _, r := range rows {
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
