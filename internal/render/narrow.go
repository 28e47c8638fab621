package render

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Before a vowel, a glide or a fricative, ン is the nasal vowel ɰ̃.
var narrowNasals = []nasalRule{{"mpb", "m"}, {"kɡ", "ŋ"}, {"ɲʑ", "ɲ"}, {"ntdɾz", "n"}, {"ɴʔː", "ɴ"}}

// appendNarrow writes the group u.Words[start:end] in standard IPA.
func appendNarrow(dst []byte, u *speech.Utterance, start, end int) []byte {
	// z and ʑ are affricates at the start of a word and after ン or ッ.
	affricate := true
	for i := start; i < end; i++ {
		ms := u.Spoken(&u.Words[i])
		phrase, morae := moraeOf(u, int32(i))
		for j, m := range ms {
			s := m.Spellings().Narrow
			switch {
			case m == mora.Nasal:
				if next, ok := nextMora(u, ms[j+1:], u.Words[i+1:]); ok {
					s = narrowNasal(next)
				}
			case m == mora.Geminate:
				if next, ok := nextMora(u, ms[j+1:], u.Words[i+1:end]); ok && next.Consonant() != "" {
					if s, _ = firstRune(next.Spellings().Narrow); isVoicedSibilant(next) {
						s = "d"
					}
				}
			case affricate && isVoicedSibilant(m):
				dst = append(dst, 'd')
			}
			dst, affricate = append(dst, s...), m == mora.Nasal || m == mora.Geminate
			// Count from the end, since a ー that starts the word may have no mora.
			if b := morae.End - int32(len(ms)-j); b >= morae.Start {
				if u.SpokenMorae[b].Devoiced {
					dst = append(dst, "\u0325"...)
				}
				if p := &u.Phrases[phrase]; b-p.Morae.Start+1 == p.Nucleus {
					dst = append(dst, "ꜜ"...)
				}
			}
		}
	}
	return dst
}

func narrowNasal(next mora.Mora) string {
	s := next.Spellings().Narrow
	if strings.HasPrefix(s, "tɕ") {
		return "ɲ"
	}
	return assimilate(narrowNasals, s, "ɰ\u0303")
}

func isVoicedSibilant(m mora.Mora) bool { return m.Consonant() == "z" || m.Consonant() == "j" }
