package hint

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// enclosures are the notations that hold the base as well as its reading.
var enclosures = [...]struct {
	open, middle, close string
	checked             bool // it has other uses, so the kana must be a possible reading
}{
	{"[[rb:", ">", "]]", false}, // pixiv
	{"{", "|", "}", false},      // Denden Markdown
	{"#", "__", "__#", false},   // AlphaPolis
	{"[", "]{", "}", false},     // Markdown plug-ins
	{"[", "^", "]", false},
	{"[", "|", "]", true},
}

// maxEnclosed is the longest base of an enclosure, in bytes.
const maxEnclosed = 96

// enclosed returns the hint in one of the enclosures that starts at text[start].
func enclosed(text string, start int, known func(string, []mora.Mora) bool) (Hint, bool) {
	for _, e := range enclosures {
		inside, ok := strings.CutPrefix(text[start:], e.open)
		if !ok {
			continue
		}
		inside = strings.TrimPrefix(inside, " ")
		size := strings.Index(inside[:min(len(inside), maxEnclosed)], e.middle)
		if size < 0 {
			continue
		}
		base, written := strings.TrimRight(inside[:size], " "), inside[size+len(e.middle):]
		rest := strings.TrimLeftFunc(written, func(r rune) bool { return inReading(r) || r == '|' }) // {漢字|かん|じ}
		reading, ok := clean(strings.ReplaceAll(written[:len(written)-len(rest)], "|", ""))
		after, closed := strings.CutPrefix(rest, e.close)
		if !ok || !closed || strings.TrimFunc(base, cjk.IsKana) == "" || strings.ContainsAny(base, "\r\n\t[]{}#|") ||
			e.checked && !Fits(base, reading, known) {
			continue
		}
		at := int32(len(text) - len(inside))
		return Hint{
			Whole:   speech.Span{Start: int32(start), End: int32(len(text) - len(after))},
			Base:    speech.Span{Start: at, End: at + int32(len(base))},
			Reading: reading,
		}, true
	}
	return Hint{}, false
}
