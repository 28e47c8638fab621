package render

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/punct"
)

// last says what a spacer wrote last.
type last uint8

const (
	lastOpening last = iota // nothing, a space or a mark that the next word touches
	lastWord                // a word or a closing mark
	lastUnread              // unread text, which more of the same touches
)

// spacer lays out the formats that put one space between words. A closing mark
// touches the word before it, an opening mark the word after it, a link both.
type spacer struct {
	dst    []byte
	last   last
	quoted bool // inside straight quotes
}

func appendSpaced(dst []byte, u *speech.Utterance, words speech.Span, f Format) []byte {
	s := spacer{dst: dst}
	for i, limit := int(words.Start), int(words.End); i < limit; {
		u.Interrupt.Check()
		w, end := &u.Words[i], groupEnd(u, i, limit)
		switch {
		case w.Kind == speech.Silent:
		case w.Kind == speech.Voiced:
			s.separate()
			s.dst, s.last = appendGroup(s.dst, u, i, end, f), lastWord
		case f == Kokoro:
			s.kokoroMarks(u, w)
		case w.Kind == speech.Punctuation:
			s.marks(u, w, f)
		case w.Kind == speech.Space:
			s.dst, s.last = append(s.dst, u.OriginalText(w)...), lastOpening
		case u.OriginalText(w) != "":
			if s.last != lastUnread {
				s.separate()
			}
			s.dst, s.last = append(s.dst, u.OriginalText(w)...), lastUnread
		}
		i = end
	}
	return s.dst
}

func appendGroup(dst []byte, u *speech.Utterance, start, end int, f Format) []byte {
	switch f {
	case IPANarrow:
		return appendNarrow(dst, u, start, end)
	case Kokoro:
		return appendKokoro(dst, u, u.Words[start:end])
	case Romaji:
		return appendRomaji(dst, u, u.Words[start:end])
	case RomajiASCII:
		return appendSpelledRomaji(dst, u, u.Words[start:end])
	default:
		return appendIPAWords(dst, u, u.Words[start:end])
	}
}

func (s *spacer) separate() {
	if s.last != lastOpening {
		s.dst = append(s.dst, ' ')
	}
}

func (s *spacer) mark(text string, role punct.Role) {
	if role == punct.Quote {
		role = punct.Close
		if s.quoted = !s.quoted; s.quoted {
			role = punct.Open
		}
	}
	switch role {
	case punct.Open, punct.Aside:
		s.separate()
		s.last = lastOpening
	case punct.Link, punct.Dash:
		s.last = lastOpening
	default:
		s.last = lastWord
	}
	s.dst = append(s.dst, text...)
}

// marks writes the punctuation w as it was typed, or in Latin marks for Romaji.
func (s *spacer) marks(u *speech.Utterance, w *speech.Word, f Format) {
	typed := u.OriginalText(w)
	for _, r := range u.Surface(w) {
		m := punct.Of(r)
		switch {
		case f != Romaji && f != RomajiASCII:
			s.mark(typed, m.Role)
			typed = ""
		case m.Romaji == "":
			s.mark(string(r), m.Role)
		default:
			s.mark(m.Romaji, m.Role)
		}
	}
}

// kokoroMarks writes those marks of w for which Kokoro has a symbol.
func (s *spacer) kokoroMarks(u *speech.Utterance, w *speech.Word) {
	if w.Kind != speech.Punctuation {
		return
	}
	for _, r := range u.Surface(w) {
		if m := punct.Of(r); m.Kokoro != "" {
			s.mark(m.Kokoro, m.Role)
		}
	}
}
