package accent

import (
	"slices"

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
	held          [256]mora.Mora
	su            mora.Mora
}

func (s *sounds) init() {
	s.su = mora.Must("ス")[0]
	for i := range mora.Count() {
		m := mora.Mora(i)
		s.held[m] = m.Held()
		c := consonants[m.Consonant()]
		if s.class[m] = c.class; m.Vowel() == mora.I || m.Vowel() == mora.U {
			s.before[m] = c.before
		}
	}
}

// devoicing is what devoice needs to know of the words of a clause.
type devoicing struct {
	// devoicedBefore has, for each mora, the classes before which it is devoiced: none in a nucleus or a filler.
	devoicedBefore []uint8
	yielding       []yielding
}

// yielding is a mora to which its neighbours give way: the last of です, ます and the verb し.
type yielding struct {
	at     int32
	polite bool
}

// sound adds the morae of c to u, with each ー as the sound that it holds. The tokens must still be words.
func (c *clause) sound(u *speech.Utterance) {
	s, n := &c.g.sounds, len(c.morae)
	var last mora.Mora
	if c.offset = int32(len(u.SpokenMorae)); c.offset > 0 {
		last = u.SpokenMorae[c.offset-1].Mora
	}
	u.SpokenMorae = slices.Grow(u.SpokenMorae, n)[:int(c.offset)+n]
	c.devoicedBefore, c.yielding = slices.Grow(c.devoicedBefore[:0], n)[:n], c.yielding[:0]
	spoken, before := u.SpokenMorae[c.offset:][:n], c.devoicedBefore[:n]
	for i, m := range c.morae {
		last = m | s.held[last]&-mora.Mora(bit(m == mora.Long))
		spoken[i], before[i] = speech.SpokenMora{Mora: last}, s.before[m]
	}
	for i := range c.tokens {
		t := &c.tokens[i]
		end := t.start + t.morae - 1
		if t.pos == speech.Filler {
			clear(before[t.start : end+1])
		} else if polite := bit(t.polite) & bit(c.morae[end] == s.su); polite|bit(before[end] != 0)&bit(t.morae == 1)&bit(t.after != afterNoun) != 0 {
			c.yielding = append(c.yielding, yielding{end, polite != 0})
		}
	}
}

// devoice marks the devoiced vowels among the morae of c by Open JTalk's rules: i and u between
// voiceless consonants, but not in a nucleus, a filler or next to another; and
// the end of です and ます, but not in a question.
func (c *clause) devoice(morae []speech.SpokenMora) {
	class, before, end := &c.g.sounds.class, c.devoicedBefore[:len(morae)], len(morae)-1
	for _, y := range c.yielding {
		switch b := int(y.at); {
		case before[b] == 0:
		case b == end:
			morae[b].Devoiced = y.polite && !c.gap.question
		case y.polite:
			morae[b].Devoiced = c.morae[b+1] != mora.Long
		default:
			morae[b].Devoiced = before[b]&class[morae[b+1].Mora] != 0 && (b == 0 || !morae[b-1].Devoiced)
		}
	}
	var devoiced uint32 // the mora before
	for b := range end {
		next := morae[b+1]
		devoiced = bit(before[b]&class[next.Mora] != 0)&^(devoiced|bit(next.Devoiced)) | bit(morae[b].Devoiced)
		morae[b].Devoiced = devoiced != 0
	}
}
