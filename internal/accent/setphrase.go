package accent

import (
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// setPhrase is a row of data/set-phrases.tsv.
type setPhrase struct {
	text          string
	morae         []mora.Mora
	nuclei, parts ending.Places // the places after which the pitch falls, and a phrase ends
}

// setPhrases is a trie over morae. Node 0 is not used.
type setPhrases struct {
	first [256]uint16
	nodes []phraseNode
	rows  []setPhrase // from 1
	// openings has a bit for the first three morae of each row, which spares most words the search.
	openings [256]uint64
}

type phraseNode struct {
	mora                mora.Mora
	child, sibling, row uint16
}

// From so many morae, a set phrase is not met by chance: in its own spelling, and in any.
const mediumPhrase, longPhrase = 5, 7

func (s *setPhrases) init() {
	s.nodes, s.rows = make([]phraseNode, 1, 2048), make([]setPhrase, 1, 512)
	morae := make([]mora.Mora, 0, 4096)
	for _, f := range table.Rows(data.SetPhrases) {
		p, node, start := setPhrase{text: f[0]}, uint16(0), len(morae)
		for kana := f[1]; kana != ""; {
			m, size := mora.Next(kana)
			switch n := len(morae) - start; {
			case size > 0:
				node, morae = s.grow(node, m), append(morae, m)
			case kana[0] == '/':
				p.parts |= 1 << n
			default:
				p.nuclei |= 1 << n
			}
			kana = kana[max(size, 1):]
		}
		p.morae = morae[start:]
		var front [3]mora.Mora
		copy(front[:], p.morae)
		word, bit := opening(front[0], front[1], front[2])
		s.openings[word] |= bit
		s.nodes[node].row, s.rows = uint16(len(s.rows)), append(s.rows, p)
	}
}

// opening returns the place in setPhrases.openings of three morae. The vowels are
// alike there, since a long one may have been read as it is spelled.
func opening(a, b, c mora.Mora) (word uint8, bit uint64) {
	vowels := mora.O.Mora()
	return uint8(a) + uint8(max(c, vowels))*37, 1 << (max(b, vowels) & 63)
}

// mayOpen reports whether beats may start with a row that is not short.
func (s *setPhrases) mayOpen(beats []speech.Beat) bool {
	if len(beats) < mediumPhrase {
		return false
	}
	word, bit := opening(beats[0].Mora, beats[1].Mora, beats[2].Mora)
	return s.openings[word]&bit != 0
}

// step returns the node that m leads to from node, where 0 is the root; or 0.
func (s *setPhrases) step(node uint16, m mora.Mora) uint16 {
	if node == 0 {
		return s.first[m]
	}
	for node = s.nodes[node].child; node != 0 && s.nodes[node].mora != m; {
		node = s.nodes[node].sibling
	}
	return node
}

// grow is like step, and adds the node if there is none.
func (s *setPhrases) grow(node uint16, m mora.Mora) uint16 {
	if next := s.step(node, m); next != 0 {
		return next
	}
	added := uint16(len(s.nodes))
	s.nodes = append(s.nodes, phraseNode{mora: m, sibling: s.nodes[node].child})
	if node == 0 {
		s.first[m] = added
	} else {
		s.nodes[node].child = added
	}
	return added
}

// findSetPhrases gives the set phrases of c their borders and nuclei. A short one
// counts only where a clause is nothing but such phrases and their last particles.
func (c *clause) findSetPhrases(u *speech.Utterance, g *grammar) {
	ts := c.words()
	opens := true
	for i := 0; i < len(ts); i++ {
		if !ts[i].starts && (!opens || clitic(ts[i].pos)) {
			continue
		}
		short := (opens || ts[i].parted || ts[i].pos == speech.Interjection) && c.closesSoon(u, g, i)
		if opens = false; !short && !g.setPhrases.mayOpen(u.Beats[ts[i].beat:]) {
			continue
		}
		p, n := c.setPhraseAt(u, g, i, short)
		if opens = n > 0; opens {
			p.apply(ts[i:i+n], u.Beats)
			if i += n - 1; i+1 < len(ts) && !c.closes(u, g, i+1) && ts[i+1].border == speech.BorderAuto && !clitic(ts[i+1].pos) {
				ts[i+1].border, ts[i+1].starts = speech.BorderStart, true
			}
		}
	}
}

// setPhraseAt returns the longest set phrase that starts at word i, and the number of its words.
func (c *clause) setPhraseAt(u *speech.Utterance, g *grammar, i int, short bool) (found *setPhrase, words int) {
	s, ts, node := &g.setPhrases, c.words()[i:], uint16(0)
	for n := range ts {
		t := &ts[n]
		if t.pinned || n > 0 && (t.parted || t.border > speech.BorderJoin) || n == 0 && t.border == speech.BorderJoin {
			break
		}
		for _, b := range u.Beats[t.beat : t.beat+t.morae] {
			next := s.step(node, b.Mora)
			if next == 0 && node != 0 && mora.Lengthens(s.nodes[node].mora, b.Mora) { // a long vowel that was read as spelled
				next = s.step(node, s.nodes[node].mora.Held())
			}
			if node = next; node == 0 {
				return found, words
			}
		}
		row := s.nodes[node].row
		if row == 0 {
			continue
		}
		morae := t.beat + t.morae - ts[0].beat
		text := u.Text[u.Words[ts[0].word].Start:u.Words[t.word].End]
		if morae >= longPhrase && ts[0].pos == speech.Interjection && n == 0 ||
			c.closes(u, g, i+n+1) && (morae >= longPhrase || (short || morae >= mediumPhrase) && s.rows[row].spells(text)) {
			found, words = &s.rows[row], n+1
		}
	}
	return found, words
}

// closes reports whether the words from i on, as far as a space or a mark, only
// close a remark: です, ね, よー.
func (c *clause) closes(u *speech.Utterance, g *grammar, i int) bool {
	for ts := c.words(); i < len(ts) && !ts[i].parted; i++ {
		t := &ts[i]
		conjugation := u.Words[t.word].Conjugation
		if !t.long && !t.copula && t.pos != speech.ParticleFinal && t.pos != speech.ParticleKa && t.pos != speech.Filler &&
			(t.pos != speech.Auxiliary || conjugation != g.desu && conjugation != g.invariable) {
			return false
		}
	}
	return true
}

// closesSoon reports whether the remark ends within the length of a short phrase from word i.
func (c *clause) closesSoon(u *speech.Utterance, g *grammar, i int) bool {
	ts := c.words()
	next := i
	for next < len(ts) && ts[next].beat+ts[next].morae-ts[i].beat < mediumPhrase && (next == i || !ts[next].parted) {
		next++
	}
	return c.closes(u, g, next)
}

// spells reports whether text, which sounds like p, has no kanji that p does not: 灰 is not はい.
func (p *setPhrase) spells(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return (kanji.Is(r) || r < 'ぁ') && !strings.ContainsRune(p.text, r)
	})
}

// apply sets the long vowels, the borders and the nuclei of ts. A word has one nucleus at most,
// so where the lexicon has two phrases as one word, the first nucleus stands.
func (p *setPhrase) apply(ts []token, beats []speech.Beat) {
	beats = beats[ts[0].beat:]
	for i, m := range p.morae {
		beats[i].Mora = m
	}
	for i := range ts {
		t := &ts[i]
		before := t.beat - ts[0].beat
		if t.starts = i == 0 || p.parts>>before&1 != 0 && t.border != speech.BorderJoin; t.starts {
			t.border = max(t.border, speech.BorderStart)
		} else {
			t.border, t.bound = speech.BorderJoin, true
		}
		t.ruled, t.barred = true, ^ending.Places(1)
		for k := t.morae; k > 0; k-- {
			if p.nuclei>>(before+k)&1 != 0 {
				t.fall, t.barred = k, ^ending.Places(1<<k)
			}
		}
	}
}
