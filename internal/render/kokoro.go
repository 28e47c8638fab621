package render

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// nasalRule says how ン is written before a mora that starts with one of some letters.
type nasalRule struct{ before, nasal string }

var kokoroNasals = []nasalRule{{"mpb", "m"}, {"kɡ", "ŋ"}, {"ɲʨʥ", "ɲ"}, {"ntdɾz", "n"}}

func assimilate(rules []nasalRule, next, otherwise string) string {
	first, _ := firstRune(next)
	for _, r := range rules {
		if strings.Contains(r.before, first) {
			return r.nasal
		}
	}
	return otherwise
}

func appendKokoro(dst []byte, u *speech.Utterance, words []speech.Word) []byte {
	for i := range words {
		ms := u.Spoken(&words[i])
		for j, m := range ms {
			s := m.Spellings().Kokoro
			if m == mora.Nasal {
				if next, ok := nextMora(u, ms[j+1:], words[i+1:]); ok {
					s = assimilate(kokoroNasals, next.Spellings().Kokoro, s)
				}
			}
			dst = append(dst, s...)
		}
	}
	return dst
}

// nextMora returns the first of rest, or else the first mora of words, unless
// something other than a Silent word comes before it.
func nextMora(u *speech.Utterance, rest []mora.Mora, words []speech.Word) (mora.Mora, bool) {
	if len(rest) > 0 {
		return rest[0], true
	}
	for i := range words {
		if w := &words[i]; w.Border == speech.BorderPause {
			break
		} else if w.Kind != speech.Silent {
			return firstMora(u, w)
		}
	}
	return 0, false
}
