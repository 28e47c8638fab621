package markup

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/sentence"
)

// Stream reads a document from fragments, and hands out each sentence once its end mark
// has arrived. The parser is given a line in parts that end at such marks. Those depend on
// the text alone, and so the sentences do not depend on the fragments.
type Stream struct {
	reader *Reader
	split  bool // at sentences, and not at line ends alone

	held strings.Builder // the line from the start of the current sentence, or from before it
	// Offsets in held: of the current sentence, of what is not yet parsed, and of what is not yet searched.
	start, parsed, searched int

	column  int  // of the current sentence in its line, in code points from 0
	begun   bool // a part of the line has been parsed
	uncut   bool // the rest of the line is parsed as one part
	checked int  // bytes of the plain text that are known to hold no word
}

// Sentence is what a [Stream] hands out.
type Sentence struct {
	Text
	Column int // where Source starts in its line, in code points from 0
	Err    *Error
}

// Stream returns a stream over r, which hands out whole lines unless split is set.
func (r *Reader) Stream(split bool) *Stream {
	r.b.stream = true
	return &Stream{reader: r, split: split}
}

// maxUnparsed bounds, in bytes, what a parser is asked about again at each end mark.
const maxUnparsed = 8 << 10

// Feed takes the next fragment of a line, of whole characters and without a line feed,
// and appends the sentences that it completes. What is left at the end of a line is one too.
func (s *Stream) Feed(dst []Sentence, fragment string, endsLine bool) []Sentence {
	s.held.WriteString(fragment)
	line := s.held.String()
	if endsLine {
		line = trimReturns(line)
	}
	for s.split && !s.uncut && s.searched < len(line) {
		size, found := sentence.Next(line[s.start:], s.searched-s.start, endsLine)
		end := s.start + size
		if found && s.reader.mayOpenImage(line[:end], line[end:], endsLine) {
			if found, end = end < len(line), end-len("!"); found {
				s.searched = end + len("![")
				continue
			}
		}
		if s.searched = end; !found {
			break
		}
		if s.reader.holds(line[s.parsed:end], s.begun) {
			s.uncut = end-s.parsed > maxUnparsed
		} else if err := s.parse(line, end, false); err != nil || s.endsSentence() {
			dst = append(dst, s.take(line, err))
		}
	}
	if endsLine {
		var err *Error
		if !s.begun || s.parsed < len(line) {
			err = s.parse(line, len(line), true)
		}
		dst = append(dst, s.take(line, err))
		*s, s.reader.b.column = Stream{reader: s.reader, split: s.split}, 0
	} else if s.start > 0 {
		s.held.Reset()
		s.held.WriteString(line[s.start:])
		s.start, s.parsed, s.searched = 0, s.parsed-s.start, s.searched-s.start
	}
	return dst
}

func (s *Stream) parse(line string, end int, last bool) *Error {
	b, part, at := &s.reader.b, line[s.parsed:end], s.parsed-s.start
	b.unfinished, b.continued = !last, s.begun
	err := s.reader.parse(part, at)
	b.column += utf8.RuneCountInString(part)
	b.unfinished, b.continued = false, false
	s.parsed, s.begun = end, true
	return err
}

// endsSentence reports whether the mark that was parsed last is in the plain text, after some word.
func (s *Stream) endsSentence() bool {
	b := &s.reader.b
	n := len(b.pieces)
	if n == 0 || int(b.pieces[n-1].from.End) != s.parsed-s.start || b.pieces[n-1].sealed {
		return false
	}
	if strings.ContainsFunc(b.text()[s.checked:], func(r rune) bool { return unicode.In(r, unicode.L, unicode.N, unicode.So) }) {
		return true
	}
	s.checked = len(b.plain)
	return false
}

func (s *Stream) take(line string, err *Error) Sentence {
	done := Sentence{s.reader.b.take(line[s.start:s.parsed]), s.column, err}
	s.start, s.column, s.checked = s.parsed, s.column+utf8.RuneCountInString(done.Source), 0
	return done
}

// mayOpenImage reports whether the end mark between two texts is, or may yet be, that of Markdown's ![.
func (r *Reader) mayOpenImage(before, after string, complete bool) bool {
	_, ok := r.parser.(*markdown)
	return ok && strings.HasSuffix(before, "!") && (strings.HasPrefix(after, "[") || after == "" && !complete)
}

// holds reports whether the parser needs more of the line than part, which ends with an
// end mark, because the mark is inside something that has to be read as a whole.
func (r *Reader) holds(part string, continued bool) bool {
	p, ok := r.parser.(interface {
		holds(part string, continued bool) bool
	})
	return ok && (p.holds(part, continued) || strings.Contains(part, "\r")) // a CR alone starts a line that p has not seen
}

// unclosed reports whether s has an opener after its last closer.
func unclosed(s, opener, closer string) bool {
	return strings.LastIndex(s, opener) > strings.LastIndex(s, closer)
}

// inTag reports whether s ends inside a tag, and not after a sign of less.
func inTag(s string) bool {
	return unclosed(s, "<", ">") && startsTag(s[strings.LastIndexByte(s, '<'):])
}

func (m *markdown) holds(part string, continued bool) bool {
	if !continued {
		rest := part[containers(part):]
		if m.front != "" && (m.keyed || strings.ContainsAny(part, ":=")) || m.fence.char != 0 || m.display.closer != "" ||
			strings.HasPrefix(rest, "```") || strings.HasPrefix(rest, "~~~") || strings.HasPrefix(rest, "[") && mayDefine(rest) {
			return true
		}
	}
	for rest := part; strings.Contains(rest, "`"); {
		rest = rest[strings.IndexByte(rest, '`'):]
		ticks, closed := rest[:repeats(rest, '`')], false
		if _, rest, closed = strings.Cut(rest[len(ticks):], ticks); !closed {
			return true
		}
	}
	if i := strings.LastIndexByte(part, '$'); i >= 0 && (strings.Count(part, "$$")%2 == 1 || strings.Count(part, "$")%2 == 1 && !strings.ContainsFunc(part[i:], isWide)) {
		return true
	}
	return inTag(part) || unclosed(part, "[", "]") || unclosed(part, "](", ")") || unclosed(part, `\(`, `\)`) || unclosed(part, "†", "】")
}

// mayDefine reports whether a line that starts with s may be a link's definition.
func mayDefine(s string) bool {
	_, target, found := strings.Cut(s, "]:")
	return found && byteAt(strings.TrimLeft(target, blanks), 0) < utf8.RuneSelf
}

func (*ssml) holds(part string, _ bool) bool { return inTag(part) }

func (a *aozora) holds(part string, continued bool) bool {
	if ahead := *a; !continued && ahead.skips(part) {
		return true
	}
	return unclosed(part, "《", "》") || unclosed(part, "｜", "》") || unclosed(part, "［＃", "］")
}

func (s *subtitles) holds(part string, continued bool) bool {
	if !continued && !s.inCue {
		if strings.HasPrefix(strings.TrimLeft(part, blanks), "Dialogue:") {
			if strings.Count(part, ",") < cmp.Or(s.commas, defaultCommas) {
				return true
			}
		} else if s.headed || part[0] < utf8.RuneSelf { // a line that may not be text at all
			return true
		}
	}
	return inTag(part) || unclosed(part, "{", "}")
}
