package ipa

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Downstep follows the accent nucleus.
const Downstep = "ꜜ"

// ParseAccented is like [Parse], and also returns the number of morae before the first
// [Downstep], or zero if there is none.
func ParseAccented(dst []mora.Mora, ipa string) (out []mora.Mora, nucleus int, ok bool) {
	ipa = strings.ReplaceAll(ipa, "↓", Downstep)
	if out, ok = Parse(dst, ipa); !ok {
		return dst, 0, false
	}
	if high, _, marked := strings.Cut(ipa, Downstep); marked {
		before, _ := Parse(nil, high)
		nucleus = min(len(before), len(out)-len(dst))
	}
	return out, nucleus, true
}

// Phoneme is a pronunciation as SSML and PLS give one.
type Phoneme struct {
	// Reading is kana, with ' after each accent nucleus and / between accent phrases; or else IPA that has no accent.
	Reading string
	IPA     bool // it was given in IPA
	Flat    bool // it is stated to have no nucleus
}

// ParsePhoneme reads IPA, kana with an optional ', or Google's yomigana, in which ^ starts an accent
// phrase and ! follows its nucleus. In Amazon's alphabet x-amazon-pron-kana, kana without a ' is flat.
func ParsePhoneme(ph, alphabet string) (Phoneme, bool) {
	ph = strings.Join(strings.Fields(ph), "")
	phrases := strings.FieldsFunc(strings.NewReplacer("!", "'", "’", "'").Replace(ph), func(r rune) bool { return r == '^' || r == '/' })
	isKana := len(phrases) > 0
	for _, phrase := range phrases {
		morae, _, ok := mora.AppendAccented(nil, phrase)
		isKana = isKana && ok && morae[0] != mora.Long
	}
	if isKana {
		kana := strings.Join(phrases, "/")
		stated := ph[0] == '^' || alphabet == "x-amazon-pron-kana"
		return Phoneme{Reading: kana, Flat: stated && !strings.Contains(kana, "'")}, true
	}
	morae, nucleus, ok := ParseAccented(nil, ph)
	if nucleus > 0 {
		return Phoneme{Reading: mora.AccentedKana(morae, nucleus), IPA: true}, true
	}
	return Phoneme{Reading: strings.NewReplacer(".", "", "ˈ", "", "ˌ", "").Replace(ph), IPA: true}, ok
}
