package render

import (
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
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
			if len(spelled) == len(ms) && m != spelled[j] {
				switch {
				case j+2 == len(ms) && spelled[j] == mora.I.Mora() && spelled[j+1] == mora.U.Mora(): // 言う
					m = spelled[j]
				case j > 0 && j+1 == len(ms) && spelled[j-1] == mora.I.Mora() && spelled[j] == mora.U.Mora():
					m = spelled[j]
				case m == mora.Long && startsKanji(u.Surface(&words[i]), spelled, j):
					if m = spelled[j]; words[i].POS == speech.ProperPerson {
						dst = append(dst, ' ')
					}
				}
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

// startsKanji reports whether spelled[at], a vowel, starts the reading of one of the
// kanji of surface. It then lengthens nothing: 鳥山|明, 小|売.
func startsKanji(surface string, spelled []mora.Mora, at int) bool {
	const maxKanji = 8
	if spelled[at].Vowel() == mora.None || len(surface) > maxKanji*cjk.Size {
		return false
	}
	var a, b [96]byte
	head, tail := mora.AppendKana(a[:0], spelled[:at]), mora.AppendKana(b[:0], spelled[at:])
	for i, r := range surface {
		if i > 0 && kanji.Is(r) && readsAs(surface[i:], string(tail), false) && readsAs(surface[:i], string(head), false) {
			return true
		}
	}
	return false
}

// readsAs reports whether katakana are a chain of readings of the characters of text.
func readsAs(text, katakana string, rendaku bool) bool {
	r, size := utf8.DecodeRuneInString(text)
	if text == "" || katakana == "" {
		return text == katakana
	}
	if !kanji.Is(r) {
		return kanji.Spells(r, katakana) && readsAs(text[size:], katakana[kanji.KanaSize:], true)
	}
	for n := range kanji.Match(r, kanji.Any, katakana, rendaku).All() {
		if readsAs(text[size:], katakana[n*kanji.KanaSize:], true) {
			return true
		}
	}
	return false
}
