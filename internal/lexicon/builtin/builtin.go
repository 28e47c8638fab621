// Package builtin makes the built-in japanese.trie from the lexicon.
package builtin

import (
	"cmp"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/arena"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/conjugation"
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

// eachForm calls yield for each entry of src that is a key of the built-in trie, with no ending,
// and then with the endings of its common inflected forms.
func eachForm(src *source.Source, yield func(e *source.Entry, surface, ending string)) {
	endings := make([][]string, len(src.Classes))
	for i, c := range src.Classes {
		if c.POS == speech.Verb || c.POS == speech.Adjective {
			endings[i] = conjugation.CommonSuffixes(c.Conjugation, c.Form)
		}
	}
	var listed, surface string // of the last entry, as it is and in normal form
	for i := range src.Entries {
		e := &src.Entries[i]
		if e.Spoken == "" || isScrap(e, &src.Classes[e.Class]) {
			continue
		}
		if e.Surface != listed {
			listed, surface = e.Surface, normalize.String(e.Surface)
		}
		yield(e, surface, "")
		if e.Common || strings.HasSuffix(surface, "っ") { // which needs the consonant after it
			for _, ending := range endings[e.Class] {
				if !e.Common && len(ending) > len("た") {
					break
				}
				yield(e, surface, ending)
			}
		}
	}
}

// countKeys returns the number of entries, in a fraction of the time that making them takes.
func countKeys(src *source.Source) (n int) {
	hashes, seed := make([]uint64, 0, len(src.Entries)*3/2), maphash.MakeSeed()
	var key []byte
	add := func(_ *source.Entry, surface, ending string) {
		key = append(append(key[:0], surface...), ending...)
		hashes = append(hashes, maphash.Bytes(seed, key)|1<<63)
	}
	for _, r := range appendCharacters(nil) {
		add(nil, r.key, "")
	}
	eachForm(src, add)
	seen := make([]uint64, 1<<bits.Len(uint(len(hashes)*9/8))) // a map would take five times as long
	for _, hash := range hashes {
		at := int(hash) & (len(seen) - 1)
		for seen[at] != 0 && seen[at] != hash {
			at = (at + 1) & (len(seen) - 1)
		}
		if seen[at] == 0 {
			seen[at], n = hash, n+1
		}
	}
	return n
}

// entries returns those of the built-in trie, sorted: each surface with its likeliest
// reading in IPA, the common inflected forms, and a reading for every kana and kanji.
func entries(src *source.Source) []prefix.Entry {
	usual := usualCosts(src)
	readings := make([]reading, 0, len(src.Entries)*3/2)
	var bare reading
	eachForm(src, func(e *source.Entry, surface, ending string) {
		if ending == "" {
			bare = reading{surface, e.Spoken, int32(int(e.Cost) + usual[e.Class]), lexicon.Tier(src.Usage.Get(lexicon.VisitsFeature(surface)), e.Common)}
			readings = append(readings, bare)
			return
		}
		spoken := strings.Map(mora.Katakana, ending)
		if ending == "う" {
			spoken = "ー"
		}
		readings = append(readings, reading{surface + ending, e.Spoken + spoken, bare.cost, min(bare.tier+uint8(len(ending)/len("ます")), prefix.Tiers-1)})
	})
	readings = appendCharacters(readings)
	slices.SortFunc(readings, func(a, b reading) int {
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
	return list
}

// isScrap reports whether e would do more harm than good where the longest key
// always wins: a name or a rare word in hiragana swallows the particle before a
// word (はこ, がい).
func isScrap(e *source.Entry, class *source.Class) bool {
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
	listed := map[rune]bool{}
	for _, f := range table.Rows(data.KanjiReadings) {
		listed[[]rune(f[0])[0]] = true
	}
	for r := rune(0x3400); r < 0x32400; r++ {
		if !listed[r] && !listed[kanji.Modern(r)] {
			continue
		}
		if ms := kanji.Reading(r, true); len(ms) > 0 {
			readings = append(readings, reading{string(r), mora.Kana(mora.AppendSpoken(nil, ms)), lastResort, prefix.Tiers - 1})
		}
	}
	return readings
}
