package latin

import (
	"strings"

	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// ReadAddress reads a URL, a host name or a mail address that starts at
// in[0].Start: its words as words, its digits one by one, and every sign by
// name. A user's words in it are kept. Its arguments and result are those of [Read].
func ReadAddress(u *speech.Utterance, in []speech.Word) (end int32) {
	w := writer{u, in[0].Start}
	// Trying only at the start of a token keeps the search linear.
	if c := at(u.Text, int(w.pos)-1); cjk.IsAlnum(c) || isLocal(c) && isLocal(at(u.Text, int(w.pos)-2)) {
		return w.pos
	}
	text := u.Text[w.pos:in[len(in)-1].End]
	end = w.pos + int32(addressLength(text))
	if end == w.pos {
		return end
	}
	for i := 0; i < len(in) && (in[i].Start < end || in[i].End == end); i++ {
		if in[i].Source.Correction() {
			w.addressUpTo(in[i].Start)
			u.Words, w.pos = append(u.Words, in[i]), in[i].End
		}
	}
	w.addressUpTo(end)
	return w.pos
}

func (w *writer) addressUpTo(end int32) {
	for w.pos < end {
		w.addressPart(w.u.Text[w.pos:end])
	}
}

func isHost(c byte) bool  { return cjk.IsAlnum(c) || c == '-' || c == '.' }
func isLocal(c byte) bool { return isHost(c) || c == '_' || c == '+' || c == '%' }

// addressLength returns the length of the address that starts s, or zero.
func addressLength(s string) int {
	n := run(s, isLocal)
	switch {
	case n == 0:
		return 0
	case strings.HasPrefix(s[n:], "://") && run(s, cjk.IsAlnum) == n && cjk.IsLetter(s[0]):
		return max(n+len("://"), pathLength(s))
	case at(s, n) == '@':
		if host := hostName(s[n+1:]); topLevel(host) != "" {
			return n + 1 + len(host)
		}
		return 0
	}
	host := hostName(s)
	top := topLevel(host)
	if top == "" {
		return 0
	}
	if e, _ := loan.Builtin().Lookup(top, loan.Alone); !e.Has(loan.Domain) && !strings.HasPrefix(host, "www.") {
		return 0
	}
	if rest := s[len(host):]; at(rest, 0) == '/' || at(rest, 0) == ':' && cjk.IsDigit(at(rest, 1)) {
		return pathLength(s)
	}
	return len(host)
}

func hostName(s string) string { return strings.TrimRight(s[:run(s, isHost)], ".-") }

// topLevel returns the last label of a host name, or "" if host is not one.
func topLevel(host string) string {
	dot := strings.LastIndexByte(host, '.')
	if top := host[dot+1:]; dot > 0 && len(top) > 1 && run(top, cjk.IsLetter) == len(top) {
		return top
	}
	return ""
}

// pathLength returns the length of a URL, less the punctuation of the sentence after it.
func pathLength(s string) int {
	return len(strings.TrimRight(s[:run(s, loan.HasName)], ".,;:!?*"))
}

// addressPart adds the first word, digits or sign of the rest of an address.
func (w *writer) addressPart(s string) {
	const maxPart = 24 // characters; a longer run is a code, and is spelled in pieces
	first := len(w.u.Words)
	s = s[:min(len(s), maxPart)]
	n := run(s, cjk.IsLetter)
	afterDigit := cjk.IsDigit(at(w.u.Text, int(w.pos)-1))
	switch {
	case s[0] == '%' && len(s) >= 3 && cjk.IsAlnum(s[1]) && cjk.IsAlnum(s[2]):
		w.spell(w.pos+3, s[:3])
	case cjk.IsDigit(s[0]):
		n = min(run(s, cjk.IsDigit), 4)
		w.spell(w.pos+int32(n), s[:n])
	case n == 0:
		w.spell(w.pos+1, s[:1])
	case n == maxPart, n <= 2 && !isWord(s[:n]), n <= 3 && afterDigit:
		w.spell(w.pos+int32(n), s[:n])
	default:
		w.letters(window{text: s}, n, loan.Alone)
	}
	w.u.Words[first].Border = speech.BorderStart
}

// isWord reports whether two letters of an address are an English word (my, to)
// and not a code (co, ne, or).
func isWord(s string) bool {
	e, ok := loan.Builtin().Lookup(s, loan.Alone)
	return ok && e.Has(loan.Common)
}
