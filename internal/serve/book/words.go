package book

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/markup"
	"github.com/jpserve/jpserve/internal/text/textenc"
)

// ReadWords reads a list of words as learners keep one: a word a line, a JSON array, or a
// table, such as Anki exports, whose first column in Japanese has the words.
func ReadWords(content []byte) (words []string, err error) {
	text, _, err := textenc.Decode(content, textenc.Auto)
	var array []string
	if err != nil || json.Unmarshal([]byte(text), &array) == nil {
		return array, err
	}
	rows, own := wordRows(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text))
	if len(rows) == 1 && !strings.Contains(text, "\t") { // words with commas between them
		return wordsIn(strings.Join(rows[0], "、")), nil
	}
	column, ok := wordColumn(rows, own)
	if !ok && len(rows) > 1 { // one may be the header of a list that is still empty
		return nil, errors.New("it has no column of Japanese words")
	} else if !ok {
		return nil, nil
	}
	for _, row := range rows {
		words = append(words, wordsIn(row[min(column, len(row)-1)])...)
	}
	return words, nil
}

// ankiColumn matches the header with which Anki names a column of its own, such as the deck's.
var ankiColumn = lazily(`(?m)^#\w+ column:(\d+)`)

// wordRows returns the rows of a table, and the columns that are Anki's own.
func wordRows(text string) (rows [][]string, own []int) {
	for _, found := range ankiColumn().FindAllStringSubmatch(text, -1) {
		number, _ := strconv.Atoi(found[1])
		own = append(own, number-1)
	}
	delimiter := '\t'
	if i := strings.IndexAny(text, ",;|"); i >= 0 && !strings.Contains(text, "\t") {
		delimiter = rune(text[i])
	}
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.Comment, r.FieldsPerRecord, r.LazyQuotes = delimiter, '#', -1, true
	for row, err := r.Read(); !errors.Is(err, io.EOF); row, err = r.Read() { // so set up, it finds no fault
		rows = append(rows, row)
	}
	return rows, own
}

// wordColumn returns the first column that is in Japanese in at least half of the rows that have any Japanese.
func wordColumn(rows [][]string, own []int) (column int, ok bool) {
	var counts []int
	total := 0
	for _, row := range rows {
		counts = append(counts, make([]int, max(len(row)-len(counts), 0))...)
		found := 0
		for i, cell := range row {
			if !slices.Contains(own, i) && strings.ContainsFunc(cell, cjk.IsJapanese) {
				counts[i], found = counts[i]+1, 1
			}
		}
		total += found
	}
	column = slices.IndexFunc(counts, func(n int) bool { return n > 0 && 2*n >= total })
	return column, column >= 0
}

var (
	listMark    = lazily(`^[\s　]*([0-9０-９]+[.)．）]|[-*・●])?[\s　]*`)
	ankiReading = lazily(` ?([^ \[\]]*)\[[^\]]*\]`)
	remark      = lazily(`[(（【《][^)）】》]*[)）】》]?`)
)

// wordsIn returns the words of a cell, without their markup, readings and meanings.
func wordsIn(cell string) (words []string) {
	if strings.ContainsAny(cell, "<&") {
		page, _ := markup.NewReader("html", markup.Options{}).Whole(cell) // no HTML is an error
		cell = page.Plain
	}
	cell = listMark().ReplaceAllString(cell, "")
	cell = remark().ReplaceAllString(ankiReading().ReplaceAllString(cell, "$1"), "") // 食[た]べ 物[もの]
	if end := strings.IndexAny(cell, ":：=→\n"); end >= 0 {
		cell = cell[:end]
	}
	for item := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune("、，,;/／", r) }) {
		if fields := strings.Fields(item); len(fields) > 0 {
			words = append(words, fields[0])
		}
	}
	return words
}
