package source

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// asWritten returns the pronunciation of e with rare morae restored. The
// dictionary simplifies them (ヴァイオリン to バイオリン), which is for a voice to
// decide. It sets the spelling of a katakana word to its surface.
func asWritten(e *Entry) string {
	if e.Surface != e.Spelled && isKatakana(e.Surface) {
		e.Spelled = strings.ReplaceAll(e.Surface, "・", "")
	}
	if e.Spoken == e.Spelled || !isKatakana(e.Surface) && !strings.Contains(e.Spelled, "ヴ") {
		return e.Spoken
	}
	var a, b [32]mora.Mora
	spelled, _ := mora.Append(a[:0], e.Spelled)
	spoken, _ := mora.Append(b[:0], e.Spoken)
	if len(spelled) != len(spoken) {
		return e.Spelled
	}
	for i, m := range spoken {
		particle := spelled[i].String() == "ハ" && m.String() == "ワ" // コンニチハ
		if particle || m == mora.Long && i > 0 && mora.Lengthens(spelled[i-1], spelled[i]) {
			spelled[i] = m
		}
	}
	return mora.Kana(spelled)
}

func isKatakana(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return (r < 'ァ' || r > 'ヴ') && r != 'ー' && r != '・' })
}

// asSpoken returns the pronunciation of e where the dictionary keeps to the
// spelling and speakers do not: 言う is ユウ, and エイ and オウ are long vowels in
// Sino-Japanese words and in nouns in kana that are not loanwords (きれい, フクロウ).
func asSpoken(e *Entry, class Class) string {
	if stem, ok := strings.CutSuffix(e.Spoken, "イウ"); ok && (!class.POS.IsNoun() || strings.HasSuffix(e.Surface, "言う")) {
		return stem + "ユウ"
	}
	kana := len(e.Surface) == len(e.Spelled) && e.Surface[0] == "あ"[0]
	if class.Form != 0 || e.Stratum != speech.StratumSino && (!kana || !class.POS.IsNoun() || e.Stratum != speech.StratumNative && e.Stratum != speech.StratumMixed) ||
		!strings.Contains(e.Spoken, "イ") && !strings.Contains(e.Spoken, "ウ") {
		return e.Spoken
	}
	var buf [32]mora.Mora
	spoken, _ := mora.Append(buf[:0], e.Spoken)
	changed := false
	for i := 1; i < len(spoken); i++ {
		if spoken[i].Vowel() != spoken[i-1].Vowel() && mora.Lengthens(spoken[i-1], spoken[i]) {
			spoken[i], changed = mora.Long, true
		}
	}
	if !changed {
		return e.Spoken
	}
	return mora.Kana(spoken)
}
