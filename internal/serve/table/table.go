// Package table reads one column of CSV, TSV, |-separated text or JSON lines, a row at a
// time, and writes each row back as it came, with one more column.
//
// encoding/csv would not do: it keeps neither a row's bytes nor a quote that is only a part of the text.
package table

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/text/textenc"
)

// Added is the name of the new column.
const Added = "phonemes"

// Reader reads the rows of a table, whose kind its first row tells.
type Reader struct {
	lines   *textenc.LineReader
	maxSize int
	column  string

	ahead []line // read, and not yet part of a row
	count int    // of the lines in rows

	begun     bool
	oldMac    bool // a CR alone ends a line
	delimiter byte // 0 in JSON lines
	index     int  // of the column
	width     int  // of the header, or 0
}

// Row is a row of a table.
type Row struct {
	Line int    // on which it starts, from 1
	Cell string // the text in the column
	// Err says why there is no such text.
	Err error

	text, end string // as it came; end is its line end
	kind      rowKind
	delimiter byte
	missing   int // how many cells it is short of the header
}

type rowKind uint8

const (
	data rowKind = iota
	header
	verbatim // nothing can be added to it
)

// NewReader reads the column of that name or, from 1, that number. Only with a name is the
// first row a header. maxSize bounds a row, in bytes.
func NewReader(lines *textenc.LineReader, column string, maxSize int) *Reader {
	return &Reader{lines: lines, column: column, maxSize: maxSize}
}

// Ready reports whether a row has begun to arrive.
func (r *Reader) Ready() bool { return len(r.ahead) > 0 || r.lines.Ready() }

// Next returns the next row. Its error is final: io.EOF, that of the source, or a first
// row that lacks the column.
func (r *Reader) Next() (Row, error) {
	first := r.peek(0)
	row := Row{Line: r.count + 1, text: first.text, end: first.end, kind: verbatim}
	lines := 1
	if bad, ok := errors.AsType[*textenc.LineError](first.err); ok && r.begun {
		row.Err, row.end = bad.Err, "\n"
	} else if first.err != nil {
		return Row{}, first.err
	} else if text := strings.Trim(strings.TrimPrefix(first.text, bom), " \r"); !r.begun && len(text) == len("sep=,") && strings.HasPrefix(text, "sep=") {
		r.delimiter = text[len("sep=")] // as Excel is told it
	} else if text != "" {
		isFirst := !r.begun
		if r.begun = true; isFirst && r.delimiter == 0 && !strings.HasPrefix(strings.TrimSpace(text), "{") {
			r.delimiter = r.findDelimiter()
		}
		var err error
		if r.delimiter == 0 {
			err = r.readObject(&row, text)
		} else {
			lines, err = r.readCells(&row, isFirst)
		}
		if row.Err, row.delimiter = err, r.delimiter; isFirst && err != nil {
			return Row{}, fmt.Errorf("line %d: %w", row.Line, err)
		}
	}
	r.ahead, r.count = r.ahead[lines:], r.count+lines
	return row, nil
}

const bom = "\uFEFF"

type line struct {
	text, end string
	err       error
}

// peek returns line i of those that are not yet part of a row.
func (r *Reader) peek(i int) line {
	for len(r.ahead) <= i {
		text, err := r.lines.Next()
		l := line{err: err}
		if err == nil {
			var returned bool
			if l.text, returned = strings.CutSuffix(string(r.lines.Framed(text)), "\r"); returned {
				l.end = "\r"
			}
			l.end += "\n"
		}
		if before, _, found := strings.Cut(l.text, "\r"); found && !r.begun && strings.Count(before, `"`)%2 == 0 {
			r.oldMac = true
		}
		for r.oldMac && strings.Contains(l.text, "\r") {
			text, rest, _ := strings.Cut(l.text, "\r")
			r.ahead, l.text = append(r.ahead, line{text: text, end: "\r"}), rest
		}
		if r.oldMac && l.end == "\r\n" && !r.lines.Ended() {
			l.end = "\r"
		}
		r.ahead = append(r.ahead, l)
	}
	return r.ahead[i]
}

var errTaken = fmt.Errorf("there is a column %q already", Added)

func (r *Reader) notFound(found []string) error {
	const most = 50
	var list []string
	for i, name := range found[:min(len(found), most)] {
		if list = append(list, fmt.Sprintf("%.40q", name)); r.width == 0 && r.delimiter != 0 {
			list[i] = strconv.Itoa(i+1) + " " + list[i]
		}
	}
	if len(found) > most {
		list = append(list, "…")
	}
	return fmt.Errorf("no column %q; found %s", r.column, cmp.Or(strings.Join(list, ", "), "none"))
}

func (r *Reader) readObject(row *Row, text string) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal([]byte(text), &fields); fields == nil || err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return fmt.Errorf("malformed JSON at byte %d: %w", syntax.Offset, err)
		}
		return errors.New("not a JSON object")
	}
	raw, found := fields[r.column]
	switch {
	case !found:
		return r.notFound(slices.Sorted(maps.Keys(fields)))
	case fields[Added] != nil:
		return errTaken
	case raw[0] != '"':
		return fmt.Errorf("%q is %.40s, and not a string", r.column, raw)
	}
	row.kind = data
	return json.Unmarshal(raw, &row.Cell)
}

// readCells returns the number of lines in the row.
func (r *Reader) readCells(row *Row, isFirst bool) (lines int, err error) {
	cells, lines, err := r.split(r.delimiter)
	var text strings.Builder
	for _, l := range r.ahead[:lines] {
		text.WriteString(l.text + l.end)
		row.end = l.end
	}
	row.text, row.kind, row.missing = strings.TrimSuffix(text.String(), row.end), data, max(r.width-len(cells), 0)
	if number, notNumber := strconv.Atoi(r.column); isFirst && notNumber == nil {
		r.index = number - 1
	} else if isFirst {
		if r.index, row.kind = r.named(cells), header; r.index >= 0 && slices.Contains(cells, Added) {
			return lines, errTaken
		}
		r.width = len(cells)
	}
	switch {
	case err != nil:
		return lines, err
	case r.index < 0 || r.index >= len(cells):
		return lines, r.notFound(cells)
	case r.width > 0 && len(cells) > r.width:
		return lines, fmt.Errorf("%d cells, but the header has %d", len(cells), r.width)
	case row.kind == data:
		row.Cell = cells[r.index]
	}
	return lines, nil
}

// named returns the index of the column in a header, or -1. A name in another case will do.
func (r *Reader) named(cells []string) int {
	if i := slices.Index(cells, r.column); i >= 0 {
		return i
	}
	return slices.IndexFunc(cells, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), r.column) })
}

// Append adds the row to dst, with a value in the new column and a line end.
func (row *Row) Append(dst []byte, value string) []byte {
	switch {
	case row.kind == verbatim:
		dst = append(dst, row.text...)
	case row.delimiter == 0:
		brace := strings.LastIndexByte(row.text, '}')
		dst = append(append(dst, row.text[:brace]...), `,"`+Added+`":`...)
		dst = append(appendJSON(dst, value), row.text[brace:]...)
	default:
		if row.kind == header {
			value = Added
		}
		dst = append(append(dst, row.text...), strings.Repeat(string(row.delimiter), row.missing+1)...)
		dst = appendCell(dst, value, row.delimiter)
	}
	return append(dst, row.end...)
}

// Size returns the bytes of the row.
func (row *Row) Size() int { return len(row.text) }

func appendJSON(dst []byte, value string) []byte {
	buf := bytes.NewBuffer(dst)
	encoder := json.NewEncoder(buf)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // a buffer takes any string
	return buf.Bytes()[:buf.Len()-len("\n")]
}
