package markup

import (
	"iter"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
)

// maxPassage bounds a passage, in bytes, unless a hint is longer.
const maxPassage = 8 << 10

// Passages cuts the plain text after each line feed, and a long line after a sentence. The
// passages have no markup, so that each is its own Source, but they keep the hints and spellings.
func (t *Text) Passages() iter.Seq[*Text] {
	return func(yield func(*Text) bool) {
		for start := int32(0); int(start) < len(t.Plain); {
			end := start + int32(passageLength(t.Plain[start:]))
			if hints := t.hintsIn(speech.Span{Start: end - 1, End: end}); len(hints) > 0 {
				end = hints[0].End
			}
			if !yield(t.Slice(speech.Span{Start: start, End: end})) {
				return
			}
			start = end
		}
	}
}

func passageLength(text string) int {
	head := text[:min(len(text), maxPassage)]
	if i := strings.IndexByte(head, '\n'); i >= 0 {
		return i + 1
	} else if len(head) == len(text) {
		return len(text)
	}
	for _, marks := range []string{"。！？", "、 　》）」"} {
		if i := strings.LastIndexAny(head[maxPassage/2:], marks); i >= 0 {
			_, size := utf8.DecodeRuneInString(head[maxPassage/2+i:])
			return maxPassage/2 + i + size
		}
	}
	n := maxPassage
	for !utf8.RuneStart(text[n]) {
		n--
	}
	return n
}

// Slice returns a span of the plain text as a text without markup, with the hints and spellings that lie in it.
func (t *Text) Slice(s speech.Span) *Text {
	plain, all := t.Plain[s.Start:s.End], span(0, s.Len())
	part := &Text{Source: plain, Plain: plain, Position: t.Position + int64(s.Start), pieces: []piece{{Span: all, from: all, copied: true}}}
	move := func(inner *speech.Span) (inside bool) {
		inner.Start, inner.End = inner.Start-s.Start, inner.End-s.Start
		return inner.Start >= 0 && inner.End <= all.End
	}
	for _, h := range t.hintsIn(s) {
		if move(&h.Span) {
			part.Hints = append(part.Hints, h)
		}
	}
	for _, spelling := range t.Spellings[sort.Search(len(t.Spellings), func(i int) bool { return t.Spellings[i].Start >= s.Start }):] {
		if !move(&spelling.Span) {
			break
		}
		part.Spellings = append(part.Spellings, spelling)
	}
	return part
}

// HasHint reports whether the markup gives a reading to any of a span of Plain.
func (t *Text) HasHint(s speech.Span) bool { return len(t.hintsIn(s)) > 0 }

// hintsIn returns the hints that overlap s.
func (t *Text) hintsIn(s speech.Span) []Hint {
	rest := t.Hints[sort.Search(len(t.Hints), func(i int) bool { return t.Hints[i].End > s.Start }):]
	return rest[:sort.Search(len(rest), func(i int) bool { return rest[i].Start >= s.End })]
}
