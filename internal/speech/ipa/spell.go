// Package ipa spells morae in the IPA of japanese.trie, and parses that and its variants.
package ipa

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Append adds one word to dst as a value of japanese.trie. ッ is ː after the
// consonant that follows it, and ʔ where none does.
func Append(dst []byte, spoken []mora.Mora) []byte {
	var s Speller
	return s.Close(s.Append(dst, spoken))
}

// Speller spells a word that comes in pieces.
type Speller struct {
	held bool // a ッ is waiting for its consonant
}

// Append adds the next piece to dst.
func (s *Speller) Append(dst []byte, spoken []mora.Mora) []byte {
	for _, m := range spoken {
		spelling := m.Spellings().IPA
		if s.held && m.Consonant() != "" {
			_, n := utf8.DecodeRuneInString(spelling)
			if strings.HasPrefix(spelling[n:], "ᵝ") {
				n += len("ᵝ")
			}
			dst, s.held = append(append(append(dst, spelling[:n]...), "ː"...), spelling[n:]...), false
			continue
		}
		dst = s.Close(dst)
		if s.held = m == mora.Geminate; !s.held {
			dst = append(dst, spelling...)
		}
	}
	return dst
}

// Close ends the word.
func (s *Speller) Close(dst []byte) []byte {
	if s.held {
		dst, s.held = append(dst, "ʔ"...), false
	}
	return dst
}
