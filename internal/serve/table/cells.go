package table

import (
	"errors"
	"strings"
)

// findDelimiter looks at the first row. The delimiter that gives it the column's name wins,
// then a tab, and then the one that comes first.
func (r *Reader) findDelimiter() byte {
	best, least := byte(','), -1
	for _, delimiter := range []byte("\t,|;") {
		cells, _, _ := r.split(delimiter)
		switch first := len(cells[0]); {
		case len(cells) == 1:
		case r.named(cells) >= 0:
			return delimiter
		case least < 0 || first < least && best != '\t' && !strings.HasPrefix(strings.TrimPrefix(r.ahead[0].text, bom), `"`):
			best, least = delimiter, first
		}
	}
	return best
}

// isCSV reports whether a delimiter is that of files in which quotes are never plain text.
func isCSV(delimiter byte) bool { return delimiter == ',' || delimiter == ';' }

var errUnclosed = errors.New("a cell opens a quote, and does not close it")

// split returns the cells of the row that starts with the next line, and its number of lines.
func (r *Reader) split(delimiter byte) (cells []string, lines int, err error) {
	rest, at := strings.TrimPrefix(r.peek(0).text, bom), 0
	for more := true; more; {
		var cell string
		if strings.HasPrefix(rest, `"`) {
			cell, after, last, closed := r.unquote(rest, at, delimiter)
			if closed {
				rest, more = strings.CutPrefix(after, string(delimiter))
				cells, at = append(cells, cell), last
				continue
			}
			if last > at && isCSV(delimiter) {
				err = errUnclosed
			}
		}
		cell, rest, more = strings.Cut(rest, string(delimiter))
		cells = append(cells, cell)
	}
	return cells, at + 1, err
}

// unquote reads the quoted cell that text, the rest of line at, starts with. It returns what follows the cell,
// and the last line that it looked at. If the cell is not closed as it should be, its quote is a part of the text.
func (r *Reader) unquote(text string, at int, delimiter byte) (cell, after string, last int, closed bool) {
	var content strings.Builder
	for text, last = text[1:], at; ; {
		inside, rest, found := strings.Cut(text, `"`)
		// Corpora have quotes that nothing closes, and a delimiter after one shows that.
		if (!found || last > at) && !isCSV(delimiter) && strings.IndexByte(inside, delimiter) >= 0 {
			return "", "", last, false
		}
		content.WriteString(inside)
		switch {
		case found && strings.HasPrefix(rest, `"`):
			content.WriteByte('"')
			text = rest[1:]
		case found:
			return content.String(), rest, last, rest == "" || rest[0] == delimiter
		default:
			last++
			next := r.peek(last)
			if next.err != nil || content.Len() > r.maxSize || last-at > maxCellLines {
				return "", "", last, false
			}
			content.WriteByte('\n')
			text = next.text
		}
	}
}

// maxCellLines bounds the lines that are held while a quote is open.
const maxCellLines = 10_000

var oneLine = strings.NewReplacer("\r", " ", "\n", " ", "\t", " ")

// appendCell adds a value on one line, in quotes only if a reader of such a table needs them.
func appendCell(dst []byte, value string, delimiter byte) []byte {
	value = oneLine.Replace(value)
	if delimiter != '|' && value != "" && strings.IndexByte("=+-@", value[0]) >= 0 {
		value = " " + value // a spreadsheet would take it for a formula
	}
	if strings.IndexByte(value, delimiter) >= 0 || isCSV(delimiter) && strings.Contains(value, `"`) || delimiter == '\t' && strings.HasPrefix(value, `"`) {
		value = `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
	}
	return append(dst, value...)
}
