// Package source reads the lexicon as package data embeds it: the imported
// entries, the corrections beside them, and the learned changes to their costs.
package source

import (
	"errors"
	"fmt"
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Provider says who supplied an entry.
type Provider uint8

// The providers.
const (
	ByNAIST Provider = iota
	ByUniDic
	ByProject    // words.tsv
	ByKanjiTable // a kanji as a piece of a compound
	BySudachi
)

// The values of an [Opinion]'s fields that are not measurements.
const (
	Silent   = -1 // UniDic does not have the surface
	Disputed = -2 // UniDic has the surface, but not with this reading
)

// Opinion is what UniDic thinks of an entry, in steps of 500 of its costs.
type Opinion struct {
	Rarity   int8 // the cost of the word, from that of a very common one
	GroupGap int8 // how far the reading is behind the surface's best in the same Group
	AnyGap   int8 // the same over all groups
}

// Topic is a class of words that are alike in meaning, or zero for none.
type Topic uint16

// There are so many broad topics, each of so many narrow ones.
const (
	BroadTopics  = 128
	NarrowTopics = 12
)

// Broad returns the number of the broad topic that t is in, or zero.
func (t Topic) Broad() uint16 { return uint16(t / NarrowTopics) }

// MaxCompound is the most characters of an entry that has Cuts.
const MaxCompound = 16

// Entry is one reading of one surface in one class.
type Entry struct {
	Surface         string
	Spelled, Spoken string // katakana
	Class           uint16
	Cost            int16 // lower is likelier
	Accent, Accent2 uint8 // as in speech.Word
	Chain           speech.Chain
	Stratum         speech.Stratum
	Provider        Provider
	Opinion         Opinion
	Topic           Topic
	// Rank is the number of bits in the place of the surface among words by frequency, or zero if it has none.
	Rank uint8
	// Cuts has bit n set if the entry is a compound that is spoken as its parts, one of which
	// ends after n+1 characters. It is listed for its reading, and they give it its accent.
	Cuts uint16
	// These are worked out on loading.
	Common   bool
	Namesake bool // it is a name, and a common noun with its surface is likelier
}

// Frequent reports whether the surface of e is among the 65,000 commonest words.
func (e *Entry) Frequent() bool { return 0 < e.Rank && e.Rank <= 16 }

// AppendRow adds e to dst as a line of the imported lexicon. A reading that the
// field before it implies is left empty.
func (e *Entry) AppendRow(dst []byte) []byte {
	spelled, spoken := e.Spelled, e.Spoken
	if spoken == spelled {
		spoken = ""
	}
	if spelled == strings.Map(mora.Katakana, e.Surface) {
		spelled = ""
	}
	return fmt.Appendf(dst, "%s\t%s\t%s\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%d\n",
		e.Surface, spelled, spoken, e.Class, e.Cost, e.Accent, e.Accent2, e.Chain,
		e.Stratum, e.Provider, e.Opinion.Rarity, e.Opinion.GroupGap, e.Opinion.AnyGap, e.Cuts, e.Topic, e.Rank)
}

var errRow = errors.New("want 3 fields of text and 13 numbers")

// parseRow is the inverse of AppendRow.
func parseRow(row string) (Entry, error) {
	var f [3]string
	var n [13]int
	for i := range f {
		f[i], row, _ = strings.Cut(row, "\t")
	}
	// There are fifteen million of these numbers, on which strconv would spend a tenth of a first start.
	field, sign, digits := 0, 1, 0
	for i := range len(row) {
		switch c := row[i]; {
		case cjk.IsDigit(c):
			n[field], digits = n[field]*10+sign*int(c-'0'), digits+1
		case c == '-' && digits == 0:
			sign = -1
		case c == '\t' && digits > 0 && field < len(n)-1:
			field, sign, digits = field+1, 1, 0
		default:
			return Entry{}, errRow
		}
	}
	if field < len(n)-1 || digits == 0 {
		return Entry{}, errRow
	}
	e := Entry{
		Surface: f[0], Spelled: f[1], Spoken: f[2],
		Class: uint16(n[0]), Cost: int16(n[1]), Accent: uint8(n[2]), Accent2: uint8(n[3]), Chain: speech.Chain(n[4]),
		Stratum: speech.Stratum(n[5]), Provider: Provider(n[6]), Opinion: Opinion{int8(n[7]), int8(n[8]), int8(n[9])},
		Cuts: uint16(n[10]), Topic: Topic(n[11]), Rank: uint8(n[12]),
	}
	if e.Spelled == "" {
		e.Spelled = strings.Map(mora.Katakana, e.Surface)
	}
	if e.Spoken == "" {
		e.Spoken = e.Spelled
	}
	return e, nil
}

// Stem returns the surface and the spelled reading of e without the kana that end
// both, which the forms of one verb share.
func (e *Entry) Stem() (surface, reading string) {
	const size = len("あ")
	surface, reading = e.Surface, e.Spelled
	for len(surface) > size && len(reading) > size {
		s, r := surface[len(surface)-size:], reading[len(reading)-size:]
		if s[0] != 0xE3 || cjk.At(s, 0)+'ァ'-'ぁ' != cjk.At(r, 0) {
			break
		}
		surface, reading = surface[:len(surface)-size], reading[:len(reading)-size]
	}
	return surface, reading
}

// Lemma is what the forms of a word share.
type Lemma struct {
	surface, reading string
	conjugation      speech.Conjugation
}

// Lemma returns that of e.
func (cs Classes) Lemma(e *Entry) Lemma {
	if c := cs[e.Class]; c.Form != 0 {
		surface, reading := e.Stem()
		return Lemma{surface, reading, c.Conjugation}
	}
	return Lemma{e.Surface, e.Spelled, 0}
}

func (e *Entry) stemKey() (stem [2]string) {
	stem[0], stem[1] = e.Stem()
	return stem
}

// Inflect returns the forms of lemma, a word in its dictionary form, in every
// regular class of pos and conjugation.
func (cs Classes) Inflect(lemma Entry, pos speech.POS, conjugation speech.Conjugation) (forms []Entry) {
	stem := func(s string) string { return s[:max(len(s)-len("る"), 0)] }
	for i, c := range cs {
		if !c.Regular || c.POS != pos || c.Conjugation != conjugation {
			continue
		}
		e, ending := lemma, strings.Map(mora.Katakana, c.Ending)
		e.Class = uint16(i)
		e.Surface, e.Spelled, e.Spoken = stem(e.Surface)+c.Ending, stem(e.Spelled)+ending, stem(e.Spoken)+ending
		forms = append(forms, e)
	}
	return forms
}
