package number

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// cues is a list of surroundings, in the notation of data/numbers/cues.tsv.
type cues string

// fit reports whether the cues accept what stands between before and after. An
// empty list accepts anything.
func (c cues) fit(before, after string) bool {
	if c == "" {
		return true
	}
	for cue := range strings.SplitSeq(string(c), " ") {
		cue, refuses := strings.CutPrefix(cue, "!")
		cue, topics, _ := strings.Cut(cue, "*")
		left, right, _ := strings.Cut(cue, "_")
		if startsLike(after, right) && endsLike(before, left) && (topics == "" || mentions(before, after, topics)) {
			return !refuses
		}
	}
	return false
}

// mentions reports whether the sentence that before starts and after ends has one of the topics, which | parts.
func mentions(before, after, topics string) bool {
	const reach, stops = 90, "。!?\n" // bytes
	before, after = before[max(0, len(before)-reach):], after[:min(len(after), reach)]
	before = before[strings.LastIndexAny(before, stops)+1:]
	if end := strings.IndexAny(after, stops); end >= 0 {
		after = after[:end]
	}
	for topic := range strings.SplitSeq(topics, "|") {
		if strings.Contains(before, topic) || strings.Contains(after, topic) {
			return true
		}
	}
	return false
}

func like(c, pattern rune) bool {
	switch pattern {
	case '#':
		return isNumeral(c)
	case '␣':
		return c == ' '
	case '@':
		return isKanji(c) || cjk.IsKatakana(c)
	case '$':
		return !unicode.IsLetter(c) && !unicode.IsDigit(c)
	}
	return c == pattern
}

func startsLike(s, pattern string) bool {
	for _, p := range pattern {
		c, n := utf8.DecodeRuneInString(s)
		if !like(c, p) {
			return false
		}
		s = s[n:]
	}
	return true
}

func endsLike(s, pattern string) bool {
	for pattern != "" {
		p, m := utf8.DecodeLastRuneInString(pattern)
		if p != '␣' && strings.HasSuffix(s, " ") && (p == '#' || strings.HasSuffix(pattern[:len(pattern)-m], "#")) {
			s = s[:len(s)-1] // 4 月 1 日
		}
		c, n := utf8.DecodeLastRuneInString(s)
		if !like(c, p) {
			return false
		}
		s, pattern = s[:len(s)-n], pattern[:len(pattern)-m]
	}
	return true
}

// fits reports whether c accepts text[start:end].
func (r *reader) fits(c cues, start, end int) bool {
	return c.fit(r.text[:start], r.u.Text[end:])
}

// cued is like fits for the text from the reader's place to end, but looks back
// past what comes between a label and its value: 番号は「1234」.
func (r *reader) cued(c cues, end int) bool {
	const maxGap = 4
	start := r.pos
	for range maxGap {
		before, n := utf8.DecodeLastRuneInString(r.text[:start])
		if !strings.ContainsRune("はがをも、:= 「『(\"", before) {
			break
		}
		start -= n
	}
	return r.fits(c, start, end)
}
