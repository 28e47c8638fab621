package accent

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// The classes of voiceless consonant.
const (
	plosive = 1 << iota
	sibilant
	breathy

	voiceless = plosive | sibilant | breathy
)

// consonants gives each voiceless consonant its class, and the classes before
// which its i or u is devoiced: ス stays voiced in ススム, and フ in フヘー.
var consonants = map[string]struct{ class, before uint8 }{
	"k": {plosive, voiceless}, "ky": {plosive, voiceless}, "kw": {plosive, voiceless},
	"t": {plosive, voiceless}, "ty": {plosive, voiceless}, "ch": {plosive, voiceless}, "ts": {plosive, voiceless},
	"p": {plosive, voiceless}, "py": {plosive, voiceless},
	"s": {sibilant, voiceless &^ sibilant}, "sh": {sibilant, voiceless},
	"h": {breathy, voiceless &^ breathy}, "f": {breathy, voiceless &^ breathy}, "hy": {breathy, voiceless},
}

// sounds holds the same by mora.
type sounds struct {
	class, before [256]uint8
	su            mora.Mora
}

func (s *sounds) init() {
	s.su = mora.Must("ス")[0]
	for i := range mora.Count() {
		m := mora.Mora(i)
		c := consonants[m.Consonant()]
		if s.class[m] = c.class; m.Vowel() == mora.I || m.Vowel() == mora.U {
			s.before[m] = c.before
		}
	}
}

// between reports whether the vowel of beats[i] is one that is devoiced between
// the consonants on each side, and neither neighbour is devoiced already.
func (s *sounds) between(beats []speech.Beat, i int32) bool {
	return s.before[beats[i].Mora]&s.class[beats[i+1].Mora] != 0 && !beats[i+1].Devoiced && (i == 0 || !beats[i-1].Devoiced)
}

// devoice marks the devoiced vowels of c by Open JTalk's rules: i and u between
// voiceless consonants, but not in a nucleus, a filler or next to another; and
// the end of です and ます, but not in a question.
func (c *clause) devoice(u *speech.Utterance, s *sounds) {
	ts := c.words()
	beats := u.Beats[ts[0].beat:]
	end := int32(len(beats)) - 1
	// Decide です, ます and the verb し first: their neighbours give way to them.
	for i := range ts {
		t := &ts[i]
		b := t.beat - ts[0].beat + t.morae - 1
		switch {
		case s.before[beats[b].Mora] == 0 || t.fall == t.morae:
		case t.polite && beats[b].Mora == s.su && b == end:
			beats[b].Devoiced = !c.gap.question
		case t.polite && beats[b].Mora == s.su:
			beats[b].Devoiced = !ts[i+1].long
		case t.morae == 1 && !t.pos.IsNoun() && t.pos != speech.Filler && b < end:
			beats[b].Devoiced = s.between(beats, b)
		}
	}
	at := 0 // the word of beat b
	for b := range end {
		if !s.between(beats, b) {
			continue
		}
		for ts[at].beat+ts[at].morae <= ts[0].beat+b {
			at++
		}
		if t := &ts[at]; t.pos != speech.Filler && t.beat+t.fall-1 != ts[0].beat+b {
			beats[b].Devoiced = true
		}
	}
}
