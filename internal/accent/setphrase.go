package accent

import (
	"math/bits"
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
	// openings has a bit for the first morae of each row that is not short, which spares most words the search.
	openings [512]uint64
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
		if len(p.morae) >= mediumPhrase {
			at := opening(p.morae)
			s.openings[at/64] |= 1 << (at % 64)
		}
		s.nodes[node].row, s.rows = uint16(len(s.rows)), append(s.rows, p)
	}
}

// opening returns the bit of setPhrases.openings for the start of ms. The vowels are
// alike there, since a long one may have been read as it is spelled.
func opening(ms []mora.Mora) uint32 {
	vowels := uint32(mora.O.Mora())
	code := uint32(ms[0]) | max(uint32(ms[1]), vowels)<<8 | max(uint32(ms[2]), vowels)<<16 | max(uint32(ms[3]), vowels)<<24
	return code * 0x9E3779B1 >> 17
}

// mayOpen reports whether ms may start with a row that is not short.
func (s *setPhrases) mayOpen(ms []mora.Mora) bool {
	if len(ms) < mediumPhrase {
		return false
	}
	at := opening(ms)
	return s.openings[at/64]>>(at%64)&1 != 0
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

// walk returns the node that morae lead to from node, or 0. A long vowel may be written as ー or as it is spelled.
func (s *setPhrases) walk(node uint16, morae []mora.Mora) uint16 {
	for _, m := range morae {
		last := s.nodes[node].mora
		if m == mora.Long {
			m = last.Held()
		}
		next := s.step(node, m)
		if next == 0 && node != 0 && mora.Lengthens(last, m) {
			next = s.step(node, last.Held())
		}
		if node = next; node == 0 {
			break
		}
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
func (c *clause) findSetPhrases(u *speech.Utterance) {
	ts, opens := c.tokens, true
	for i := 0; i < len(ts); i++ {
		t := &ts[i]
		if !t.starts && (!opens || t.clitic) {
			continue
		}
		short := (opens || t.parted || t.pos == speech.Interjection) && closesSoon(ts[i:])
		if !short && !c.g.setPhrases.mayOpen(c.morae[t.start:]) {
			opens = false
			continue
		}
		p, n := c.setPhraseAt(u, ts[i:], short)
		if opens = n > 0; opens {
			p.apply(ts[i:i+n], u.SpokenMorae[c.offset+t.start:])
			if i += n - 1; !closes(ts[i+1:]) && ts[i+1].border == speech.BorderAuto && !ts[i+1].clitic {
				ts[i+1].border, ts[i+1].starts = speech.BorderStart, true
			}
		}
	}
}

// setPhraseAt returns the longest set phrase that ts starts with, and the number of its words.
// short lets the short ones count.
func (c *clause) setPhraseAt(u *speech.Utterance, ts []token, short bool) (found *setPhrase, words int) {
	s, head := &c.g.setPhrases, &ts[0]
	if head.pinned || head.border == speech.BorderJoin {
		return nil, 0
	}
	for n, node := 1, s.walk(0, head.spoken); node != 0; n++ {
		if row := s.nodes[node].row; row != 0 {
			p, interjection := &s.rows[row], head.pos == speech.Interjection
			if len(p.morae) >= longPhrase && (interjection && n == 1 || closes(ts[n:])) ||
				(len(p.morae) >= mediumPhrase || short) && closes(ts[n:]) &&
					p.spells(u.Text[u.Words[head.words.Start].Start:u.Words[ts[n-1].words.Start].End]) {
				found, words = p, n
			}
		}
		if n == len(ts) || ts[n].pinned || ts[n].parted || ts[n].border > speech.BorderJoin {
			break
		}
		node = s.walk(node, ts[n].spoken)
	}
	return found, words
}

// closes reports whether ts, as far as a space or a mark, only close a remark.
func closes(ts []token) bool {
	for i := 0; i < len(ts) && !ts[i].parted; i++ {
		if !ts[i].closing && !ts[i].long() {
			return false
		}
	}
	return true
}

// closesSoon reports whether the remark that ts starts with ends within the length of a short phrase.
func closesSoon(ts []token) bool {
	n := 0
	for n < len(ts) && ts[n].start+ts[n].morae-ts[0].start < mediumPhrase && (n == 0 || !ts[n].parted) {
		n++
	}
	return closes(ts[n:])
}

// spells reports whether text, which sounds like p, has no kanji that p does not: 灰 is not はい.
func (p *setPhrase) spells(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return (kanji.Is(r) || r < 'ぁ') && !strings.ContainsRune(p.text, r)
	})
}

// apply sets the long vowels, the borders and the nuclei of ts. A word has one nucleus at most,
// so where the lexicon has two phrases as one word, the first nucleus stands.
func (p *setPhrase) apply(ts []token, morae []speech.SpokenMora) {
	for i, m := range p.morae {
		morae[i].Mora = m
	}
	for i := range ts {
		t := &ts[i]
		before := t.start - ts[0].start
		t.starts = i == 0 || p.parts>>before&1 != 0 && t.border != speech.BorderJoin
		t.border, t.bound = max(t.border, speech.BorderStart), !t.starts
		fall := int32(bits.TrailingZeros64(uint64(p.nuclei>>before) &^ 1))
		if fall > t.morae {
			fall = 0
		}
		t.rule(fall, 1<<fall)
	}
}
