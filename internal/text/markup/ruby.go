package markup

import (
	"slices"
	"strings"

	"golang.org/x/net/html/atom"

	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Bounds on what is kept of ruby: elements within each other, and the bases or annotations of a segment.
// Any further ones are added to the last.
const maxRubyDepth, maxRubyUnits = 4, 16

// maxAnnotation bounds one that is taken for a reading, in bytes.
const maxAnnotation = 512

// ruby follows the ruby elements of HTML and WebVTT, as "HTML Ruby Markup Extensions"
// pairs them: a segment is one or more bases and then their annotations.
type ruby struct {
	open []segment // the current segment of each open ruby element, the outermost first
	// ignored counts the open ruby elements that give no hint: those in an annotation, or too deep.
	ignored int
	aside   bool // an rt or rp of one of those is open
}

// segment is bases with the annotations that have followed them so far.
type segment struct {
	text    int      // the number of the Text that bases and hints count in
	bases   []int    // where each starts in the plain text
	end     int      // of the last, once an annotation has begun
	hints   int      // how many there were before the segment
	nested  bool     // a ruby element among the bases has given a hint, which stands
	written []string // the annotations of the current level
	paired  int      // how many of them are paired for good
	final   int      // the number of hints up to theirs
	settled bool     // an earlier level has given the reading

	annotated bool      // an annotation has begun
	element   atom.Atom // rt or rp, while one is open
	container bool      // an rtc is open
	inlines   int       // the elements that are open in the annotation
	content   int       // where the annotation starts in the source
}

func (r *ruby) top() *segment { return &r.open[len(r.open)-1] }

// sink returns where text goes, as far as ruby decides.
func (r *ruby) sink() sink {
	if len(r.open) == 0 {
		return spoken
	}
	switch s := r.top(); {
	case r.aside || s.element == atom.Rp:
		return muted
	case s.element == atom.Rt || s.container:
		return captured
	}
	return spoken
}

// isRubyPart reports whether an element has a meaning inside ruby.
func isRubyPart(name atom.Atom) bool {
	return name == atom.Rb || name == atom.Rt || name == atom.Rp || name == atom.Rtc
}

// apply acts on a tag of ruby or of one of its parts, at b.line[start:end].
func (r *ruby) apply(b *builder, t tag, start, end int) {
	switch {
	case t.name == atom.Ruby && t.open && t.close, len(r.open) == 0 && (t.name != atom.Ruby || t.close):
	case t.name == atom.Ruby && t.open && (r.sink() != spoken || len(r.open) == maxRubyDepth || r.ignored > 0):
		r.ignored++
	case r.ignored > 0:
		if r.aside = !t.close && t.name != atom.Rb; t.name == atom.Ruby {
			r.ignored--
		}
	case t.name == atom.Ruby && t.open:
		if len(r.open) > 0 {
			r.top().resume(b)
		}
		b.border(len(r.open) > 0, true)
		if len(r.open) < cap(r.open) {
			r.open = r.open[:len(r.open)+1] // with the capacity that it had
		} else {
			r.open = append(r.open, segment{})
		}
		r.top().begin(b, len(b.plain), len(b.hints))
	case t.name == atom.Ruby:
		r.pop(b, start)
	default:
		b.border(true, true)
		r.top().part(b, t, start, end)
	}
}

func (r *ruby) pop(b *builder, at int) {
	r.top().endAnnotation(b, at)
	r.open = r.open[:len(r.open)-1]
	b.border(true, len(r.open) > 0)
}

// close ends every ruby element, before b.line[at].
func (r *ruby) close(b *builder, at int) {
	for r.ignored, r.aside = 0, false; len(r.open) > 0; {
		r.pop(b, at)
	}
}

// inline notes the tag of any other element. One that ends what began outside an annotation ends the ruby too.
func (r *ruby) inline(b *builder, t tag, at int) {
	if r.sink() == spoken || t.open && t.close {
		return
	}
	switch s := r.top(); {
	case t.open:
		s.inlines++
	case s.inlines > 0:
		s.inlines--
	default:
		r.close(b, at)
	}
}

// image notes a picture, which in ruby is a base that has no text.
func (r *ruby) image(b *builder) {
	if len(r.open) > 0 && r.sink() == spoken {
		if s := r.top(); s.annotated {
			s.next(b)
		}
	}
}

func (s *segment) begin(b *builder, start, hints int) {
	*s = segment{text: b.taken, bases: append(s.bases[:0], start), hints: hints, final: hints, written: s.written[:0]}
}

// next starts a segment where the annotations of s have ended.
func (s *segment) next(b *builder) {
	if s.text != b.taken {
		s.begin(b, 0, 0)
	} else {
		s.begin(b, s.end, len(b.hints))
	}
}

// resume starts a segment if text has followed the annotations of s, or the bases of s are in an earlier Text.
func (s *segment) resume(b *builder) {
	if s.text != b.taken && len(b.plain) > 0 || s.annotated && s.text == b.taken && len(b.plain) > s.end {
		s.next(b)
	}
}

// part acts on a tag of rb, rt, rp or rtc.
func (s *segment) part(b *builder, t tag, start, end int) {
	s.endAnnotation(b, start)
	s.resume(b)
	s.inlines = 0
	switch {
	case t.name == atom.Rtc:
		s.settled = s.settled || s.text == b.taken && s.annotated && len(b.hints) > s.hints
		s.written, s.paired, s.final, s.container = s.written[:0], 0, s.hints, !t.close
	case !t.open:
	case t.name == atom.Rb && s.annotated:
		s.next(b)
	case t.name == atom.Rb && len(b.plain) > s.bases[len(s.bases)-1] && len(s.bases) < maxRubyUnits:
		s.bases = append(s.bases, len(b.plain))
	case t.name != atom.Rb:
		s.element = t.name
	}
	if !s.annotated && (s.element == atom.Rt || s.container) {
		s.annotated, s.end, s.nested = true, len(b.plain), len(b.hints) > s.hints
	}
	if s.content = b.offset + end; t.close && s.element != 0 { // <rt/>
		s.endAnnotation(b, end)
	}
}

// endAnnotation closes the rt, the rp or the bare text of an rtc that ends at b.line[at].
func (s *segment) endAnnotation(b *builder, at int) {
	written, isRt := strings.TrimSpace(string(b.capture)), s.element == atom.Rt
	if s.element, b.capture = 0, b.capture[:0]; !isRt && written == "" || s.text != b.taken || s.nested || s.settled {
		return
	}
	if s.bases[0] < s.end {
		if last := len(s.written) - 1; last+1 == maxRubyUnits {
			s.written, written = s.written[:last], s.written[last]+written
		}
		if len(written) > maxAnnotation {
			written = "?" // no reading
		}
		s.written, b.hints = append(s.written, written), b.hints[:s.final]
		s.pair(b, !isRt)
	} else if written != "" { // the base is a picture, or nothing
		b.sink = spoken
		b.put(max(s.content-b.offset, 0), at, written)
		b.ruby(s.end, len(b.plain), written)
		s.end, s.settled = len(b.plain), true
	}
}

// pair gives each base its annotation. The last goes with all that are left of the other
// side, as far as the kanji bear that out; one that spans, with every base.
func (s *segment) pair(b *builder, spans bool) {
	bases := s.bases
	if last := len(bases) - 1; bases[last] == s.end {
		bases = bases[:last]
	}
	if spans {
		bases = bases[:1]
	}
	last := min(len(bases), len(s.written)) - 1
	for ; s.paired < last; s.paired++ {
		b.ruby(bases[s.paired], bases[s.paired+1], s.written[s.paired])
	}
	s.final = len(b.hints)
	start, end, rest := bases[last], s.end, s.written[last:]
	fits := func(end int, written string) bool { return hint.Fits(b.text()[start:end], kana(written), nil) }
	written := rest[0]
	switch {
	case last+1 < len(bases):
		own, others := bases[last+1], b.text()[bases[last+1]:end]
		if fits(own, written) || !strings.ContainsFunc(others, kanji.IsLike) && !strings.HasSuffix(written, others) {
			end = own
		}
	case len(rest) == 1 || fits(end, written):
	case fits(end, strings.Join(rest, "")):
		written = strings.Join(rest, "")
	default: // annotations on both sides, such as romaji and kana
		written = rest[max(slices.IndexFunc(rest, func(w string) bool { return kana(w) != "" }), 0)]
	}
	b.ruby(start, end, written)
}
