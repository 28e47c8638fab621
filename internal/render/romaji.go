package render

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

var macrons = [...]string{mora.A: "ā", mora.I: "ī", mora.U: "ū", mora.E: "ē", mora.O: "ō"}

// appendRomaji writes a group in modified Hepburn. A ッ with no consonant to
// double is an apostrophe, and a ー with no sound to hold is a hyphen.
func appendRomaji(dst []byte, u *speech.Utterance, words []speech.Word) []byte {
	held := mora.Long // what a ー would repeat
	short := false    // whether dst ends with a vowel that can take a macron
	for i := range words {
		ms, spelled := u.Spoken(&words[i]), u.Spelled(&words[i])
		for j, m := range ms {
			// Hepburn keeps a long vowel that is spelled with イ: sensei, oniisan.
			if m == mora.Long && len(spelled) == len(ms) && spelled[j].Vowel() == mora.I {
				m = spelled[j]
			}
			s := m.Spellings().Romaji
			switch m {
			case mora.Long:
				if s = held.Spellings().Romaji; short {
					dst, s = dst[:len(dst)-1], macrons[held.Vowel()]
				}
			case mora.Nasal:
				next, ok := nextMora(u, ms[j+1:], words[i+1:])
				if ok && next.Vowel() != mora.None && (next.Consonant() == "" || next.Consonant() == "y") {
					s = "n'"
				}
			case mora.Geminate:
				if next, ok := nextMora(u, ms[j+1:], words[i+1:]); ok && next.Consonant() == "ch" {
					s = "t"
				} else if ok && next.Consonant() != "" {
					s = next.Spellings().Romaji[:1]
				}
			}
			dst, short = append(dst, s...), m.Vowel() != mora.None
			if m != mora.Long {
				held = m.Held()
			}
		}
	}
	return dst
}
