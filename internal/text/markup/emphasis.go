package markup

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// resolveEmphasis makes each delimiter among the marks of a line silent or literal.
//
// CommonMark's rules leave the stars of **「重要」**です in the text, as they do those of a
// pair that a line end parts. So here a delimiter is silent unless it looks like a part
// of the text (3*4, a == b, snake_case) and has no partner that says otherwise.
func resolveEmphasis(line string, marks []mark) {
	var open [9]*mark // by character and length
	for i := range marks {
		m := &marks[i]
		if m.kind != delimiter {
			continue
		}
		if m.kind = silent; textual(line, m) > unlikely {
			m.kind = literal
		}
		slot := &open[slotOf(line, m)]
		switch opener := *slot; {
		case opener != nil && pairs(line, opener, m):
			opener.kind, m.kind, *slot = silent, silent, nil
		case opener == nil || textual(line, m) < certain:
			*slot = m
		}
	}
}

func slotOf(line string, m *mark) int {
	n := min(m.end-m.start, 3) - 1
	switch line[m.start] {
	case '*':
		return n
	case '_':
		return 3 + n
	case '=':
		return 6
	case '~':
		return 7
	}
	return 8
}

// likelihood says how much a delimiter looks like a part of the text.
type likelihood uint8

const (
	unlikely likelihood = iota
	possible            // unless it has a partner: a*b, 名前_一覧
	likely              // unless its partner is plainly markup: 3*4, x==1
	certain             // 3 * 4, snake_case, ^_^
)

func textual(line string, m *mark) likelihood {
	c, single := line[m.start], m.end-m.start == 1
	before, after := byteAt(line, m.start-1), byteAt(line, m.end)
	operand := func(c byte) bool { return cjk.IsAlnum(c) || c == '(' || c == ')' }
	switch {
	case c == '~' || m.end-m.start > 2:
	case isBlank(before) && isBlank(after):
		if single || c == '=' || c == '|' || cjk.IsDigit(byteAt(line, m.start-2)) && cjk.IsDigit(byteAt(line, m.end+1)) {
			return certain
		}
	case c == '_' && (cjk.IsAlnum(before) && cjk.IsAlnum(after) || single && before == after && before < utf8.RuneSelf):
		return certain
	case c == '_':
		if single && before > ' ' && after > ' ' && before != '*' && after != '*' {
			return possible
		}
	case operand(before) && operand(after):
		if c != '*' || single && !cjk.IsLetter(before) && !cjk.IsLetter(after) {
			return likely
		}
		return possible
	}
	return unlikely
}

// pairs reports whether two delimiters of one kind enclose emphasis.
func pairs(line string, opener, closer *mark) bool {
	switch a, b := textual(line, opener), textual(line, closer); {
	case a == certain || b == certain:
		return false
	case a < likely:
		return true
	case line[opener.start] != '*' && !strings.ContainsAny(line[opener.end:closer.start], " 、。"): // not x==1 と y==2
		return true
	default:
		return b < likely && !isBlank(line[closer.start-1]) && !opensPair(line, closer) // 3*4は*重要*です
	}
}

// opensPair reports whether an odd number of like delimiters, all plainly markup, follow m closely.
func opensPair(line string, m *mark) (odd bool) {
	const reach = 256 // bytes
	for at, limit := m.end, min(len(line), m.end+reach); at < limit; at++ {
		if line[at] != line[m.start] {
			continue
		}
		next := mark{start: at, end: at + repeats(line[at:limit], line[at])}
		if at = next.end; next.end-next.start == m.end-m.start {
			if textual(line, &next) > unlikely {
				break
			}
			odd = !odd
		}
	}
	return odd
}
