package render

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// appendSpelledRomaji writes a group in Hepburn, with each long vowel as it is spelled
// in kana (toukyou, ookii), or doubled where that is ー (koohii).
func appendSpelledRomaji(dst []byte, u *speech.Utterance, words []speech.Word) []byte {
	var scratch [8]speech.Word
	respelled, stored := scratch[:0], len(u.Morae)
	held := mora.Long
	for _, w := range words {
		w.Spoken = u.Store(u.Spoken(&w))
		ms, spelled := u.Spoken(&w), u.Spelled(&w)
		for i, m := range ms {
			switch {
			case m != mora.Long:
				held = m.Held()
			case len(spelled) == len(ms) && spelled[i].Vowel() != mora.None:
				ms[i] = spelled[i].Held()
			default:
				ms[i] = held
			}
		}
		respelled = append(respelled, w)
	}
	dst = appendRomaji(dst, u, respelled)
	u.Morae = u.Morae[:stored]
	return dst
}

// toASCII rewrites dst[start:] in ASCII. Letters lose their accents, and what has no
// such form is left out.
func toASCII(dst []byte, start int) []byte {
	ascii := start
	for ascii < len(dst) && dst[ascii] < utf8.RuneSelf {
		ascii++
	}
	rest, dropped := norm.NFKD.String(string(dst[ascii:])), false
	dst = dst[:ascii]
	for _, r := range rest {
		switch {
		case r == ' ' && dropped && (len(dst) == start || dst[len(dst)-1] == ' '):
		case r < utf8.RuneSelf:
			dst, dropped = append(dst, byte(r)), false
		case unicode.Is(unicode.Pd, r):
			dst, dropped = append(dst, '-'), false
		default:
			dropped = !unicode.Is(unicode.Mn, r) || dropped
		}
	}
	if dropped && len(dst) > start && dst[len(dst)-1] == ' ' {
		dst = dst[:len(dst)-1]
	}
	return dst
}
