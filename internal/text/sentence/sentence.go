// Package sentence finds the marks that end sentences, in text that may still be arriving.
//
// A decision depends on a few characters before the mark and on at most one after it,
// so the marks found are the same however the text is fragmented.
package sentence

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

const (
	stops        = "。｡"
	points       = ".．"
	exclamations = "!?！？‼⁇⁈⁉‽"
)

// lookBehind is how many bytes before a mark are looked at.
const lookBehind = 512

// unknown stands for a next character that has not arrived.
const unknown rune = -1

// Next looks for an end mark at or after text[from], and returns the offset after it.
// If it finds none, the offset is where to go on once the text has grown. If the
// text is complete, it is taken to be followed by a line feed.
func Next(text string, from int, complete bool) (offset int, found bool) {
	for {
		i := strings.IndexAny(text[from:], stops+points+exclamations)
		if i < 0 {
			return len(text), false
		}
		at := from + i
		mark, size := utf8.DecodeRuneInString(text[at:])
		from = at + size
		next := unknown
		if from < len(text) {
			next, _ = utf8.DecodeRuneInString(text[from:])
		} else if complete {
			next = '\n'
		}
		switch judge(text[max(0, at-lookBehind):at], mark, next) {
		case ends:
			return from, true
		case undecided:
			return at, false
		}
	}
}

type verdict uint8

const (
	continues verdict = iota
	ends
	undecided
)

// endsIf is the verdict on a mark that depends on the next character.
func endsIf(next rune, condition bool) verdict {
	switch {
	case next == unknown:
		return undecided
	case condition:
		return ends
	}
	return continues
}

func judge(before string, mark, next rune) verdict {
	last, _ := utf8.DecodeLastRuneInString(before)
	switch {
	case inFace(before, last):
		return continues
	case strings.ContainsRune(stops, mark):
		return ends
	case strings.ContainsRune(points, mark):
		return judgePoint(before, last, mark, next)
	case mark >= utf8.RuneSelf:
		return ends
	case last == '<': // <!-- and <?xml
		return continues
	case last == ' ', mark == '!' && cjk.IsDigit(last), inAddress(before): // a != b, 5!=120, /search?q=1
		return endsIf(next, unicode.IsSpace(next) || next >= utf8.RuneSelf)
	}
	return ends
}

func judgePoint(before string, last, mark, next rune) verdict {
	word := before[len(strings.TrimRightFunc(before, cjk.IsLetter[rune])):]
	switch {
	case strings.ContainsRune(points, last), isItemNumber(before), len(word) == 1, slices.Contains(tables()["abbreviation"], strings.ToLower(word)):
		return continues
	case slices.Contains(tables()["final"], string(last)), mark == '．' && cjk.IsJapanese(last):
		return ends
	case word != "" && cjk.IsHiragana(next): // Acme Intl.の
		return continues
	}
	return endsIf(next, unicode.IsSpace(next) || cjk.IsJapanese(next) || strings.ContainsRune(`「」『』"”*<`, next))
}

var tables = sync.OnceValue(func() map[string][]string {
	items := map[string][]string{}
	for _, f := range table.Rows(data.SentenceEnds) {
		items[f[0]] = strings.Fields(f[1])
	}
	return items
})

// inFace reports whether a mark is in round brackets and follows no word: (。・ω・。), (!?).
func inFace(before string, last rune) bool {
	const longest = 24 // bytes
	near := before[max(0, len(before)-longest):]
	return !cjk.IsJapanese(last) && !cjk.IsLetter(last) && !unicode.IsDigit(last) && strings.LastIndexAny(near, "(（") > strings.LastIndexAny(near, ")）")
}

// inAddress reports whether text ends inside a web address.
func inAddress(text string) bool {
	run := text[len(strings.TrimRightFunc(text, func(r rune) bool { return ' ' < r && r < utf8.RuneSelf && r != '>' && r != ')' })):]
	return strings.Contains(run, "://") || strings.Contains(run, "www.")
}

// isItemNumber reports whether text ends with the number of an item in a list.
func isItemNumber(text string) bool {
	rest := strings.TrimRightFunc(text, unicode.IsDigit)
	if digits := utf8.RuneCountInString(text[len(rest):]); digits == 0 || digits > 3 {
		return false
	}
	last, size := utf8.DecodeLastRuneInString(strings.TrimRight(rest, " \t　*#>-"))
	return size == 0 || strings.ContainsRune("\n:："+stops+exclamations, last)
}
