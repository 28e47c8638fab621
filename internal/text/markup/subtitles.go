package markup

import (
	"strings"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// subtitles is the parser of SRT, WebVTT and ASS, which it tells apart as it goes.
type subtitles struct {
	lineByLine
	// headed says that the file is WebVTT or ASS, where all but cues is silent. In SRT,
	// text outside a cue is that of a cue with a blank line in it.
	headed bool
	inCue  bool
	commas int // before the text of an event in ASS, if its Format line has said so

	tags     tagScanner
	elements elements
}

const defaultCommas = 9

func (s *subtitles) parse(b *builder) *Error {
	line := strings.Trim(b.line, blanks)
	switch {
	case line == "":
		s.inCue = false
		s.elements = elements{}
		s.elements.direct(b)
	case isTiming(line):
		s.inCue = true
	case s.inCue:
		s.cue(b, 0, false)
	case strings.HasPrefix(line, "WEBVTT"), line == "[Script Info]", line == "[Events]", strings.HasPrefix(line, "[V4"):
		s.headed, s.commas = true, 0
	case strings.HasPrefix(line, "Format:") && strings.HasSuffix(line, "Text"):
		s.headed, s.commas = true, strings.Count(line, ",")
	case strings.HasPrefix(line, "Dialogue:"):
		s.event(b)
	case !s.headed && run(line, isDigit) < len(line) && !strings.HasPrefix(line, "Comment:"):
		s.cue(b, 0, false)
	}
	return nil
}

// isTiming reports whether line gives the times of a cue.
func isTiming(line string) bool {
	n := run(line, func(c byte) bool { return isDigit(c) || c == ':' || c == ',' || c == '.' || isBlank(c) })
	return strings.HasPrefix(line[n:], "-->") && strings.Contains(line[:n], ":")
}

// event reads a Dialogue line of ASS, whose last field is the text.
func (s *subtitles) event(b *builder) {
	at, commas := 0, s.commas
	if commas == 0 {
		commas = defaultCommas
	}
	for range commas {
		at += strings.IndexByte(b.line[at:], ',') + 1
	}
	s.cue(b, at, true)
}

// cue reads the line from start on. ASS has no HTML, and comments in any braces; its
// override tags are common in SRT too.
func (s *subtitles) cue(b *builder, start int, ass bool) {
	line, drawing := b.line, false
	lastBrace, lastAngle := strings.LastIndexByte(line, '}'), strings.LastIndexByte(line, '>')
	text := func(end int) {
		switch {
		case drawing:
		case ass:
			b.words(start, end)
		default:
			b.flow(start, end)
		}
	}
	for at := start; at < len(line); {
		end := at + 2
		switch c, next := line[at], byteAt(line, at+1); {
		case c == '{' && at < lastBrace && (ass || next == '\\'):
			text(at)
			end = at + strings.IndexByte(line[at:], '}') + 1
			drawing = draws(line[at:end], drawing)
		case c == '\\' && next == 'N':
			text(at)
			b.part(pauseGap, at, end)
		case c == '\\' && (next == 'h' || next == 'n'):
			text(at)
			b.part(spaceGap, at, end)
		case c == '<' && !ass && at < lastAngle && (cjk.IsLetter(next) || next == '/'):
			text(at)
			var t tag
			t, end = s.tags.scan(line, at)
			s.tags.carry, s.tags.raw = "", 0 // no tag spans lines
			s.elements.apply(b, t, at, end)
		case c == '<' && !ass && timeStamp(line[at:]) > 0:
			text(at)
			end = at + timeStamp(line[at:])
		default:
			at++
			continue
		}
		start, at = end, end
	}
	text(len(line))
}

// draws reports whether what follows some override tags is a drawing: \p1 starts one, and \p0 ends it.
func draws(tags string, drawing bool) bool {
	for t := range strings.SplitSeq(tags, `\`) {
		if byteAt(t, 0) == 'p' && isDigit(byteAt(t, 1)) {
			drawing = t[1] != '0'
		}
	}
	return drawing
}

// timeStamp measures the <00:01.500> that s starts with.
func timeStamp(s string) int {
	n := 1 + run(s[1:], func(c byte) bool { return isDigit(c) || c == ':' || c == '.' })
	if byteAt(s, n) != '>' || !strings.Contains(s[:n], ":") {
		return 0
	}
	return n + 1
}
