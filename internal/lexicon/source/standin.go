package source

import (
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// StandIn is a private-use character that the segmenter sees in place of text
// which the lexicon cannot list. Its entries have no reading.
type StandIn rune

// The stand-ins.
const (
	Period StandIn = 0xE000 + iota
	Comma
	Open
	Close
	Symbol
	Space
	Latin    // a run of letters
	Digits   // a run of digits
	Stranger // a kanji or other letter that is in no word
	Katakana // a run of katakana that is no word
	Given    // a word whose reading the user gave
	TwoKanji // that may be a word which the lexicon lacks
	ThreeKanji
	Doubled // two hiragana twice over, which may be a mimetic word
	StandInEnd
)

var standIns = []struct {
	StandIn
	pos  speech.POS
	cost int16
}{
	{Period, speech.SymbolPeriod, 0},
	{Comma, speech.SymbolComma, -2900},
	{Open, speech.SymbolOpen, 0},
	{Close, speech.SymbolClose, 0},
	{Symbol, speech.Symbol, 2000},
	{Space, speech.SymbolSpace, 1000},
	{Latin, speech.Noun, 5000},
	{Digits, speech.Numeral, 3000},
	{Stranger, speech.Noun, 12000},
	{Katakana, speech.Noun, 8400},
	{Doubled, speech.NounAdjectival, 9000},
	{Given, speech.Noun, 4000},
	{TwoKanji, speech.Noun, 1500},
	{TwoKanji, speech.ProperSurname, 5000},
	{TwoKanji, speech.ProperGivenName, 5000},
	{TwoKanji, speech.ProperPlace, 5000},
	{ThreeKanji, speech.ProperSurname, 5000},
	{ThreeKanji, speech.ProperGivenName, 5000},
	{ThreeKanji, speech.ProperPlace, 5000},
}

func (s *Source) addStandIns() {
	for _, in := range standIns {
		class, _ := s.Classes.Of(in.pos)
		s.Entries = append(s.Entries, Entry{
			Surface: string(rune(in.StandIn)), Class: class, Cost: in.cost,
			Accent: speech.AccentUnknown, Accent2: speech.AccentUnknown, Chain: speech.ChainOwn,
			Provider: ByProject, Opinion: Opinion{Silent, Silent, Silent},
		})
	}
}

// Unlisted reports whether e stands in for kanji that are to be read by a guess.
func (e *Entry) Unlisted() bool {
	return e.Surface == string(rune(TwoKanji)) || e.Surface == string(rune(ThreeKanji))
}

// GuessKind returns the kind of e, if it is a noun of the shape that unlisted ones have:
// one word that starts and ends with a kanji.
func (s *Source) GuessKind(e *Entry) (guess.Kind, bool) {
	pos := s.Classes[e.Class].POS
	first, size := utf8.DecodeRuneInString(e.Surface)
	last, _ := utf8.DecodeLastRuneInString(e.Surface[size:])
	kind := guess.KindOf(pos)
	return kind, kanji.Is(first) && kanji.IsLike(last) && e.Cuts == 0 &&
		(kind != guess.Common || pos.IsCommonNoun())
}
