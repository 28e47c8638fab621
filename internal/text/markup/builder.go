package markup

import (
	"html"
	"strings"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"github.com/jpserve/jpserve/internal/base/interrupt"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// gap is what parts the last text from the next. The greater of two wins.
type gap uint8

const (
	noGap    gap = iota
	rubyGap      // white space around the parts of ruby, which parts only Latin words
	spaceGap     // white space
	wrapGap      // white space with a line end, which between Japanese characters is nothing
	pauseGap
)

// sink says where text goes.
type sink uint8

const (
	spoken sink = iota
	muted
	captured // into builder.capture
)

// maxCapture bounds the content of an element that is taken as a whole, in bytes.
const maxCapture = 4096

// builder makes a Text. Its methods take offsets in the current line, in order.
type builder struct {
	Options
	interrupt *interrupt.Checker
	line      string
	number    int  // of the line, from 1
	offset    int  // of the line in the source
	stream    bool // the Text is the answer to one line of a stream
	// A [Stream] gives a line in parts. Then line is a part, which may come after one or
	// before one, and starts after column code points.
	continued, unfinished bool
	column                int

	sink    sink
	sealed  bool   // see piece
	raised  bool   // the next text starts a sup element that follows a number or a letter
	capture []byte // it ends soon after maxCapture
	taken   int    // how many Texts have been made

	gap     gap
	gapFrom speech.Span
	atRuby  bool // no text has come since a tag inside ruby

	// Each Text takes the start of these and leaves the spare capacity to the next.
	plain     []byte
	pieces    []piece
	hints     []Hint
	spellings []Spelling
}

func span(start, end int) speech.Span { return speech.Span{Start: int32(start), End: int32(end)} }

// text returns the plain text so far.
func (b *builder) text() string { return unsafe.String(unsafe.SliceData(b.plain), len(b.plain)) }

// take returns what has been built from source, and starts afresh.
func (b *builder) take(source string) Text {
	t := Text{Source: source, Plain: b.text(), Hints: b.hints, Spellings: b.spellings, pieces: b.pieces}
	b.plain, b.pieces, b.hints, b.spellings = spare(b.plain, 16<<10), spare(b.pieces, 512), spare(b.hints, 64), spare(b.spellings, 64)
	b.gap = noGap
	b.taken++
	b.URLs.apply(&t)
	return t
}

// spare returns the capacity after s, or a new slice of the given size if s has used it up.
func spare[T any](s []T, size int) []T {
	if len(s) > 0 && cap(s)-len(s) < size/16 {
		return make([]T, 0, size)
	}
	return s[len(s):]
}

// copy adds a part of the line as it is.
func (b *builder) copy(start, end int) { b.add(b.line[start:end], start, end, true) }

// put adds text in place of a part of the line.
func (b *builder) put(start, end int, text string) { b.add(text, start, end, false) }

// InterruptWith has r check c as it goes through a text.
func (r *Reader) InterruptWith(c *interrupt.Checker) { r.b.interrupt = c }

func (b *builder) add(text string, start, end int, copied bool) {
	b.interrupt.Check()
	switch {
	case text == "" || b.sink == muted:
	case b.sink == captured:
		b.capture = append(b.capture, text[:max(0, min(len(text), maxCapture+1-len(b.capture)))]...)
	default:
		if b.atRuby = false; b.gap != noGap {
			b.closeGap(text)
		}
		if b.raised {
			if power := exponent(text); power != "" {
				text, copied = power, false
			}
			b.raised = false
		}
		b.piece(text, span(b.offset+start, b.offset+end), copied)
	}
}

func (b *builder) piece(text string, from speech.Span, copied bool) {
	at := span(len(b.plain), len(b.plain)+len(text))
	b.plain = append(b.plain, text...)
	if n := len(b.pieces); n > 0 && copied {
		if last := &b.pieces[n-1]; last.copied && last.from.End == from.Start && last.sealed == b.sealed {
			last.End, last.from.End = at.End, from.End
			return
		}
	}
	b.pieces = append(b.pieces, piece{at, from, copied, b.sealed})
}

// part notes a gap. It shows only if there is text on both sides of it.
func (b *builder) part(g gap, start, end int) {
	if b.sink == captured && g == spaceGap {
		b.put(start, end, " ")
	}
	if b.atRuby && g < pauseGap {
		g = rubyGap
	}
	if b.sink == spoken && g > b.gap {
		b.gap, b.gapFrom = g, span(b.offset+start, b.offset+end)
	}
}

// border notes a tag of ruby, which has the inside of ruby before it, after it, or both.
func (b *builder) border(before, after bool) {
	if before && !b.atRuby && b.gap != pauseGap {
		b.gap = min(b.gap, rubyGap)
	}
	b.atRuby = after
}

func (b *builder) closeGap(next string) {
	g := b.gap
	b.gap = noGap
	before, size := utf8.DecodeLastRune(b.plain)
	after, _ := utf8.DecodeRuneInString(next)
	switch {
	case size == 0 || before == '\n', g == wrapGap && isWide(before) && isWide(after), g == rubyGap && (isWide(before) || isWide(after)):
	case g != pauseGap:
		b.piece(" ", b.gapFrom, false)
	case b.Commas && !endsWithPause(b.text()):
		b.piece("、", b.gapFrom, false)
	default:
		b.piece("\n", b.gapFrom, false)
	}
}

// endsWithPause reports whether text ends with a mark that makes a pause, or with nothing.
func endsWithPause(text string) bool {
	last, size := utf8.DecodeLastRuneInString(strings.TrimRight(text[max(len(text)-16, 0):], "」』）)”"))
	return size == 0 || strings.ContainsRune("\n、。，．,.!?！？…:：", last)
}

// endBlock says that the line end before b.line was also the end of a heading, a paragraph or the like.
func (b *builder) endBlock() {
	text, ended := strings.CutSuffix(b.text(), "\n")
	if b.Commas && ended && !endsWithPause(text) {
		b.plain = append(b.plain[:len(text)], "、\n"...)
		b.pieces[len(b.pieces)-1].End = int32(len(b.plain))
	}
}

// isWide reports whether r is of a script that puts no spaces between words.
func isWide(r rune) bool {
	return '⺀' <= r && r <= '鿿' || '！' <= r && r <= 'ﾟ' || unicode.Is(unicode.Han, r)
}

// newline keeps the line end, of size bytes, that b.line ends with.
func (b *builder) newline(size int) {
	if b.stream {
		b.part(pauseGap, len(b.line)-size, len(b.line))
		return
	}
	end := b.offset + len(b.line)
	b.gap = noGap
	b.piece("\n", span(end-size, end), false)
}

// wrap takes that line end as white space.
func (b *builder) wrap(size int) { b.part(wrapGap, len(b.line)-size, len(b.line)) }

const blanks = " \t\r\f"

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\f' }

// words adds a part of the line, with each run of white space as one space.
func (b *builder) words(start, end int) {
	for at := start; at < end; at++ {
		if c := b.line[at]; c <= ' ' && isBlank(c) {
			b.copy(start, at)
			b.part(spaceGap, at, at+1)
			start = at + 1
		}
	}
	b.copy(start, end)
}

// flow is like words, and also replaces character references.
func (b *builder) flow(start, end int) {
	for at := start; ; {
		i := strings.IndexByte(b.line[at:end], '&')
		if i < 0 {
			b.words(start, end)
			return
		}
		at += i
		text, size := reference(b.line[at:end])
		if size == 0 {
			at++
			continue
		}
		if b.words(start, at); strings.Trim(text, blanks+"\n") == "" {
			b.part(spaceGap, at, at+size)
		} else {
			b.put(at, at+size, text)
		}
		at += size
		start = at
	}
}

// reference decodes the character reference that s starts with. Its size is 0 if there is none.
func reference(s string) (text string, size int) {
	const longest = len("&CounterClockwiseContourIntegral;")
	s = s[:min(len(s), longest)]
	size = 1 + run(s[1:], func(c byte) bool { return cjk.IsAlnum(c) || c == '#' })
	if strings.HasPrefix(s[size:], ";") {
		size++
	}
	if text = html.UnescapeString(s[:size]); text == s[:size] {
		return "", 0
	}
	// A browser reads &copy2025 as ©2025.
	for len(text) > 1 && text[len(text)-1] == s[size-1] {
		text, size = text[:len(text)-1], size-1
	}
	return text, size
}

// run returns the length of the start of s whose bytes satisfy f.
func run(s string, f func(byte) bool) (n int) {
	for n < len(s) && f(s[n]) {
		n++
	}
	return n
}

// repeats returns how many times s starts with c.
func repeats(s string, c byte) int { return run(s, func(next byte) bool { return next == c }) }

// byteAt returns s[i], or 0 outside s.
func byteAt(s string, i int) byte {
	if i < 0 || i >= len(s) {
		return 0
	}
	return s[i]
}
