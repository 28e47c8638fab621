package source

import (
	"strings"

	"github.com/jpserve/jpserve/internal/mora"
)

// asWritten returns the pronunciation of e with rare morae restored. The
// dictionary simplifies them (ヴァイオリン to バイオリン), which is for a voice to
// decide. It sets the spelling of a katakana word to its surface.
func asWritten(e *Entry) string {
	if e.Surface != e.Spelled && isKatakana(e.Surface) {
		e.Spelled = strings.ReplaceAll(e.Surface, "・", "")
	}
	if e.Spoken == e.Spelled {
		return e.Spoken
	}
	var a, b [32]mora.Mora
	spelled, _ := mora.Append(a[:0], e.Spelled)
	spoken, _ := mora.Append(b[:0], e.Spoken)
	katakana := isKatakana(e.Surface)
	if !katakana && !strings.Contains(e.Spelled, "ヴ") {
		return e.Spoken
	}
	if len(spelled) != len(spoken) {
		return e.Spelled
	}
	for i, m := range spoken {
		if m == mora.Long && i > 0 && mora.Lengthens(spelled[i-1], spelled[i]) {
			spelled[i] = m
		}
	}
	return mora.Kana(spelled)
}

func isKatakana(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return (r < 'ァ' || r > 'ヴ') && r != 'ー' && r != '・' })
}
