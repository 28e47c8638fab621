package accent

import (
	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// NewLoan describes a loanword to the compound model, which also learns their accents: the
// last morae of ホームシアター tell as much as a second element does. ms has at least three.
func NewLoan(ms []mora.Mora) (c Compound) {
	n := int32(len(ms))
	c.Nuclei[1], c.Nuclei[2] = 1, syllableStart(ms, 2) // lane 0 is flat
	for lane := int32(3); lane < compoundNuclei; lane++ {
		c.Nuclei[lane] = syllableStart(ms, max(n+2-lane, 1))
	}
	// From the last mora back: the morae, and whether each is light, closes a syllable, or has a vowel that a cluster may need.
	var end, rhythm uint64
	for _, m := range ms[max(n-7, 0):] {
		end, rhythm = end<<8|uint64(m), rhythm<<3|weightOf(m)
	}
	size, start := uint32(min(n, 8)), uint32(ms[0])<<16|uint32(ms[1])<<8|uint32(ms[2])
	opening := uint32(weightOf(ms[0])<<6 | weightOf(ms[1])<<3 | weightOf(ms[2]))
	c.Features = [...]uint32{
		feature(12, end&0xFF, size, 0),
		feature(13, end&0xFFFF, min(size, 6), 0),
		feature(14, end&0xFFFFFF, bit(n > 4), 0),
		feature(15, end&0xFFFFFFFF, 0, 0),
		feature(16, end&0xFFFFFFFFFF, 0, 0),
		feature(17, rhythm&0o777, size, 0),
		feature(18, rhythm&0o7777, uint32(end&0xFF), bit(n > 4)),
		feature(19, rhythm&0o777777, 0, 0),
		feature(20, opening, size, 0),
		feature(21, start>>8, size, 0),
		feature(22, start, min(size, 6), 0),
		feature(23, rhythm&0o77777, size, 0),
	}
	return c
}

// weightOf sorts morae by how they bear a loanword's accent, from 1 to 7.
func weightOf(m mora.Mora) uint64 {
	switch v := m.Vowel(); {
	case m <= mora.Geminate:
		return 1 + uint64(m-mora.Long)
	case m.Consonant() == "":
		return 4
	case v == mora.U, v == mora.O && (m.Consonant() == "t" || m.Consonant() == "d"): // the vowel may only break up a cluster
		return 5
	case v == mora.I:
		return 6
	}
	return 7
}

// guessAccent returns the nucleus of a word that no dictionary has. Unless that is a loanword, it is
// in the syllable of the third mora from the end.
func (d *word) guessAccent() int32 {
	if d.script != katakanaScript || d.count() < 3 {
		return syllableStart(d.spoken, max(d.count()-2, 1))
	}
	c := NewLoan(d.spoken)
	return c.Best(Model(data.AccentCompounds))
}
