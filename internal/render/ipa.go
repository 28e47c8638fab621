package render

import (
	"strings"

	"github.com/jpserve/jpserve/internal/mora"
	"github.com/jpserve/jpserve/internal/speech"
)

// AppendIPA adds one word to dst as a value of japanese.trie. ッ is ː after the
// consonant that follows it, and ʔ where none does.
func AppendIPA(dst []byte, spoken []mora.Mora) []byte {
	return closeIPA(appendIPA(dst, spoken, false))
}

func appendIPAWords(dst []byte, u *speech.Utterance, words []speech.Word) []byte {
	held := false
	for i := range words {
		if w := &words[i]; w.Verbatim != 0 {
			dst, held = append(closeIPA(dst, held), u.Verbatim[w.Verbatim-1]...), false
		} else {
			dst, held = appendIPA(dst, u.Spoken(w), held)
		}
	}
	return closeIPA(dst, held)
}

// appendIPA writes ms. held says that a ッ is waiting for its consonant, before and after.
func appendIPA(dst []byte, ms []mora.Mora, held bool) ([]byte, bool) {
	t := tables()
	for _, m := range ms {
		if held && m.Consonant() != "" {
			consonant, rest := firstRune(m.Spellings().IPA)
			rest, rounded := strings.CutPrefix(rest, "ᵝ")
			dst = append(dst, consonant...)
			if rounded {
				dst = append(dst, "ᵝ"...)
			}
			dst, held = append(append(dst, "ː"...), rest...), false
			continue
		}
		dst = closeIPA(dst, held)
		if held = m == mora.Geminate; !held {
			dst = t.ipa[m].append(dst)
		}
	}
	return dst, held
}

func closeIPA(dst []byte, held bool) []byte {
	if held {
		return append(dst, "ʔ"...)
	}
	return dst
}
