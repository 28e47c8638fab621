package text

import (
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/base/table"
)

// cell is a field of a table. One in quotes is taken exactly as it stands; others
// are tidied. encoding/csv cannot tell them apart, and drops a quoted CR before LF.
type cell struct {
	raw    string
	quoted bool
}

type row struct {
	line  int
	cells []cell
}

// text returns cell i, or "" if there is none.
func (r row) text(i int, tidy func(string) string) string {
	switch {
	case i < 0 || i >= len(r.cells):
		return ""
	case r.cells[i].quoted:
		return r.cells[i].raw
	}
	return tidy(r.cells[i].raw)
}

// width returns the number of cells, less the empty ones at the end.
func (r row) width() int {
	n := len(r.cells)
	for n > 0 && r.text(n-1, strings.TrimSpace) == "" {
		n--
	}
	return n
}

// scanner splits delimited text into rows.
type scanner struct {
	rest      string
	line      int // the last one begun
	delimiter string
	row       row // overwritten by next
	err       error
}

// next reads the next row that is neither blank nor a comment.
func (s *scanner) next() bool {
	for s.rest != "" && s.err == nil {
		s.line++
		if strings.HasPrefix(s.rest, "# ") {
			_, s.rest = cutLine(s.rest)
			continue
		}
		s.row = row{s.line, s.row.cells[:0]}
		for more := true; more; {
			s.row.cells = append(s.row.cells, s.cell())
			s.rest, more = strings.CutPrefix(s.rest, s.delimiter)
		}
		_, s.rest = cutLine(s.rest)
		if s.err == nil && s.row.width() > 0 {
			return true
		}
	}
	return false
}

// peek returns up to n rows without consuming them, and stops at a malformed one.
func (s scanner) peek(n int) (rows []row) {
	s.row.cells = nil
	for len(rows) < n && s.next() {
		rows = append(rows, row{s.row.line, slices.Clone(s.row.cells)})
	}
	return rows
}

func (s *scanner) atCellEnd(text string) bool {
	return text == "" || text[0] == '\n' || text[0] == '\r' || text[0] == s.delimiter[0] && strings.HasPrefix(text, s.delimiter)
}

func (s *scanner) skipSpaces(text string) string {
	if s.delimiter == " " {
		return text
	}
	return strings.TrimLeft(text, " ")
}

func (s *scanner) cell() cell {
	if body, ok := strings.CutPrefix(s.skipSpaces(s.rest), `"`); ok {
		if c, ok := s.quotedCell(body); ok {
			return c
		}
		if s.delimiter != "\t" && s.err == nil { // TSV is often written with no quoting at all
			s.err = lineError(s.line, `the quote that opens a field is not closed at the field's end; inside quotes, write " as ""`)
		}
	}
	end := 0
	for !s.atCellEnd(s.rest[end:]) {
		end++
	}
	c := cell{raw: s.rest[:end]}
	s.rest = s.rest[end:]
	return c
}

func (s *scanner) quotedCell(body string) (cell, bool) {
	for end := 0; ; end += 2 {
		i := strings.IndexByte(body[end:], '"')
		if i < 0 {
			return cell{}, false
		}
		if end += i; strings.HasPrefix(body[end:], `""`) {
			continue
		}
		rest := s.skipSpaces(body[end+1:])
		if !s.atCellEnd(rest) {
			return cell{}, false
		}
		s.rest = rest
		s.line += lineAt(body, end) - 1
		return cell{strings.ReplaceAll(body[:end], `""`, `"`), true}, true
	}
}

func unguard(s string) string {
	if strings.HasPrefix(s, "'") && table.NeedsGuard(s) {
		return s[1:]
	}
	return s
}

// appendCell appends s so that a spreadsheet shows it as text and readTable gives it back.
func appendCell(dst []byte, s string) []byte {
	if table.NeedsGuard(s) {
		s = "'" + s
	}
	if strings.ContainsAny(s, "\",;\t\r\n#`") || tidyReading(s) != s {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return append(dst, s...)
}
