package ipa

import (
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// syllables is a trie over the bytes of each mora's usual spelling. With a whole japanese.trie
// as a layer nearly every word has a value to be parsed, and the parser's maps are too slow for that.
type syllables struct {
	columns [256]uint8         // of each byte; zero for one that no spelling has
	rows    [][maxColumns]edge // the root's first
}

const maxColumns = 64

// edge is zero if no spelling goes on, the number of a row, or endsMora plus the mora that is complete.
type edge uint16

const endsMora edge = 1 << 15

// init enters the spellings after which t has nothing in hand: those that end with a vowel, and ー, ン and ッ.
func (s *syllables) init(t *parser) {
	s.rows = make([][maxColumns]edge, 1, 64)
	columns := uint8(0)
	for m := range mora.Mora(mora.Count()) {
		spelling := m.Spellings().IPA
		var buf [4]mora.Mora
		parsed, ok := t.parse(buf[:0], spelling)
		if !ok || len(parsed) != 1 {
			continue
		}
		row := edge(0)
		for i, b := range []byte(spelling) {
			if s.columns[b] == 0 {
				columns++
				s.columns[b] = columns
			}
			switch next := &s.rows[row][s.columns[b]]; {
			case i == len(spelling)-1:
				*next = endsMora + edge(parsed[0])
			case *next == 0:
				row, *next = edge(len(s.rows)), edge(len(s.rows))
				s.rows = append(s.rows, [maxColumns]edge{})
			default:
				row = *next
			}
		}
	}
}

// append adds the morae that ipa starts with, as far as they have their usual spellings, and returns the rest.
func (s *syllables) append(dst []mora.Mora, ipa string) (out []mora.Mora, rest string) {
	row, done := edge(0), 0
	for i := range len(ipa) {
		if row = s.rows[row][s.columns[ipa[i]]%maxColumns]; row >= endsMora {
			dst, row, done = append(dst, mora.Mora(row-endsMora)), 0, i+1
		} else if row == 0 {
			break
		}
	}
	return dst, ipa[done:]
}
