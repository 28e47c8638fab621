// Package builtin makes the built-in japanese.trie from the lexicon.
package builtin

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/arena"
	"github.com/jpserve/jpserve/internal/base/halves"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// lastResort is the cost of a key that only serves where no word does.
const lastResort = math.MaxInt32

// reading is a key with one of its values, in katakana.
type reading struct {
	key, spoken string
	cost        int32
	tier        uint8
}

// entries returns those of the built-in trie, sorted: each surface with its likeliest
// reading in IPA, the common inflected forms, and a reading for every kana and kanji.
func entries(src *source.Source) ([]prefix.Entry, error) {
	endings, err := src.Classes.Endings(data.Inflections)
	if err != nil {
		return nil, fmt.Errorf("inflections.tsv:%w", err)
	}
	usual := usualCosts(src)
	readings := make([]reading, 0, len(src.Entries)*3/2)
	for i := range src.Entries {
		e := &src.Entries[i]
		if e.Spoken == "" || isScrap(e, src.Classes[e.Class]) {
			continue
		}
		key := normalize.String(e.Surface)
		r := reading{key, e.Spoken, int32(int(e.Cost) + usual[e.Class]), lexicon.Tier(src.Usage.Get(lexicon.VisitsFeature(key)), e.Common)}
		readings = append(readings, r)
		if e.Common || strings.HasSuffix(key, "っ") { // which needs the consonant after it
			for _, ending := range endings[e.Class] {
				if !e.Common && len(ending) > len("た") {
					break
				}
				spoken := strings.Map(mora.Katakana, ending)
				if ending == "う" {
					spoken = "ー"
				}
				readings = append(readings, reading{r.key + ending, r.spoken + spoken, r.cost, min(r.tier+uint8(len(ending)/len("ます")), prefix.Tiers-1)})
			}
		}
	}
	readings = appendCharacters(readings)
	halves.SortFunc(readings, func(a, b reading) int {
		if n := strings.Compare(a.key, b.key); n != 0 {
			return n
		}
		if a.cost != b.cost {
			return cmp.Compare(a.cost, b.cost)
		}
		return strings.Compare(a.spoken, b.spoken)
	})
	readings = slices.CompactFunc(readings, func(a, b reading) bool { return a.key == b.key })
	list := make([]prefix.Entry, len(readings))
	var morae []mora.Mora
	var value []byte
	var kept arena.Strings
	for i, r := range readings {
		morae, _ = mora.Append(morae[:0], r.spoken)
		value = ipa.Append(value[:0], morae)
		list[i] = prefix.Entry{Key: r.key, Value: kept.Copy(value), Tier: r.tier, Loose: mora.IsSingle(r.key)}
	}
	return list, nil
}

// isScrap reports whether e would do more harm than good where the longest key
// always wins: a name or a rare word in hiragana swallows the particle before a
// word (はこ, がい).
func isScrap(e *source.Entry, class source.Class) bool {
	if class.POS == speech.Filler {
		return true
	}
	if strings.ContainsFunc(e.Surface, func(r rune) bool { return r < 'ぁ' || r > 'ゖ' }) {
		return false
	}
	function := source.GroupOf(class.POS) == source.GroupFunction
	return class.POS.IsProper() || !function && !e.Common
}

// usualCosts returns what each class typically pays to connect on both sides,
// which makes the costs of different classes comparable.
func usualCosts(src *source.Source) []int {
	var frame []uint16
	for i, c := range src.Classes {
		if c.POS == speech.ParticleCase && c.Word != "" && strings.Contains("がをに", c.Word) ||
			c.POS == speech.ParticleNo || c.POS == speech.SymbolComma || c.POS == speech.SymbolPeriod {
			frame = append(frame, uint16(i))
		}
	}
	noun, _ := src.Classes.Of(speech.Noun)
	usual := make([]int, len(src.Classes))
	for i, c := range src.Classes {
		before, after := math.MaxInt16, math.MaxInt16
		for _, f := range frame {
			before, after = min(before, src.Connection(f, uint16(i))), min(after, src.Connection(uint16(i), f))
		}
		switch {
		case c.POS.IsParticle(), c.POS == speech.Auxiliary:
			before, after = src.Connection(noun, uint16(i)), src.Connection(uint16(i), noun)
		case c.Form != 0: // its ending is not in the frame
			after = src.Connection(noun, frame[0]) + 3000
		}
		usual[i] = before + after
	}
	return usual
}

// appendCharacters adds every mora in both kana, alone and after っ, and every kanji.
func appendCharacters(readings []reading) []reading {
	for m := range mora.Mora(mora.Count()) {
		for _, kana := range []string{m.String(), "ッ" + m.String()} {
			if kana == m.String() || m.Consonant() != "" {
				readings = append(readings, reading{kana, kana, lastResort, 0}, reading{strings.Map(mora.Hiragana, kana), kana, lastResort, 0})
			}
		}
	}
	for r := rune(0x3400); r < 0x32400; r++ {
		if ms := kanji.Reading(r, true); len(ms) > 0 {
			readings = append(readings, reading{string(r), mora.Kana(mora.AppendSpoken(nil, ms)), lastResort, prefix.Tiers - 1})
		}
	}
	return readings
}
