package importlexicon

import (
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/cmd/align"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// inventory is the lexicon so far, which says what a further word would add to it.
type inventory struct {
	classes   source.Classes
	bySurface map[string][]*source.Entry
	added     []source.Entry
}

func newInventory(entries []source.Entry, classes source.Classes) *inventory {
	s := &inventory{classes: classes, bySurface: map[string][]*source.Entry{}}
	for i := range entries {
		s.bySurface[entries[i].Surface] = append(s.bySurface[entries[i].Surface], &entries[i])
	}
	return s
}

func (s *inventory) add(e source.Entry) {
	s.added, s.bySurface[e.Surface] = append(s.added, e), append(s.bySurface[e.Surface], &e)
}

func toKatakana(s string) string { return strings.Map(mora.Katakana, s) }

func sameReading(e *source.Entry, spelled, spoken string) bool {
	return toZu.Replace(e.Spelled) == toZu.Replace(spelled) || e.Spoken == spoken
}

// sure returns the reading of a surface, if no rival comes near it. Names are rivals only inside a name.
func (s *inventory) sure(surface string, inName bool, lead int16) (reading string, ok bool) {
	var best, second *source.Entry
	for _, e := range s.bySurface[surface] {
		if class := s.classes[e.Class]; class.POS.IsProper() && !inName && slices.ContainsFunc(s.bySurface[surface], s.isCommonWord) {
			continue
		}
		if best == nil || e.Cost < best.Cost {
			best, e = e, best
		}
		if e != nil && e.Spelled != best.Spelled && (second == nil || e.Cost < second.Cost) {
			second = e
		}
	}
	if best == nil {
		return toKatakana(surface), isKana(surface)
	}
	return best.Spelled, second == nil || second.Spelled == best.Spelled || utf8.RuneCountInString(surface) > 1 && second.Cost-best.Cost >= lead
}

func (s *inventory) isCommonWord(e *source.Entry) bool { return !s.classes[e.Class].POS.IsProper() }

// readsAnyway reports whether the longest words that c starts with, one after another,
// give its reading and leave no doubt of it. Training cannot then change it.
func (s *inventory) readsAnyway(c candidate) bool {
	lead := int16(3000)
	if c.address {
		lead = 1
	}
	var reading string
	for rest := []rune(c.Surface); len(rest) > 0; {
		n := len(rest)
		if reading == "" {
			n--
		}
		for n > 1 && s.bySurface[string(rest[:n])] == nil {
			n--
		}
		if n == 0 || len(s.bySurface[c.Surface]) > 0 {
			return false
		}
		part, ok := s.sure(string(rest[:n]), c.pos.IsProper(), lead)
		if !ok {
			return false
		}
		reading, rest = reading+part, rest[n:]
	}
	return carefully.Replace(toZu.Replace(reading)) == carefully.Replace(toZu.Replace(c.Spelled))
}

// carefully undoes the gemination that is optional between two words: 著作権 as チョサッケン.
var carefully = strings.NewReplacer("ッカ", "クカ", "ッキ", "クキ", "ッケ", "クケ", "ッコ", "クコ")

func (s *inventory) lists(surface, spelled string) bool {
	return slices.ContainsFunc(s.bySurface[surface], func(e *source.Entry) bool { return e.Spelled == spelled })
}

// isQuantity reports whether a surface is a number, alone or with a counter.
func (s *inventory) isQuantity(surface string) bool {
	rest := strings.TrimLeft(surface, "〇一二三四五六七八九十百千万億")
	return rest != surface && (rest == "" || slices.ContainsFunc(s.bySurface[rest], func(e *source.Entry) bool {
		return s.classes[e.Class].POS == speech.SuffixCounter
	}))
}

// addAffix adds the last part of a compound as a suffix, if that is the form that rendaku gives a listed word.
func (s *inventory) addAffix(c candidate) {
	if c.parts == nil || c.pos.IsProper() {
		return
	}
	last := c.parts[len(c.parts)-1]
	plain := slices.IndexFunc(s.bySurface[last.Surface], func(e *source.Entry) bool { return kanji.Voices(e.Spelled, last.Reading) })
	if plain >= 0 && isWord(last.Surface) && !s.lists(last.Surface, last.Reading) {
		s.addSuffix(last.Surface, last.Reading, speech.Suffix, 12000)
	}
}

func (s *inventory) addSuffix(surface, spelled string, pos speech.POS, cost int16) {
	class, _ := s.classes.Of(pos)
	s.add(source.Entry{
		Surface: surface, Spelled: spelled, Spoken: spoken(surface, spelled), Class: class, Cost: cost,
		Accent: speech.AccentUnknown, Chain: speech.ChainBefore, Provider: source.BySudachi,
	})
}

// addPlaceSuffixes adds the kanji that often end a place's name after a shorter name, with their readings there: 橋 as バシ.
func (s *inventory) addPlaceSuffixes(list []candidate) {
	const enough = 12
	counts := map[[2]string]int{}
	for _, c := range list {
		pieces := []align.Piece(nil)
		if c.pos == speech.ProperPlace && !c.address && utf8.RuneCountInString(c.Surface) > 2 {
			pieces = align.Word(c.Surface, c.Spelled)
		}
		if len(pieces) == 0 || !kanji.Is(pieces[len(pieces)-1].Char) {
			continue
		}
		last := pieces[len(pieces)-1]
		if s.lists(strings.TrimSuffix(c.Surface, string(last.Char)), strings.TrimSuffix(c.Spelled, last.Kana)) {
			counts[[2]string{string(last.Char), last.Kana}]++
		}
	}
	for _, key := range slices.SortedFunc(maps.Keys(counts), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		listed := slices.ContainsFunc(s.bySurface[key[0]], func(e *source.Entry) bool {
			return e.Spelled == key[1] && s.classes[e.Class].POS == speech.SuffixPlace
		})
		if n := counts[key]; n >= enough && !listed {
			s.addSuffix(key[0], key[1], speech.SuffixPlace, 12500-int16(600*math.Log(float64(n)/enough)))
		}
	}
}

// cuts returns Entry.Cuts for c: the fewest listed words that its parts can be joined into.
// A number stays inside its compound, where the reader of numbers leaves it alone.
func (s *inventory) cuts(c candidate) uint16 {
	type way struct {
		words int
		cuts  uint16
	}
	ways := make([]way, len(c.parts)+1) // to the start of each part; no words means no way
	for end := 1; end <= len(c.parts); end++ {
		var surface, reading string
		for start := end - 1; start >= 0; start-- {
			surface, reading = c.parts[start].Surface+surface, toKatakana(c.parts[start].Reading)+reading
			if start > 0 && ways[start].words == 0 || surface == c.Surface || !s.listsAsPart(surface, reading) {
				continue
			}
			if w := ways[start]; ways[end].words == 0 || w.words < ways[end].words {
				before := 0
				for _, p := range c.parts[:start] {
					before += utf8.RuneCountInString(p.Surface)
				}
				ways[end] = way{w.words + 1, w.cuts | 1<<before>>1}
			}
		}
	}
	return ways[len(c.parts)].cuts
}

func (s *inventory) listsAsPart(surface, spelled string) bool {
	return slices.ContainsFunc(s.bySurface[surface], func(e *source.Entry) bool {
		pos := s.classes[e.Class].POS
		return e.Spelled == spelled && (pos.IsNoun() && pos != speech.Numeral || pos.IsPrefix() || pos.IsParticle())
	})
}
