package render

import (
	"iter"

	"github.com/jpserve/jpserve/internal/speech"
)

// AccentPhrase is an element of VOICEVOX's accent_phrases.
type AccentPhrase struct {
	Moras []Mora
	// Accent is the mora after which the pitch falls, from 1; the last mora of a flat phrase.
	Accent int
	// Pause says that a pause mora follows. It is never set on the last phrase.
	Pause         bool
	Interrogative bool
}

// Mora is a mora of an [AccentPhrase].
type Mora struct {
	Text      string // katakana
	Consonant string // empty if there is none
	Vowel     string // a vowel, in upper case if it is devoiced; N; or cl
}

// AccentPhrases yields the phrases of u, to which the accent stage has been applied.
func AccentPhrases(u *speech.Utterance) iter.Seq[AccentPhrase] {
	return func(yield func(AccentPhrase) bool) {
		for i := range u.Phrases {
			p := &u.Phrases[i]
			moras := make([]Mora, p.Morae.Len())
			for n, b := range u.SpokenMorae[p.Morae.Start:p.Morae.End] {
				s := b.Mora.Spellings()
				if moras[n] = (Mora{s.Voicevox, b.Mora.Consonant(), s.Vowel}); b.Devoiced {
					moras[n].Vowel = devoicedVowel(b.Mora)
				}
			}
			if !yield(AccentPhrase{moras, int(voicevoxAccent(p)), p.Pause && i+1 < len(u.Phrases), p.Question}) {
				return
			}
		}
	}
}

func voicevoxAccent(p *speech.Phrase) int32 {
	if p.Nucleus == 0 {
		return int32(p.Morae.Len())
	}
	return p.Nucleus
}

func appendAquesTalk(dst []byte, u *speech.Utterance, words speech.Span) []byte {
	phrases, morae := moraRange(u, words)
	if morae.Len() <= 0 {
		return dst
	}
	for i := range phrases {
		u.Interrupt.Check()
		p := &phrases[i]
		nucleus := p.Morae.Start + voicevoxAccent(p) - 1
		for b := max(p.Morae.Start, morae.Start); b < min(p.Morae.End, morae.End); b++ {
			if u.SpokenMorae[b].Devoiced {
				dst = append(dst, '_')
			}
			dst = append(dst, u.SpokenMorae[b].Mora.Spellings().Voicevox...)
			if b == nucleus {
				dst = append(dst, '\'')
			}
		}
		if p.Question && p.Morae.End <= morae.End {
			dst = append(dst, "？"...)
		}
		if p.Morae.End >= morae.End {
			break
		}
		if p.Pause {
			dst = append(dst, "、"...)
		} else {
			dst = append(dst, '/')
		}
	}
	return dst
}
