package latin

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// windowSize bounds what one step looks at, and so the longest word and phrase.
const windowSize = 64

// window is the start of a stretch of text, folded to ASCII.
type window struct {
	text string
	// ends holds, for each byte of text, where its character ends in the stretch.
	// It is nil if nothing was folded.
	ends []int32
}

// offset returns where text[:n] ends in the stretch.
func (w window) offset(n int) int32 {
	if w.ends == nil || n == 0 {
		return int32(n)
	}
	return w.ends[n-1]
}

// newWindow folds s up to its first character that has no ASCII form.
func newWindow(s string) window {
	n := 0
	for n < min(len(s), windowSize) && s[n] < utf8.RuneSelf {
		n++
	}
	if r, _ := utf8.DecodeRuneInString(s[n:]); n == windowSize || fold(r) == "" && !isAccent(r) {
		return window{text: s[:n]}
	}
	var text []byte
	var ends []int32
	for i, r := range s {
		end := int32(i + utf8.RuneLen(r))
		if isAccent(r) && len(ends) > 0 {
			ends[len(ends)-1] = end
			continue
		}
		folded := fold(r)
		if folded == "" || len(text) >= windowSize {
			break
		}
		for j := range len(folded) {
			text, ends = append(text, folded[j]), append(ends, end)
		}
	}
	return window{string(text), ends}
}

func isAccent(r rune) bool { return 0x300 <= r && r <= 0x36f }

// undecomposed are the letters and signs that Unicode does not decompose to ASCII.
var undecomposed = [...]struct{ from, to string }{
	{"’‘ʼʻ", "'"}, {"‐‑", "-"}, {"ß", "ss"}, {"æ", "ae"}, {"Æ", "AE"}, {"œ", "oe"}, {"Œ", "OE"}, {"ø", "o"}, {"Ø", "O"},
	{"đð", "d"}, {"ĐÐ", "D"}, {"ł", "l"}, {"Ł", "L"}, {"þ", "th"}, {"Þ", "Th"}, {"ı", "i"}, {"ħ", "h"}, {"Ħ", "H"},
}

// fold returns the ASCII form of r, or "".
func fold(r rune) string {
	switch {
	case r < utf8.RuneSelf:
		return string(r)
	case r > '’':
		return ""
	}
	for _, u := range undecomposed {
		if strings.ContainsRune(u.from, r) {
			return u.to
		}
	}
	if unicode.Is(unicode.Latin, r) {
		if d := norm.NFD.String(string(r)); cjk.IsLetter(d[0]) {
			return d[:1]
		}
	}
	return ""
}

// Starts reports whether r is a letter at which [Read] can start.
func Starts(r rune) bool {
	if r < utf8.RuneSelf {
		return cjk.IsLetter(byte(r))
	}
	folded := fold(r)
	return folded != "" && cjk.IsLetter(folded[0])
}

// markLong returns s in small ASCII letters, with loan.LongMark after each
// vowel that has a macron, or an o or u with a circumflex; or "" if none has.
func markLong(s string) string {
	marked := strings.NewReplacer("\u0304", string(loan.LongMark), "o\u0302", "o"+string(loan.LongMark), "u\u0302", "u"+string(loan.LongMark)).
		Replace(norm.NFD.String(strings.ToLower(s)))
	if !strings.ContainsRune(marked, loan.LongMark) {
		return ""
	}
	return marked
}

// at returns s[i], or zero outside s.
func at(s string, i int) byte {
	if i < 0 || i >= len(s) {
		return 0
	}
	return s[i]
}

// run returns the length of the longest prefix of s whose bytes all pass.
func run(s string, pass func(byte) bool) int {
	n := 0
	for n < len(s) && pass(s[n]) {
		n++
	}
	return n
}
