// Package hint finds the readings that writers put into a text, as in 漢字《かんじ》.
package hint

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/interrupt"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Mode says which brackets hold readings.
type Mode uint8

// The modes.
const (
	// Auto takes kana in ruby brackets such as 《》 as a reading, and kana in other
	// brackets only if the kanji before them can be read so.
	Auto Mode = iota
	All       // kana in any of these brackets are a reading of the kanji before
	Off       // brackets are text
)

// Hint is a piece of text with its reading. Spans are in bytes.
type Hint struct {
	Whole speech.Span // the base, the brackets, and the | or the reading before the base
	Base  speech.Span // the text that is read; never empty
	// Reading is kana, with at most one ' after the accent nucleus.
	Reading string
	Flat    bool // it is stated to have no nucleus, as only a markup can
	// Reversed says that the reading is a word of the text, and the base its gloss: ニーサ(NISA).
	Reversed bool
}

// style is how far a kind of bracket can be trusted to hold a reading.
type style uint8

const (
	quote style = iota // usually speech
	aside              // a reading or any other remark
	label              // often a heading or a tag: 新刊【コミック】
	ruby               // a reading
)

// brackets follow their base. Of two that end alike, the longer is first.
var brackets = [...]struct {
	open, close string
	style       style
}{
	{"《", "》", ruby}, {"≪", "≫", ruby}, {"<<", ">>", ruby},
	{"「", "」", quote}, {"『", "』", quote}, {"(", ")", aside}, {"[", "]", label},
	{"【", "】", label}, {"〔", "〕", label}, {"〈", "〉", label}, {"<", ">", label}, {"{", "}", label},
}

// maxExplicit is the longest base, in bytes, that a | can mark. A bar further
// back is more likely to be part of a table.
const maxExplicit = 256

// opens marks the last byte of each opening bracket, and the first of each enclosure.
var opens = func() (set [256]bool) {
	for _, b := range brackets {
		set[b.open[len(b.open)-1]] = true
	}
	for _, e := range enclosures {
		set[e.open[0]] = true
	}
	return set
}()

// Find appends the hints of a normalised text to dst, in order and without overlap.
// known reports whether a dictionary has a word with the given reading, as
// spelled, or a number in digits is said so; it must not keep the slice, and may be nil.
func Find(dst []Hint, text string, mode Mode, known func(surface string, reading []mora.Mora) bool) []Hint {
	return FindChecked(dst, text, mode, known, nil)
}

// FindChecked is like Find, and checks stop at each bracket.
func FindChecked(dst []Hint, text string, mode Mode, known func(string, []mora.Mora) bool, stop *interrupt.Checker) []Hint {
	if mode == Off {
		return dst
	}
	done := 0
	for i := 0; i < len(text); i++ {
		// The brackets outside ASCII are E3 80 xx, and ≪ is E2 89 AA.
		if c := text[i]; !opens[c] || c >= utf8.RuneSelf && (i < 2 || text[i-1] != 0x80 && text[i-2] != 0xE2) {
			continue
		}
		stop.Check()
		h, ok := enclosed(text, i, known)
		if !ok {
			h, ok = at(text, done, i+1, mode, known)
		}
		if ok {
			dst = append(dst, h)
			done = int(h.Whole.End)
			i = done - 1
		}
	}
	return dst
}

// at returns the hint, starting at or after from, whose opening bracket ends at inside.
func at(text string, from, inside int, mode Mode, known func(string, []mora.Mora) bool) (Hint, bool) {
	for _, b := range brackets {
		before, ok := strings.CutSuffix(text[from:inside], b.open)
		if !ok || before == "" {
			continue
		}
		if b.style == aside {
			if h, ok := reversed(text, from, inside, known); ok {
				return h, true
			}
		}
		rest := strings.TrimLeftFunc(text[inside:], inReading)
		after, ok := strings.CutPrefix(rest, b.close)
		if !ok || b.open == "[" && isLinkTarget(after) {
			break
		}
		written := text[inside : len(text)-len(rest)]
		reading, ok := clean(written)
		if !ok {
			break
		}
		base, bar := explicitBase(before, b.style), len("|")
		if base == "" {
			c := candidate{
				before: before, after: after, kana: strings.Replace(reading, "'", "", 1), known: known,
				style: b.style, spaced: strings.ContainsAny(written, separators),
			}
			if c.forced = mode == All || b.style > aside && c.kana != reading || c.isTrusted(); b.style != quote {
				c.skipSpace()
			}
			base, bar = c.base(), 0
			before = c.before
		}
		end := from + len(before)
		start := end - len(base)
		return Hint{
			Whole:   speech.Span{Start: int32(start - bar), End: int32(len(text) - len(after))},
			Base:    speech.Span{Start: int32(start), End: int32(end)},
			Reading: reading,
		}, base != ""
	}
	return Hint{}, false
}

// separators may part a family name from a given name in a reading.
const separators = " ・"

func inReading(r rune) bool {
	return cjk.IsKana(r) || r == '\'' || r == '’' || r == ' ' || r == '・'
}

// clean drops the separators of a reading and reports whether it is well formed.
func clean(written string) (string, bool) {
	reading := strings.Map(func(r rune) rune {
		switch {
		case r == '’':
			return '\''
		case strings.ContainsRune(separators, r):
			return -1
		}
		return r
	}, written)
	head, tail, _ := strings.Cut(reading, "'")
	first, size := mora.Next(head)
	return reading, size > 0 && first != mora.Long && !strings.Contains(tail, "'") && kanji.StartsMora(tail)
}

// isLinkTarget reports whether s starts like the address of a Markdown link.
func isLinkTarget(s string) bool {
	return len(s) > 1 && s[0] == '(' && s[1] < utf8.RuneSelf && !cjk.IsDigit(rune(s[1]))
}

// explicitBase returns what follows the last | of before, if that marks a base. Before
// round brackets it must be kanji, since those also hold remarks in the cells of a table.
func explicitBase(before string, s style) string {
	if run := kanjiRun(before); s == aside && strings.HasSuffix(before[:len(before)-len(run)], "|") {
		return run
	}
	if s != ruby {
		return ""
	}
	near := before[max(0, len(before)-maxExplicit-1):]
	bar := strings.LastIndexByte(near, '|')
	if base := near[bar+1:]; bar >= 0 && !strings.HasPrefix(base, " ") && !strings.ContainsAny(base, "\r\n\t《") {
		return base
	}
	return ""
}
