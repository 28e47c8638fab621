package lexicon

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Two or three kanji that are no word of the lexicon may be an unlisted name or compound.
// Such a candidate has a stand-in's entry for its kind and length, and costs
// further by how seldom the listed words of that kind have its characters in those places.

// ExtraUnit is the unit of Outline.Extra.
const ExtraUnit = 100

const (
	charNat     = 850 // the cost of a character that is e times as rare
	impossible  = math.MaxUint8
	firstScored = 0x3000 // the lowest code that Lexicon.Chars has
)

// The places of a character in a word.
const (
	atStart = iota
	inMiddle
	atEnd
	charPlaces
)

// CharCosts holds what a character costs in each place of a word of each kind, in ExtraUnit.
type CharCosts [charPlaces][guess.Kinds]uint8

// scoreChars sets l.Chars from the listed words.
func (c *compiler) scoreChars(words []word, alphabet []rune) {
	const smoothing, discount = 0.3, 0.7 // so that a character of one word alone is hardly likelier than one of none
	counts := make([][charPlaces][guess.Kinds]float64, firstNumberedCode-firstScored+len(alphabet))
	var totals [charPlaces][guess.Kinds]float64
	for _, w := range words {
		kind, ok := c.src.GuessKind(w.Entry)
		if !ok || utf8.RuneCountInString(w.text) > 3 {
			continue
		}
		for i, r := range w.text {
			place := inMiddle
			if i == 0 {
				place = atStart
			} else if i+utf8.RuneLen(r) == len(w.text) {
				place = atEnd
			}
			counts[c.Codes[r]-firstScored][place][kind]++
			totals[place][kind]++
		}
	}
	c.Chars = make([]CharCosts, len(counts))
	for i := range c.Chars {
		for place := range charPlaces {
			for kind := range guess.Kinds {
				count := counts[i][place][kind]
				chance := (max(count-discount, 0) + smoothing) / (totals[place][kind] + 1)
				c.Chars[i][place][kind] = uint8(min(max(-charNat*math.Log(chance)/ExtraUnit, 0), impossible))
				if i < firstNumberedCode-firstScored && (place != inMiddle || count < 30 || kind == guess.Common || firstScored+i == 'の') {
					c.Chars[i][place][kind] = impossible // kana but for the ノ and ヶ of names: 本の山 is no place
				}
			}
		}
	}
	for _, r := range alphabet { // a name is not to be made of a number, but for 健二郎 and 伸三
		if costs := &c.Chars[c.Codes[r]-firstScored]; r == '々' {
			costs[atStart], costs[atEnd] = never, never // at the end, the reader of repeats sees to it
		} else if c.Codes[r] >= firstNumberedCode && len(kanji.Reading(r, true)) == 0 {
			*costs = CharCosts{never, never, never}
		} else if strings.ContainsRune(source.Numerals, r) {
			middle, end := costs[inMiddle][guess.GivenName], costs[atEnd][guess.GivenName]
			*costs = CharCosts{never, never, never}
			costs[inMiddle][guess.GivenName], costs[atEnd][guess.GivenName] = middle, end
		}
	}
}

var never = [guess.Kinds]uint8{impossible, impossible, impossible, impossible}

// unlisted holds the stand-ins' entries, by the length less two and the kind.
type unlisted [2][guess.Kinds]Outline

func (l *Lexicon) unlistedEntries() (u unlisted) {
	for n, standIn := range [...]source.StandIn{source.TwoKanji, source.ThreeKanji} {
		o := l.lookUp(uint16(l.StandIn(standIn)))
		for entry := o.Entry; entry < o.Entry+int32(o.Entries); entry++ {
			r := &l.Records[entry]
			u[n][guess.KindOf(l.Grammar[r.Class].POS)] = Outline{Entry: entry, Entries: 1, Estimate: r.Cost + l.Usual[r.Class]}
		}
	}
	return u
}

// appendUnlisted adds the words that the n codes from start may be, if their estimates are at most limit.
// The first and the last are kanji.
func (f *Finder) appendUnlisted(dst []Candidate, codes []uint16, start, n int, limit int32) []Candidate {
	if codes[start+1] < firstScored {
		return dst
	}
	chars := f.lex.Chars
	first, middle, last := &chars[codes[start]-firstScored], &chars[codes[start+1]-firstScored], &chars[codes[start+n-1]-firstScored]
	if last[atStart] == never && last[atEnd][guess.Common] == impossible && codes[start+n] >= firstNumberedCode {
		return dst // a numeral before more kanji belongs to them
	}
	for kind, o := range f.unlisted[n-2] {
		extra := int32(first[atStart][kind]) + int32(last[atEnd][kind])
		if n > 2 {
			extra += int32(middle[inMiddle][kind])
		}
		if estimate := int32(o.Estimate) + extra*ExtraUnit; o.Entry != 0 && extra < impossible && estimate <= limit {
			o.Extra = uint8(extra)
			dst = append(dst, Candidate{o, uint16(start), uint16(start + n)})
		}
	}
	return dst
}
