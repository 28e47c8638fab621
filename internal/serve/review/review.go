// Package review collects the doubtful words of a long text in a table, for a person to check.
package review

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/phoneme"
)

// Table holds a row for each distinct doubtful word. Goroutines may add to it at once, in any order.
type Table struct {
	below    float64
	passages int // that a Reader has numbered
	mu       sync.Mutex
	rows     map[string]*row // of every word so far, sure or not
}

// Place says where a passage is.
type Place struct {
	File  string // may be empty
	Line  int
	Order int // among all the passages of a table
}

func (p Place) String() string { return strings.TrimPrefix(p.File+":"+strconv.Itoa(p.Line), ":") }

type row struct {
	word     string
	count    int        // of the places where it is in doubt
	doubt    int64      // the expected number of misreadings, in units
	readings []*reading // that jpserve has chosen
	given    []string   // by the text's own hints, which no row changes
}

// reading is one of a word's, with the place where that is least sure.
type reading struct {
	kana         string
	count        int
	confidence   float64
	alternatives phoneme.Alternatives
	example      string
	place        Place
}

// unit is the least step of a confidence. Whole numbers add up alike in any order.
const unit = 1e-4

// New returns a table of the words whose confidence is under below.
func New(below float64) *Table { return &Table{below: below, rows: map[string]*row{}} }

// Add takes in the words of a passage of plain text.
func (t *Table) Add(words []phoneme.Word, at Place) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for i := range words {
		w := &words[i]
		word := strings.TrimSpace(w.Surface)
		if w.Reading == "" || !isWord(word) {
			continue
		}
		r := t.rows[word]
		if r == nil {
			r = &row{word: strings.Clone(word)}
			t.rows[r.word] = r
		}
		if w.Source == "hint" {
			if !slices.Contains(r.given, w.Reading) {
				r.given = append(r.given, w.Reading)
			}
			continue
		}
		if w.Confidence < t.below {
			r.count, r.doubt = r.count+1, r.doubt+int64((1-w.Confidence)/unit+0.5)
		}
		s := r.reading(w.Reading)
		if s.count++; s.count == 1 || cmp.Or(cmp.Compare(w.Confidence, s.confidence), cmp.Compare(at.Order, s.place.Order)) < 0 {
			s.confidence, s.alternatives, s.example, s.place = w.Confidence, w.Alternatives, example(words, i), at
		}
	}
}

// reading returns the record of kana, which it adds if that is new.
func (r *row) reading(kana string) *reading {
	i := slices.IndexFunc(r.readings, func(s *reading) bool { return s.kana == kana })
	if i < 0 {
		i, r.readings = len(r.readings), append(r.readings, &reading{kana: kana})
	}
	return r.readings[i]
}

// isWord reports whether text suits a dictionary. A sign, a number or one Latin letter
// does not: its place decides its reading, and a row would spoil every other place.
func isWord(text string) bool {
	return len(text) > 1 && strings.ContainsFunc(text, unicode.IsLetter)
}

// example returns word i with a few on each side.
func example(words []phoneme.Word, i int) string {
	const reach = 5
	var text strings.Builder
	for _, w := range words[max(i-reach, 0):min(i+reach+1, len(words))] {
		text.WriteString(w.Surface)
	}
	return strings.Join(strings.FieldsFunc(text.String(), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

// first returns the first top rows in doubt, or all if that is zero. Those come first that are
// expected to be misread most often. Each has its most frequent reading first.
func (t *Table) first(top int) (rows []*row) {
	for _, r := range t.rows {
		if r.count > 0 {
			slices.Sort(r.given)
			slices.SortFunc(r.readings, func(a, b *reading) int {
				return cmp.Or(cmp.Compare(b.count, a.count), cmp.Compare(b.confidence, a.confidence), cmp.Compare(a.kana, b.kana))
			})
			rows = append(rows, r)
		}
	}
	slices.SortFunc(rows, func(a, b *row) int { return cmp.Or(cmp.Compare(b.doubt, a.doubt), cmp.Compare(a.word, b.word)) })
	if top > 0 {
		rows = rows[:min(top, len(rows))]
	}
	return rows
}

// Varying returns those words of the first top rows that the text has in more than one reading.
func (t *Table) Varying(top int) (words []string) {
	for _, r := range t.first(top) {
		if len(r.readings) > 1 || slices.ContainsFunc(r.given, func(kana string) bool { return kana != r.readings[0].kana }) {
			words = append(words, r.word)
		}
	}
	return words
}

// Write writes the first top rows, or all if that is zero, as tab-separated text. Read as a
// dictionary, it has only the rows whose reading is no longer that of the column "unedited".
func (t *Table) Write(w io.Writer, top int) error {
	records := [][]string{{"word", "reading", "alternatives", "count", "confidence", "example", "line", "places", "unedited"}}
	for _, r := range t.first(top) {
		record := r.record()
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

func (r *row) record() []string {
	usual := r.readings[0]
	all, places := append([]string{usual.kana}, r.given...), []string{fmt.Sprint(usual.kana, " ", usual.count)}
	for _, s := range r.readings[1:] {
		all, places = append(all, s.kana), append(places, fmt.Sprintf("%s %d (line %v)", s.kana, s.count, s.place))
	}
	for _, a := range usual.alternatives.List() {
		all = append(all, a.Reading)
	}
	var others []string
	for i, kana := range all {
		if i > 0 && slices.Index(all, kana) == i {
			others = append(others, kana)
		}
	}
	return []string{
		r.word, usual.kana, strings.Join(others, " "), strconv.Itoa(r.count), fmt.Sprintf("%.2f", usual.confidence), usual.example,
		usual.place.String(), strings.Join(places, ", "), usual.kana,
	}
}
