package importlexicon

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/cmd/align"
	"github.com/jpserve/jpserve/internal/cmd/sudachi"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// candidate is a word of SudachiDict that the lexicon may need.
type candidate struct {
	source.Entry
	pos speech.POS
	// parts are the words that it is made of, if their readings add up to its own.
	parts   []sudachi.Word
	address bool
}

// candidates returns the words with kanji that do not conjugate, the shortest first.
func candidates(words []sudachi.Word, classes source.Classes) (list []candidate) {
	uses := make([]int, len(words)) // as a part of others, which is all that tells a common name from a rare one
	for _, w := range words {
		for _, n := range slices.Concat(w.Parts, w.Units) {
			uses[n]++
		}
	}
	for n, w := range words {
		pos, cost, ok := naistPOS(w.POS)
		if strings.HasPrefix(w.POS, "名詞,固有名詞,一般") && strings.HasSuffix(w.Surface, "駅") {
			pos = speech.ProperPlace
		}
		if !ok || pos.IsVerb() || pos.IsAdjective() || !isWord(w.Surface) || !isKana(w.Reading) || strings.HasSuffix(w.Reading, "ッ") ||
			utf8.RuneCountInString(w.Surface) > source.MaxCompound {
			continue
		}
		c := candidate{pos: pos, address: pos == speech.ProperPlace && len(w.Units) > 1 && !strings.HasSuffix(w.Surface, "駅")}
		if c.address && (len(w.Units) > 2 || isPrefecture(words[w.Units[0]].Surface)) {
			continue // its city and town are listed without the prefecture too
		}
		var surface, reading string
		for _, part := range w.Parts {
			c.parts, surface, reading = append(c.parts, words[part]), surface+words[part].Surface, reading+words[part].Reading
		}
		if surface != w.Surface || toKatakana(reading) != w.Reading {
			c.parts = nil
		}
		c.Entry = source.Entry{
			Surface: w.Surface, Spelled: w.Reading, Spoken: spoken(w.Surface, w.Reading), Accent: speech.AccentUnknown, Provider: source.BySudachi,
			Cost: cost + 500 - int16(min(250*math.Log(1+float64(uses[n])), 1500)),
		}
		if w.Cost == 0 { // Sudachi has it only as a part
			c.Cost += 1000
		}
		c.Class, _ = classes.Of(pos)
		list = append(list, c)
	}
	slices.SortStableFunc(list, func(a, b candidate) int {
		return cmp.Or(len(a.Surface)-len(b.Surface), strings.Compare(a.Surface, b.Surface), cmp.Compare(a.Cost, b.Cost))
	})
	return list
}

func isPrefecture(unit string) bool {
	return unit == "北海道" || strings.HasPrefix(unit, "東京都") || strings.ContainsAny(unit, "県府") && !strings.HasPrefix(unit, "府") && utf8.RuneCountInString(unit) > 2 && !strings.HasSuffix(unit, "府市")
}

func isWord(surface string) bool {
	return strings.ContainsFunc(surface, kanji.Is) && !strings.ContainsFunc(surface, func(r rune) bool { return !isJapanese(r) })
}

// isForeign reports whether a name is read as in Korean or Chinese, as 国会議事堂 is for a station in Seoul.
func isForeign(c candidate) bool {
	pieces := align.Word(c.Surface, c.Spelled)
	return !c.pos.IsPerson() && !c.address && align.Strangers(pieces) > 1 && slices.ContainsFunc(pieces, func(p align.Piece) bool {
		return kanji.Is(p.Char) && strings.ContainsAny(p.Kana, "ァィゥェォー")
	})
}

// isSlip reports whether a common compound reads one kanji as no other word does, which is
// mostly a mistake: 北北東 as ホクホクセイ.
func isSlip(c candidate) bool {
	return !c.pos.IsProper() && utf8.RuneCountInString(c.Surface) > 2 && align.Strangers(align.Word(c.Surface, c.Spelled)) == 1
}

func spoken(surface, spelled string) string {
	pieces := align.Word(surface, spelled)
	if pieces == nil {
		pieces = []align.Piece{{Char: '々', Kana: spelled}}
	}
	return align.Spoken(pieces)
}

// The most readings that a name is given in one class, and what each further one costs.
const maxNameReadings, furtherCost = 4, 2000

// supplement adds to s those of SudachiDict's words that change a reading.
func (s *inventory) supplement(words []sudachi.Word) {
	list, plain := candidates(words, s.classes), map[string]bool{}
	for _, c := range list {
		known, rivals, others := false, 0, false
		for _, e := range s.bySurface[c.Surface] {
			pos := s.classes[e.Class].POS
			alike := pos == c.pos || source.GroupOf(pos) == source.GroupOf(c.pos) && !c.pos.IsPerson()
			// SudachiDict lists the forms that rendaku gives as nouns of their own.
			known = known || alike && sameReading(e, c.Spelled, c.Spoken) || !c.pos.IsProper() && !pos.IsProper() && kanji.Voices(e.Spelled, c.Spelled)
			if alike {
				rivals, others = rivals+1, others || e.Provider != source.BySudachi
			} else if !pos.IsProper() {
				others = true
			}
		}
		if known || c.pos.IsProper() && (plain[c.Surface] || s.isQuantity(c.Surface) || isForeign(c)) || isSlip(c) || rivals >= maxNameReadings {
			continue
		}
		if (c.parts != nil || c.address) && s.readsAnyway(c) {
			plain[c.Surface] = !c.pos.IsProper() // and a name is not to take its place
			continue
		}
		if others {
			c.Cost += furtherCost
		}
		s.addAffix(c)
		c.Cuts = s.cuts(c)
		s.add(c.Entry)
	}
	s.addPlaceSuffixes(list)
}
