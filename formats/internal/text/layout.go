package text

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// role is what a column holds.
type role int

const (
	keyRole role = iota
	valueRole
	readingRole
	accentRole
	conjugationRole
	uneditedRole // the reading that jpserve review printed; a row that still has it is no entry
	noRole

	// Only the fields of JSON have these.
	replacedRole    // the key, if no other field is
	replacementRole // any text to be read in place of the key
	priorityRole
	moraeRole
	classRole
	patternRole
	enabledRole
	entriesRole
	untypedRole // a reading or a replacement, under no name
	roleCount
)

var headings = sync.OnceValue(func() map[string]role {
	roles := []string{"key", "value", "reading", "accent", "conjugation", "unedited", "", "replaced", "replacement", "priority", "morae", "class", "pattern", "enabled", "entries"}
	m := map[string]role{}
	for _, fields := range table.Rows(data.DictionaryColumns) {
		for name := range strings.FieldsSeq(fields[1]) {
			m[name] = role(slices.Index(roles, fields[0]))
		}
	}
	return m
})

func headingRole(heading string) role { return min(fieldRole(heading), noRole) }

// fieldRole ignores case, width, spacing and a remark in brackets: 読み（カナ）.
func fieldRole(heading string) role {
	if len(heading) > 100 {
		return noRole
	}
	name, _, _ := strings.Cut(norm.NFKC.String(heading), "(")
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune(" -_", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
	if r, ok := headings()[name]; ok {
		return r
	}
	return noRole
}

// layout says where a table's entries are.
type layout struct {
	columns [noRole]int // -1 if absent
	width   int         // a row with more cells is malformed; 0 if any number will do
	swapped bool        // the readings come first, so a lone cell is not where the keys are
	skip    int         // rows before the first entry
}

func positional(key, value, accent int) layout {
	return layout{columns: [noRole]int{key, value, -1, accent, -1, -1}}
}

// named returns the layout that a row gives, taken as the header.
func named(r row) layout {
	l := positional(-1, -1, -1)
	for i := range slices.Backward(r.cells) {
		if role := headingRole(r.text(i, tidy)); role != noRole {
			l.columns[role] = i
		}
	}
	l.width = len(r.cells)
	return l
}

func (l layout) valueColumn() int { return max(l.columns[valueRole], l.columns[readingRole]) }

// findHeader looks for a row that names both the key and the value.
func findHeader(rows []row) (layout, bool) {
	for i, r := range rows {
		if l := named(r); l.columns[keyRole] >= 0 && l.valueColumn() >= 0 {
			l.skip = i + 1
			return l, true
		}
	}
	return layout{}, false
}

const headerAdvice = "choose with --header yes or --header no, or start the table with the row key,value"

// findLayout works out the layout from a table's first rows, of which there is at least one.
func findLayout(rows []row, o Options, result *Result) (l layout, err error) {
	var found bool
	if o.Header == nil || *o.Header {
		l, found = findHeader(rows)
	}
	if found {
		err = skipPreamble(rows[:l.skip], l, o, result)
	} else {
		l, err = inferLayout(rows, o, result)
	}
	if o.Columns != nil {
		c := append(slices.Clone(o.Columns), 0, 0)
		l.columns, l.width = positional(c[0]-1, c[1]-1, c[2]-1).columns, 0
		if widest := widest(rows); slices.Max(c) > widest {
			return l, lineError(rows[0].line, "--columns names column %d, but the table has %d", slices.Max(c), widest)
		}
	}
	return l, err
}

func widest(rows []row) (n int) {
	for _, r := range rows {
		n = max(n, len(r.cells))
	}
	return n
}

// skipPreamble accounts for the rows above the header, which is the last of rows.
func skipPreamble(rows []row, l layout, o Options, result *Result) error {
	header := rows[len(rows)-1]
	for _, r := range rows[:len(rows)-1] {
		if o.Header == nil && r.width() == header.width() && isReading(r.text(l.valueColumn(), tidyReading)) {
			return lineError(header.line, "this looks like a header, but line %d above it looks like an entry; %s", r.line, headerAdvice)
		}
	}
	if len(rows) > 1 {
		result.note("skipped what is above the header on line %d", header.line)
	}
	return nil
}

// inferLayout is for a table with no header, or one with unfamiliar headings.
func inferLayout(rows []row, o Options, result *Result) (layout, error) {
	l := positional(0, 1, -1)
	if (o.Header == nil || *o.Header) && hasTitle(rows) {
		result.note("skipped line %d, %.40q, as a title; --header no keeps it as a word", rows[0].line, rows[0].text(0, tidy))
		rows, l.skip = rows[1:], 1
	}
	if o.Columns == nil && (o.Header == nil || !*o.Header) && hasReadingsFirst(rows) {
		return l.readingsFirst(result), nil
	}
	isHeader, sure := looksLikeHeader(rows)
	if o.Header != nil {
		isHeader = *o.Header
	} else if !sure {
		return l, lineError(rows[0].line, "%.40q and %.40q could be headings or an entry; %s", rows[0].text(0, tidy), rows[0].text(1, tidy), headerAdvice)
	} else if isHeader {
		result.note("skipped line %d as a header; --header no keeps it as an entry", rows[0].line)
	}
	if isHeader {
		rows, l.skip = rows[1:], l.skip+1
	}
	if o.Columns != nil {
		return l, nil
	}
	l.width = 2
	if hasReadingsFirst(rows) { // under a header
		return l.readingsFirst(result), nil
	}
	var swapped, unreadable, valued int
	for _, r := range rows {
		value := r.text(1, tidyReading)
		if _, err := wholeNumber(r.text(2, tidy)); err == nil && isKana(value) {
			l.columns[accentRole], l.width = 2, 3
		}
		valued += min(len(value), 1)
		if isKana(r.text(0, tidyReading)) && hasKanji(value) {
			swapped++
		}
		if _, kana := mora.Next(value); hasKanji(value) && kana == 0 || value != "" && !strings.ContainsFunc(value, unicode.IsLetter) && strings.ContainsFunc(value, unicode.IsDigit) {
			unreadable++
		}
	}
	if swapped*2 > valued {
		return l, lineError(rows[0].line, "the readings seem to come before the words; choose with --columns 2,1 or --columns 1,2")
	}
	if unreadable*2 > valued {
		return l, lineError(rows[0].line, "this seems to be a table of something else, as its second column holds no readings; name the columns word and reading in a header, or choose them with --columns")
	}
	return l, nil
}

// hasReadingsFirst reports whether the first column is all kana, and the second has
// words: kanji, or names in Latin letters. Kana with their sounds in some alphabet have neither.
func hasReadingsFirst(rows []row) bool {
	var pairs, kanji, names int
	for _, r := range rows {
		first, second := r.text(0, tidyReading), r.text(1, tidyReading)
		if second == "" {
			continue
		}
		if pairs++; !isKana(first) {
			return false
		}
		if hasKanji(second) {
			kanji++
		} else if _, sounds := ipa.Parse(nil, strings.ToLower(second)); !sounds && !strings.Contains(second, " ") && strings.ContainsFunc(second, unicode.IsUpper) {
			names++
		}
	}
	return kanji > 0 && headingRole(rows[0].text(1, tidy)) == noRole || names*2 > pairs
}

// readingsFirst returns l for a table that has them so.
func (l layout) readingsFirst(result *Result) layout {
	result.note("the first column is kana and the second is not, so the readings come first; --columns 1,2 says otherwise")
	l.columns, l.width, l.swapped = positional(1, 0, -1).columns, 2, true
	return l
}

// hasTitle reports whether the first row is a lone cell that is set apart from
// the entries, by a blank row or by being the only one without a delimiter.
func hasTitle(rows []row) bool {
	if len(rows) < 2 || rows[0].width() != 1 || rows[1].width() < 2 {
		return false
	}
	undivided := func(r row) bool { return len(r.cells) == 1 }
	return !slices.ContainsFunc(rows[1:], undivided) && (undivided(rows[0]) || rows[1].line > rows[0].line+1)
}

// looksLikeHeader judges a first row that does not name both the key and the value.
func looksLikeHeader(rows []row) (isHeader, sure bool) {
	key, value := rows[0].text(0, tidy), rows[0].text(1, tidyReading)
	if value == "" {
		return widest(rows) == 1 && headingRole(key) == keyRole, true
	}
	if role := headingRole(value); role == valueRole || role == readingRole {
		return true, !isKana(value) // 商品,ヨミ is a header, but 黄泉,ヨミ is not
	}
	var valued, kana, readings int
	for _, r := range rows[1:] {
		v := r.text(1, tidyReading)
		valued += min(len(v), 1)
		if isKana(v) {
			kana++
		}
		if isReading(v) {
			readings++
		}
	}
	standsOut := valued > 0 && readings == valued && !isReading(value) ||
		valued > 2 && kana == valued && len(key+value) == len([]rune(key+value))
	return false, !standsOut
}
