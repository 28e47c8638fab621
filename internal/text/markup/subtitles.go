package markup

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html/atom"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// subtitles is the parser of SRT, WebVTT and ASS, which it tells apart as it goes.
type subtitles struct {
	lineByLine
	// headed says that the file is WebVTT or ASS, where all but cues is silent. In SRT,
	// text outside a cue is that of a cue with a blank line in it.
	headed bool
	inCue  bool
	ass    bool // the latest cue is an event of ASS
	commas int  // before the text of an event in ASS, if its Format line has said so

	elements elements
}

const defaultCommas = 9

func (s *subtitles) parse(b *builder) *Error {
	line := strings.Trim(b.line, blanks)
	if !s.inCue || line == "" {
		b.endBlock()
	}
	switch {
	case b.continued:
		s.cue(b, 0, s.ass)
	case line == "" && s.headed && b.line != "": // in WebVTT only an empty line ends a cue
	case line == "":
		s.inCue = false
		s.elements.endRuby(b)
	case isTiming(line):
		s.inCue = true
		s.elements.endRuby(b)
	case s.inCue:
		s.cue(b, 0, false)
	case strings.HasPrefix(line, "WEBVTT"), line == "[Script Info]", line == "[Events]", strings.HasPrefix(line, "[V4"):
		s.headed, s.commas = true, 0
	case strings.HasPrefix(line, "Format:") && strings.HasSuffix(line, "Text"):
		s.headed, s.commas = true, strings.Count(line, ",")
	case strings.HasPrefix(line, "Dialogue:"):
		s.event(b)
	case !s.headed && run(line, cjk.IsDigit) < len(line) && !strings.HasPrefix(line, "Comment:"):
		s.cue(b, 0, false)
	}
	return nil
}

// isTiming reports whether line gives the times of a cue.
func isTiming(line string) bool {
	n := run(line, func(c byte) bool { return cjk.IsDigit(c) || c == ':' || c == ',' || c == '.' || isBlank(c) })
	rest, ok := strings.CutPrefix(line[n:], "-->")
	if !ok || !strings.Contains(line[:n], ":") {
		return false
	}
	for field := range strings.FieldsSeq(rest) { // 12:00 --> 13:00 休憩 is text
		if utf8.RuneCountInString(field) < len(field) && !strings.HasPrefix(field, "region:") {
			return false
		}
	}
	return true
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
	s.ass = ass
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
		case c == '{' && at < lastBrace && (ass || next == '\\' || !s.headed && isStyle(line[at:])):
			text(at)
			end = at + strings.IndexByte(line[at:], '}') + 1
			drawing = draws(line[at:end], drawing)
		case c == '\\' && next == 'N':
			text(at)
			b.part(pauseGap, at, end)
		case c == '\\' && (next == 'h' || next == 'n'):
			text(at)
			b.part(spaceGap, at, end)
		case c == '<' && !ass && at < lastAngle && (cjk.IsLetter(next) || next == '/') && (s.headed || isCueTag(line[at:])):
			text(at)
			end = at + strings.IndexByte(line[at:], '>') + 1
			s.elements.apply(b, cueTag(line[at:end]), at, end)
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

// isStyle reports whether s starts with SRT's {b} or {/i}, or with {y:i} or the like from MicroDVD.
func isStyle(s string) bool {
	name := strings.TrimPrefix(s[1:], "/")
	n := 1
	if byteAt(name, 1) == ':' {
		n += run(name[1:], func(c byte) bool { return cjk.IsAlnum(c) || strings.IndexByte(":$#, ", c) >= 0 })
	}
	return byteAt(name, n) == '}' && strings.IndexByte("biusycfa", name[0]|' ') >= 0 && (n > 1 || strings.IndexByte("bius", name[0]|' ') >= 0)
}

// isCueTag tells a tag of SRT from a comparison. Those of a speaker and a font may hold Japanese.
func isCueTag(s string) bool {
	const longest = 512
	name := s[1 : 1+run(s[1:], cjk.IsAlnum)]
	return name == "v" && byteAt(s, 2) <= '.' || strings.EqualFold(name, "font") || looksLikeTag(s[:min(len(s), longest)], false)
}

// cueTag reads a tag, whose name classes may follow: <ruby.a>. Only ruby and br do anything.
func cueTag(s string) tag {
	name, closes := strings.CutPrefix(s[1:], "/")
	element := atom.Lookup([]byte(strings.ToLower(name[:run(name, cjk.IsAlnum)])))
	if element != atom.Ruby && element != atom.Br && !isRubyPart(element) {
		return tag{}
	}
	return tag{name: element, open: !closes, close: closes}
}

// draws reports whether what follows some override tags is a drawing: \p1 starts one, and \p0 ends it.
func draws(tags string, drawing bool) bool {
	for t := range strings.SplitSeq(tags, `\`) {
		if byteAt(t, 0) == 'p' && cjk.IsDigit(byteAt(t, 1)) {
			drawing = t[1] != '0'
		}
	}
	return drawing
}

// timeStamp measures the <00:01.500> that s starts with.
func timeStamp(s string) int {
	n := 1 + run(s[1:], func(c byte) bool { return cjk.IsDigit(c) || c == ':' || c == '.' })
	if byteAt(s, n) != '>' || !strings.Contains(s[:n], ":") {
		return 0
	}
	return n + 1
}
