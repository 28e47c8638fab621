package source

import "github.com/jpserve/jpserve/internal/speech"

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
	{Given, speech.Noun, 4000},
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
