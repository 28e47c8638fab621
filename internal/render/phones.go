package render

import "github.com/jpserve/jpserve/internal/speech"

// appendPhones writes Phones, or Prosody without the marks at its two ends.
func appendPhones(dst []byte, u *speech.Utterance, words speech.Span, f Format) []byte {
	phrases, morae := moraRange(u, words)
	if morae.Len() <= 0 {
		return dst
	}
	t := tables()
	for i := range phrases {
		u.Interrupt.Check()
		p := &phrases[i]
		for b := max(p.Morae.Start, morae.Start); b < min(p.Morae.End, morae.End); b++ {
			spoken := u.SpokenMorae[b]
			if f == Phones && spoken.Devoiced {
				dst = t.devoicedPhones[spoken.Mora].append(dst)
			} else {
				dst = t.phones[spoken.Mora].append(dst)
			}
			switch n := b - p.Morae.Start + 1; {
			case f == Phones, b == p.Morae.End-1:
			case n == p.Nucleus:
				dst = append(dst, ']', ' ')
			case n == 1:
				dst = append(dst, '[', ' ')
			}
		}
		if p.Morae.End >= morae.End {
			break
		}
		switch {
		case f == Phones && p.Pause:
			dst = append(dst, "pau "...)
		case p.Pause:
			dst = append(dst, '_', ' ')
		case f == Prosody:
			dst = append(dst, '#', ' ')
		}
	}
	return dst[:len(dst)-1]
}
