package render

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/ipa"
)

func appendIPAWords(dst []byte, u *speech.Utterance, words []speech.Word) []byte {
	var s ipa.Speller
	for i := range words {
		if w := &words[i]; w.Verbatim != 0 {
			dst = append(s.Close(dst), u.Verbatim[w.Verbatim-1]...)
		} else {
			dst = s.Append(dst, u.Spoken(w))
		}
	}
	return s.Close(dst)
}
