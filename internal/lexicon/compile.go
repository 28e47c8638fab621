package lexicon

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/ikawaha/kagome-dict/dict"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

const (
	// oldFormCost keeps the reading of 國府 behind that of 国府, whose key it shares.
	oldFormCost = 1500
	// The costs up to which a word, or a name, can be found by its reading.
	commonCost, commonNameCost = 8000, 6500
)

// word is an entry on its way into an index.
type word struct {
	*source.Entry
	runes      []rune
	key        string
	cost       int
	modernised bool // its surface has an old form of a kanji
}

type compiler struct {
	*Lexicon
	src     *source.Source
	stored  map[[2]string]uint32 // places in Morae, by spoken and spelled reading
	sources []*source.Entry
	classes []int16 // the number of each of the source's classes
}

// Compile builds the lexicon of src. It also returns the source of each entry.
func Compile(src *source.Source) (*Lexicon, []*source.Entry, error) {
	c := &compiler{
		Lexicon: &Lexicon{Records: make([]Record, 1), Morphs: make(dict.Morphs, 1)},
		src:     src, stored: make(map[[2]string]uint32, len(src.Entries)/2), sources: make([]*source.Entry, 1),
	}
	c.classes = c.orderClasses(src)
	c.Usual = c.usualConnections(classFrequencies(src.Usage, c.classes))
	words := make([]word, 0, len(src.Entries))
	for i := range src.Entries {
		e := &src.Entries[i]
		if runes, modernised, ok := spelling(e.Surface); ok {
			words = append(words, word{Entry: e, runes: runes, cost: int(e.Cost), modernised: modernised})
		}
	}
	demoteOldForms(words)
	alphabet := c.assignCodes(words)
	c.scoreChars(words, alphabet)
	words = append(words, fallbacks(words, alphabet)...)
	var errs [2]error
	c.indexes[0], errs[0] = c.index(words, src.Usage)
	c.indexes[1], errs[1] = c.index(c.byReading(words), "") // text in kana is unlike the text that was counted
	c.finishCodes()
	return c.Lexicon, c.sources, cmp.Or(errs[0], errs[1], c.openIndexes())
}

// demoteOldForms puts each word that has an old form behind those that are spelled as its key is.
func demoteOldForms(words []word) {
	modern := map[string][]*word{}
	for _, w := range words {
		if w.modernised {
			modern[string(w.runes)] = nil
		}
	}
	for i := range words {
		if list, ok := modern[words[i].Surface]; ok && !words[i].modernised {
			modern[words[i].Surface] = append(list, &words[i])
		}
	}
	for i := range words {
		w := &words[i]
		if !w.modernised {
			continue
		}
		rivals := modern[string(w.runes)]
		if alike := slices.DeleteFunc(slices.Clone(rivals), func(o *word) bool { return o.Class != w.Class }); len(alike) > 0 {
			rivals = alike
		}
		if len(rivals) > 0 {
			w.cost = max(w.cost, slices.MinFunc(rivals, func(a, b *word) int { return a.cost - b.cost }).cost)
		}
		w.cost += oldFormCost
	}
}

// fallbacks returns a stand-in's entry for each character that is no word by
// itself, so that any text has a path.
func fallbacks(words []word, alphabet []rune) (added []word) {
	alone := map[rune]word{}
	for _, w := range words {
		if len(w.runes) == 1 {
			alone[w.runes[0]] = w
		}
	}
	for _, r := range alphabet {
		if _, ok := alone[r]; ok {
			continue
		}
		standIn := source.Stranger
		if cjk.IsLetter(r) {
			standIn = source.Latin
		} else if r == '・' {
			standIn = source.Symbol
		}
		w := alone[rune(standIn)]
		w.runes = []rune{r}
		added = append(added, w)
	}
	return added
}

// byReading returns the words in hiragana, the common words with their spelling
// in hiragana for a surface, and the stand-ins.
func (c *compiler) byReading(words []word) (common []word) {
	for _, w := range words {
		pos, limit := c.src.Classes[w.Class].POS, commonCost
		if pos.IsProper() {
			limit = commonNameCost
		}
		switch {
		case w.Spelled == "", len(w.runes) == 1 && w.runes[0] <= 'ゖ', !pos.IsNoun() && strings.Map(mora.Katakana, w.Surface) == w.Spelled:
		case w.cost <= limit && w.Common, pos.IsSuffix() && w.Opinion.GroupGap == 0 && w.Opinion.Rarity < 8:
			if w.runes = []rune(strings.Map(mora.Hiragana, w.Spelled)); len(w.runes) > MaxWord {
				continue
			}
		default:
			continue
		}
		common = append(common, w)
	}
	return common
}

// index adds words to the lexicon's entries and returns the image of their index.
func (c *compiler) index(words []word, usage weights.Table) ([]byte, error) {
	for i := range words {
		words[i].key = c.encode(words[i].runes)
	}
	order := make([]*word, len(words))
	for i := range words {
		order[i] = &words[i]
	}
	slices.SortFunc(order, func(a, b *word) int {
		if n := strings.Compare(a.key, b.key); n != 0 {
			return n
		}
		return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.Class, b.Class),
			strings.Compare(a.Spelled, b.Spelled), strings.Compare(a.Surface, b.Surface), cmp.Compare(a.Accent, b.Accent),
			// Of トーショー and トウショウ, the first was written down as it is said.
			asSpelled(a.Entry)-asSpelled(b.Entry), strings.Compare(a.Spoken, b.Spoken),
			cmp.Compare(a.Chain, b.Chain), cmp.Compare(a.Accent2, b.Accent2))
	})
	var keys []prefix.Entry
	var groups [][]*word
	for len(order) > 0 {
		n := 1
		for n < len(order) && order[n].key == order[0].key {
			n++
		}
		common := slices.ContainsFunc(order[:n], func(w *word) bool { return w.Common })
		keys = append(keys, prefix.Entry{Key: order[0].key, Tier: Tier(usage.Get(visitsFeature(order[0].runes)), common)})
		groups, order = append(groups, order[:n]), order[n:]
	}
	for t := range uint8(prefix.Tiers) {
		for i := range keys {
			if keys[i].Tier != t {
				continue
			}
			if o := c.addSurface(groups[i], usage); o.Entries > 0 {
				keys[i].Value = string(binary.NativeEndian.AppendUint64(make([]byte, 0, 8), o.pack()))
			}
		}
	}
	return prefix.Build(slices.DeleteFunc(keys, func(k prefix.Entry) bool { return k.Value == "" }))
}

func asSpelled(e *source.Entry) int {
	if e.Spoken == e.Spelled {
		return 1
	}
	return 0
}

// addSurface adds the entries of one surface, which are in order of cost, and
// outlines those that the lattice needs: only the cheapest of a class can win,
// and not if it is idle. The rest stay as candidates for the choice of a reading.
func (c *compiler) addSurface(words []*word, usage weights.Table) Outline {
	var buffers [2][16]*word
	lattice, spare := buffers[0][:0], buffers[1][:0]
	var traits Traits
	visits := visitsFeature(words[0].runes)
	for i, w := range words {
		switch earlier := words[:i]; {
		case !slices.ContainsFunc(earlier, func(o *word) bool { return o.Class == w.Class }) && usage.Get(IdleFeature(visits, w.Class)) == 0:
			lattice = append(lattice, w)
		case !slices.ContainsFunc(earlier, func(o *word) bool { return o.Class == w.Class && o.Spelled == w.Spelled }):
			spare = append(spare, w)
		}
		if w.Spelled != words[0].Spelled {
			traits = Ambiguous
		}
	}
	// A character must stay, for every text to have a path, unless it can be in an
	// unknown word; and so must a word in kanji, for a hint to find it.
	if r := words[0].runes; len(lattice) == 0 && (len(r) == 1 && !cjk.IsKatakana(r[0]) || slices.ContainsFunc(r, kanji.Is)) {
		lattice, spare = append(lattice, spare[0]), spare[1:]
	}
	all := append(lattice, spare...)
	all = all[:min(len(all), math.MaxUint8)]
	inLattice := min(len(lattice), len(all))
	for i, w := range all {
		r := c.record(w.Entry)
		r.Traits |= traits
		if traits != 0 && slices.ContainsFunc(all, func(o *word) bool { return kanji.Voices(o.Spelled, w.Spelled) }) {
			r.Traits |= Rendaku
		}
		r.Before, r.Count = uint8(i), uint8(len(all))
		c.Records, c.sources = append(c.Records, r), append(c.sources, w.Entry)
		c.Morphs = append(c.Morphs, dict.Morph{LeftID: c.classes[w.Class], RightID: c.classes[w.Class], Weight: int16(min(w.cost, math.MaxInt16))})
	}
	first := len(c.Morphs) - len(all)
	return outline(first, c.Morphs[first:][:inLattice], c.Usual)
}

func (c *compiler) record(e *source.Entry) Record {
	var a, b [32]mora.Mora
	spoken, _ := mora.Append(a[:0], e.Spoken)
	spelled := b[:0]
	if e.Spelled != e.Spoken {
		spelled, _ = mora.Append(spelled, e.Spelled)
	}
	at, ok := c.stored[[2]string{e.Spoken, e.Spelled}]
	if !ok {
		at = uint32(len(c.Morae))
		c.stored[[2]string{e.Spoken, e.Spelled}] = at
		c.Morae = append(append(c.Morae, spoken...), spelled...)
	}
	stem, reading := e.Stem()
	traits := Traits(e.Stratum)
	if e.Provider == source.ByKanjiTable {
		traits |= Piece
	} else if e.Unlisted() {
		traits |= Unlisted
	}
	return Record{
		morae: at, Stem: speech.Hash(stem)*31 + speech.Hash(reading),
		Topic: e.Topic, Cuts: e.Cuts, SpokenLen: uint8(len(spoken)), SpelledLen: uint8(len(spelled)),
		Accent: e.Accent, Accent2: e.Accent2, Chain: e.Chain, Traits: traits,
	}
}
