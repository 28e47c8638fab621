package render

import "github.com/jpserve/jpserve/internal/speech"

// appendPhones writes Phones, or Prosody without the marks at its two ends.
func appendPhones(dst []byte, u *speech.Utterance, words speech.Span, f Format) []byte {
	phrases, beats := beatRange(u, words)
	if beats.Len() <= 0 {
		return dst
	}
	t := tables()
	for i := range phrases {
		p := &phrases[i]
		for b := max(p.Beats.Start, beats.Start); b < min(p.Beats.End, beats.End); b++ {
			beat := u.Beats[b]
			if f == Phones && beat.Devoiced {
				dst = t.devoicedPhones[beat.Mora].append(dst)
			} else {
				dst = t.phones[beat.Mora].append(dst)
			}
			switch n := b - p.Beats.Start + 1; {
			case f == Phones, b == p.Beats.End-1:
			case n == p.Nucleus:
				dst = append(dst, ']', ' ')
			case n == 1:
				dst = append(dst, '[', ' ')
			}
		}
		if p.Beats.End >= beats.End {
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
