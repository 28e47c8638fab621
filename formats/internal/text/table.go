package text

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
)

// ReadTable reads rows of a key and a value, whatever separates them.
func ReadTable(text string, o Options) (*Result, error) {
	s, _, err := newScanner(text, o.Delimiter, true)
	if err != nil {
		return nil, err
	}
	result := new(Result)
	var l layout
	if rows := s.peek(sampleRows); len(rows) > 0 {
		if l, err = findLayout(rows, o, result); err != nil {
			return nil, err
		}
	}
	for range l.skip {
		s.next()
	}
	var words []Word
	var bare struct { // the rows with only a key
		firstKey     string
		count, first int
	}
	unedited := 0
	for s.next() {
		if was := s.row.text(l.columns[uneditedRole], tidyReading); was != "" && was == s.row.text(l.valueColumn(), tidyReading) {
			unedited++
			continue
		}
		w, err := l.word(s.row)
		if err != nil {
			return nil, lineError(s.row.line, "%w", err)
		}
		if w.Reading == "" {
			bare.firstKey, bare.count, bare.first = cmp.Or(bare.firstKey, w.Key), bare.count+1, cmp.Or(bare.first, s.row.line)
		}
		words = append(words, w)
	}
	if s.err != nil {
		return nil, s.err
	}
	if unedited > 0 && len(words) == 0 {
		result.note("no reading has been edited, so the table changes nothing")
	}
	if bare.count > 0 && bare.count < len(words) {
		result.note("%s with no reading, such as %.40q on line %d: kept as a word marker; if it is a title, delete it or start it with \"# \"",
			plural(bare.count, "row", "rows"), bare.firstKey, bare.first)
	}
	if i := slices.IndexFunc(words, func(w Word) bool { return strings.ContainsFunc(w.Key, unicode.IsControl) }); i >= 0 {
		result.note("the key %.40q on line %d holds a control character, and so will hardly match a text", words[i].Key, -words[i].rank)
	}
	result.settle(words, byLast)
	return result, nil
}

func (l layout) word(r row) (w Word, err error) {
	if l.width > 0 && r.width() > l.width {
		return w, fmt.Errorf("%d fields where %d are expected; quote a field that holds the delimiter, or choose the key's and the value's with --columns", r.width(), l.width)
	}
	key := r.text(l.columns[keyRole], tidy)
	if key == "" && l.swapped {
		return Word{Key: r.text(0, tidy)}, nil
	}
	if key == "" {
		return w, fmt.Errorf("column %d has no key; the empty key is written as a lone '", l.columns[keyRole]+1)
	}
	value := cmp.Or(r.text(l.columns[valueRole], tidyReading), r.text(l.columns[readingRole], tidyReading))
	w = Word{unguard(key), sense.Sense{Reading: unguard(value), Conjugation: r.text(l.columns[conjugationRole], tidy)}, -r.line}
	if accent := r.text(l.columns[accentRole], tidy); accent != "" && accent != "*" && isKana(w.Reading) && !strings.Contains(w.Reading, "/") {
		n, err := wholeNumber(accent)
		if err != nil {
			return w, fmt.Errorf("the accent %.20q is not the number of a mora, or 0 for none", accent)
		}
		w.Flat = n == 0 && isHiragana(w.Reading)
		w.Reading, err = withAccent(w.Reading, n)
		return w, err
	}
	return w, nil
}

// ReadWords reads one word marker from each line.
func ReadWords(text string, _ Options) (*Result, error) {
	var words []Word
	for n := 1; text != ""; n++ {
		var line string
		line, text = cutLine(text)
		switch line = tidy(line); {
		case line == "" || strings.HasPrefix(line, "# "):
		case strings.Contains(line, "\t"):
			return nil, lineError(n, "a word list has one word on each line, but this line holds a tab")
		default:
			words = append(words, Word{Key: line})
		}
	}
	result := new(Result)
	result.settle(words, byLast)
	return result, nil
}

// WriteTSV writes a header and a row for each entry.
func WriteTSV(w io.Writer, entries []jpnt.Entry) error {
	header := "key\tvalue"
	misleads := func(s string) bool { return strings.IndexByte(s, 0) >= 0 || strings.IndexByte(s, 0x1B) >= 0 }
	if slices.ContainsFunc(entries, func(e jpnt.Entry) bool { return misleads(e.Key) || misleads(e.Value) }) {
		header = "\uFEFF" + header // NUL and ESC would suggest UTF-16 and ISO-2022-JP
	}
	return writeTable(w, entries, header, '\t', "\n")
}

// WriteCSV is like WriteTSV, and adds the byte-order mark without which Excel
// does not read UTF-8.
func WriteCSV(w io.Writer, entries []jpnt.Entry) error {
	return writeTable(w, entries, "\uFEFFkey,value", ',', "\r\n")
}

func writeTable(w io.Writer, entries []jpnt.Entry, header string, delimiter byte, newline string) error {
	out := bufio.NewWriterSize(w, 64<<10)
	_, _ = out.WriteString(header + newline) // Flush reports it
	for _, e := range entries {
		line := append(appendCell(out.AvailableBuffer(), e.Key), delimiter)
		if e.Value != "" {
			line = appendCell(line, e.Value)
		}
		if _, err := out.Write(append(line, newline...)); err != nil {
			return err
		}
	}
	return out.Flush()
}
