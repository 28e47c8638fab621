package loan

import (
	"strings"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Table is the text of a table of words, searched in place. Its rows are a
// spelling, a reading and optional tags, in the order of [Compare].
type Table string

// Entry is a row of a [Table].
type Entry struct {
	Spelling string
	// Reading is katakana, or "*" for the names of the letters. A ' follows the
	// accent nucleus; a final = marks a flat word; with neither, a rule decides.
	Reading string
	tags    string
}

// Tag is a property of an [Entry].
type Tag string

// The tags.
const (
	Numbered Tag = "numbered" // a small number after the word is said in English
	Domain   Tag = "domain"   // the word is a top-level domain
	Japanese Tag = "japanese" // the reading is as spelled: トウキョウ, said トーキョー
	Exact    Tag = "exact"    // the row applies only to this use of capitals
	Leading  Tag = "leading"  // the row applies only before another word or a number
	Common   Tag = "common"   // two letters that are a word even in an address
)

// Has reports whether e has the tag.
func (e Entry) Has(tag Tag) bool { return strings.Contains(e.tags, string(tag)) }

// NewTable returns the table in file, less its heading of comments.
func NewTable(file string) Table {
	for strings.HasPrefix(file, "#") {
		_, file, _ = strings.Cut(file, "\n")
	}
	return Table(file)
}

func upper(c byte) byte {
	if cjk.IsLower(c) {
		return c - 0x20
	}
	return c
}

// IsCapitals reports whether s has no small letter.
func IsCapitals(s string) bool {
	for i := range len(s) {
		if cjk.IsLower(s[i]) {
			return false
		}
	}
	return true
}

// Compare orders spellings as `LC_ALL=C sort -f` does.
func Compare(a, b string) int {
	for i := range min(len(a), len(b)) {
		if x, y := upper(a[i]), upper(b[i]); x != y {
			return int(x) - int(y)
		}
	}
	return len(a) - len(b)
}

// from returns the rows from the first whose spelling is not before key.
func (t Table) from(key string) Table { return Table(table.From(string(t), key, Compare)) }

func (t Table) next() (row string, rest Table) {
	row, after, _ := strings.Cut(string(t), "\n")
	return row, Table(after)
}

func parseRow(row string) (e Entry) {
	e.Spelling, row, _ = strings.Cut(row, "\t")
	e.Reading, e.tags, _ = strings.Cut(row, "\t")
	return e
}

// match is what the tables have for one word, by use of capitals.
type match struct {
	exact    Entry // spelled just so
	word     Entry // with a small letter
	capitals Entry // in capitals
}

func (t Table) match(word string) (m match) {
	for t = t.from(word); len(t) > len(word) && t[len(word)] == '\t' && Compare(string(t[:len(word)]), word) == 0; {
		var row string
		row, t = t.next()
		e := parseRow(row)
		if e.Has(Leading) {
			continue
		}
		if e.Spelling == word {
			m.exact = e
		}
		switch {
		case e.Has(Exact):
		case IsCapitals(e.Spelling):
			m.capitals = e
		default:
			m.word = e // all small letters sort last, and win
		}
	}
	return m
}

// phrase returns the longest entry that starts text and holds more than the
// first n bytes, which are its first run of letters: Wi-Fi, C++, thank you.
func (t Table) phrase(text string, n int) (best Entry) {
	for t = t.from(text[:n]); len(t) > n && !cjk.IsLetter(t[n]) && Compare(string(t[:n]), text[:n]) == 0; {
		var row string
		row, t = t.next()
		e := parseRow(row)
		size := len(e.Spelling)
		if size > len(text) || size < len(best.Spelling) || Compare(e.Spelling, text[:size]) != 0 {
			continue
		}
		rest := text[size:]
		switch {
		case size == n && !e.Has(Leading), splitsWord(e.Spelling[size-1], rest):
		case e.Has(Exact) && e.Spelling != text[:size]:
		case e.Has(Leading) && !startsWord(strings.TrimPrefix(rest, " ")):
		default:
			best = e
		}
	}
	return best
}

func startsWord(s string) bool { return s != "" && (cjk.IsLetter(s[0]) || cjk.IsDigit(s[0])) }

// splitsWord reports whether rest continues the word or number that last ends.
func splitsWord(last byte, rest string) bool {
	if rest == "" {
		return false
	}
	if cjk.IsDigit(last) {
		return cjk.IsDigit(rest[0]) || len(rest) > 1 && (rest[0] == '.' || rest[0] == ',') && cjk.IsDigit(rest[1])
	}
	return cjk.IsLetter(last) && cjk.IsLetter(rest[0])
}
