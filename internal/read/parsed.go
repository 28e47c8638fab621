package read

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// parsedIPA remembers the morae of short values in IPA. With a whole japanese.trie
// as a layer nearly every word has one, and most have been met before.
type parsedIPA [1 << 12]struct {
	ipa          [20]byte
	morae        [10]mora.Mora
	size, length uint8
}

// parse is [ParseValue].
func (a *Analyzer) parse(dst []mora.Mora, value string) (Value, error) {
	if value == "" || len(value) > len(a.parsed[0].ipa) || IsKana(value) {
		return ParseValue(dst, value)
	}
	if a.parsed == nil {
		a.parsed = new(parsedIPA)
	}
	slot := &a.parsed[speech.Hash(value)%uint32(len(a.parsed))]
	if string(slot.ipa[:slot.size]) == value {
		return Value{Morae: append(dst, slot.morae[:slot.length]...), Accent: speech.AccentUnknown, IPA: true}, nil
	}
	v, err := ParseValue(dst, value)
	if err == nil && v.IPA && len(v.Morae)-len(dst) <= len(slot.morae) {
		slot.size, slot.length = uint8(copy(slot.ipa[:], value)), uint8(copy(slot.morae[:], v.Morae[len(dst):]))
	}
	return v, err
}
