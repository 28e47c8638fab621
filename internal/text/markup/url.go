package markup

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// URLs says how much of a web address is read.
type URLs uint8

// The ways of taking an address.
const (
	ReadURLs URLs = iota
	HostOnly
	SkipURLs
)

// apply takes out of t what is not to be read of its addresses.
func (u URLs) apply(t *Text) {
	if u == ReadURLs || !strings.Contains(t.Plain, "://") && !strings.Contains(t.Plain, "www.") {
		return
	}
	var cuts []speech.Span
	for at := 0; at < len(t.Plain); at++ {
		host, end := address(t.Plain, at)
		switch {
		case end == at:
			continue
		case u == SkipURLs:
			cuts = append(cuts, span(at, end))
		default:
			cuts = append(cuts, span(at, int(host.Start)), span(int(host.End), end))
		}
		at = end - 1
	}
	t.cut(cuts)
}

// address finds the end and the host of a URL that starts at text[at] with a scheme
// or with www. If there is none, it ends at at.
func address(text string, at int) (host speech.Span, end int) {
	if !cjk.IsLetter(text[at]) || cjk.IsAlnum(byteAt(text, at-1)) {
		return host, at
	}
	start := at + run(text[at:], cjk.IsAlnum)
	if strings.HasPrefix(text[start:], "://") {
		start += len("://")
	} else if start = at; !strings.HasPrefix(text[at:], "www.") || !cjk.IsAlnum(byteAt(text, at+len("www."))) || byteAt(text, at-1) == '@' {
		return host, at
	}
	end = start + addressLength(text[start:])
	if end == start {
		return host, at
	}
	authority := text[start:end]
	if i := strings.IndexAny(authority, "/?#"); i >= 0 {
		authority = authority[:i]
	}
	user := strings.LastIndexByte(authority, '@') + 1
	name, _, _ := strings.Cut(authority[user:], ":")
	return span(start+user, start+user+len(name)), end
}

// addressLength measures the rest of a URL, less the punctuation of the sentence around it.
func addressLength(s string) int {
	depth := 0
	n := run(s, func(c byte) bool {
		switch c {
		case '(':
			depth++
		case ')':
			depth--
		}
		return depth >= 0 && (cjk.IsAlnum(c) || strings.IndexByte("-._~:/?#@!$&'()+,;=%", c) >= 0)
	})
	return len(strings.TrimRight(s[:n], ".,:;!?'(_~"))
}

// cut removes spans, which are in order, from the plain text, with the hints and
// spellings that touch them.
func (t *Text) cut(cuts []speech.Span) {
	old := *t
	t.pieces, t.Hints, t.Spellings = nil, nil, nil
	plain := make([]byte, 0, len(old.Plain))
	keep := func(kept speech.Span) {
		shift := int32(len(plain)) - kept.Start
		moved := func(s speech.Span) speech.Span { return speech.Span{Start: s.Start + shift, End: s.End + shift} }
		plain = append(plain, old.Plain[kept.Start:kept.End]...)
		for i := old.find(kept.Start); kept.Len() > 0 && i < len(old.pieces) && old.pieces[i].Start < kept.End; i++ {
			p := old.pieces[i]
			part := speech.Span{Start: max(p.Start, kept.Start), End: min(p.End, kept.End)}
			p.Span, p.from = moved(part), speech.Span{Start: p.origin(part.Start), End: p.origin(part.End)}
			t.pieces = append(t.pieces, p)
		}
		for ; len(old.Hints) > 0 && old.Hints[0].End <= kept.End; old.Hints = old.Hints[1:] {
			if h := old.Hints[0]; h.Start >= kept.Start {
				h.Span = moved(h.Span)
				t.Hints = append(t.Hints, h)
			}
		}
		for ; len(old.Spellings) > 0 && old.Spellings[0].End <= kept.End; old.Spellings = old.Spellings[1:] {
			if s := old.Spellings[0]; s.Start >= kept.Start {
				t.Spellings = append(t.Spellings, Spelling{moved(s.Span), s.As})
			}
		}
	}
	var done int32
	for _, c := range cuts {
		keep(speech.Span{Start: done, End: c.Start})
		done = c.End
	}
	keep(span(int(done), len(old.Plain)))
	t.Plain = string(plain)
}
