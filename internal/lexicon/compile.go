package lexicon

import (
	"cmp"
	"hash/maphash"
	"iter"
	"math"
	"math/bits"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"github.com/jpserve/jpserve/internal/base/arena"
	"github.com/jpserve/jpserve/internal/base/sorting"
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
	// A word that is found by its reading costs so much more, and at least so much, which
	// keeps it behind one that is spelled in kana: 言い behind いい.
	respelledCost, leastRespelled = 2000, 9000
	// One that is not among the commonest costs more again if it may swallow a は: 波動 in とかはどう.
	swallowCost, commonRank = 3000, 13
	// The costs up to which a word, or a name, can be found by its reading.
	commonCost, commonNameCost = 8000, 6500
)

// word is an entry on its way into an index.
type word struct {
	*source.Entry
	text string // as spelling returns it
	cost int32
	old  bool // text has a modern kanji where the surface has an old form
}

// char returns the character of a word that has only one, or else zero.
func (w *word) char() rune {
	if r, size := utf8.DecodeRuneInString(w.text); size == len(w.text) {
		return r
	}
	return 0
}

type compiler struct {
	*Lexicon
	src     *source.Source
	stored  []storedReading // a hash table of those in Morae
	seed    maphash.Seed
	sources []*source.Entry // nil if they are not wanted
	classes []int16         // the number of each of the source's classes
}

// Compile builds the lexicon of src. It also returns the source of each entry.
func Compile(src *source.Source) (*Lexicon, []*source.Entry, error) {
	c := &compiler{Lexicon: new(Lexicon), src: src, sources: make([]*source.Entry, 1)}
	err := c.compile()
	return c.Lexicon, c.sources, err
}

// CompileImage returns the [Lexicon.Image] of src. It takes less memory than Compile, as it lets go of src halfway.
func CompileImage(src *source.Source) ([][]byte, error) {
	c := &compiler{Lexicon: new(Lexicon), src: src}
	err := c.compile()
	return c.Image(), err
}

func (c *compiler) compile() error {
	src := c.src
	c.seed = maphash.MakeSeed()
	var work sync.WaitGroup
	work.Go(func() {
		c.classes = c.orderClasses(src)
		c.Usual = c.usualConnections(classFrequencies(src.Usage, c.classes))
	})
	words := make([]word, 0, len(src.Entries)+planeSize)
	var text string
	var modernised, ok bool
	for i := range src.Entries {
		e := &src.Entries[i]
		if i == 0 || e.Surface != src.Entries[i-1].Surface {
			text, modernised, ok = spelling(e.Surface)
		}
		if ok {
			words = append(words, word{Entry: e, text: text, cost: int32(e.Cost), old: modernised})
		}
	}
	alphabet := c.assignCodes(words)
	c.scoreChars(words, alphabet)
	words = append(words, fallbacks(words, alphabet)...)
	sorting.NearlySorted(words, byText)
	for group := range bySurface(words) {
		demoteOldForms(group)
	}
	common := c.byReading(words)
	slices.SortFunc(common, func(a, b word) int { return byText(&a, &b) })
	size := 1 + len(words) + len(common)
	runtime.GC() // here and below, so that the large arrays take the place of what has served
	c.Records = make([]Record, 1, size)
	c.Morae = make([]mora.Mora, 0, 3*size)
	c.stored = make([]storedReading, 1<<bits.Len(uint(size)))
	work.Wait()
	keys := [...][]prefix.Entry{c.addWords(words, false), c.addWords(common, true)}
	c.src, c.stored = nil, nil
	runtime.GC()
	var errs [2]error
	for i := range keys {
		work.Go(func() { c.indexes[i], errs[i] = prefix.Build(keys[i]) })
	}
	work.Wait()
	c.finishCodes()
	return cmp.Or(errs[0], errs[1], c.openIndexes())
}

func byText(a, b *word) int { return strings.Compare(a.text, b.text) }

// demoteOldForms puts each word of a surface that has an old form behind those that are spelled as its key is.
func demoteOldForms(group []word) {
	for i := range group {
		w := &group[i]
		if !w.old {
			continue
		}
		rivals := slices.DeleteFunc(slices.Clone(group), func(o word) bool { return o.old || o.Surface != w.text })
		if alike := slices.DeleteFunc(slices.Clone(rivals), func(o word) bool { return o.Class != w.Class }); len(alike) > 0 {
			rivals = alike
		}
		if len(rivals) > 0 {
			w.cost = max(w.cost, slices.MinFunc(rivals, func(a, b word) int { return int(a.cost - b.cost) }).cost)
		}
		w.cost += oldFormCost
	}
}

// fallbacks returns a stand-in's entry for each character that is no word by
// itself, so that any text has a path.
func fallbacks(words []word, alphabet []rune) (added []word) {
	alone := map[rune]word{}
	for _, w := range words {
		if r := w.char(); r != 0 {
			alone[r] = w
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
		w.text = string(r)
		added = append(added, w)
	}
	return added
}

// byReading returns the words in hiragana, the common words with their spelling
// in hiragana for a surface, and the stand-ins.
func (c *compiler) byReading(words []word) (common []word) {
	for _, w := range words {
		pos, limit := c.src.Classes[w.Class].POS, int32(commonCost)
		if pos.IsProper() {
			limit = commonNameCost
		}
		switch {
		case w.Spelled == "", w.char() != 0 && w.char() <= 'ゖ', w.Surface[0] <= "あ"[0] && (!pos.IsNoun() || cjk.AllHiragana(w.Surface)) && strings.Map(mora.Katakana, w.Surface) == w.Spelled:
		case w.cost <= limit && w.Common, pos.IsSuffix() && w.Opinion.GroupGap == 0 && w.Opinion.Rarity < 8:
			if strings.ContainsFunc(w.Surface, kanji.Is) {
				w.cost = max(w.cost+respelledCost, leastRespelled)
				if !pos.IsVerb() && (w.Rank == 0 || w.Rank > commonRank) && strings.HasPrefix(w.Spelled, "ハ") {
					w.cost += swallowCost
				}
			}
			if w.text = strings.Map(mora.Hiragana, w.Spelled); utf8.RuneCountInString(w.text) > MaxWord {
				continue
			}
		default:
			continue
		}
		common = append(common, w)
	}
	return common
}

// addWords adds words, which are in order of their text, to the lexicon's entries, the most needed
// first. It returns the keys of their index.
func (c *compiler) addWords(words []word, byReading bool) []prefix.Entry {
	var surfaces int
	for range bySurface(words) {
		surfaces++
	}
	keys, outlines := make([]prefix.Entry, 0, surfaces), make([]uint64, surfaces)
	starts := make([]int32, 1, surfaces+1) // in words
	var codes []byte
	var kept arena.Strings
	for group := range bySurface(words) {
		common := slices.ContainsFunc(group, func(w word) bool { return w.Common })
		codes = c.appendCodes(codes[:0], group[0].text)
		keys = append(keys, prefix.Entry{Key: kept.Copy(codes), Tier: Tier(c.src.Usage.Get(visitsFeature(group[0].text)), common)})
		starts = append(starts, starts[len(starts)-1]+int32(len(group)))
	}
	var entries []*word
	for tier := range uint8(prefix.Tiers) {
		for i := range keys {
			if keys[i].Tier != tier {
				continue
			}
			entries = entries[:0]
			for n := starts[i]; n < starts[i+1]; n++ {
				entries = append(entries, &words[n])
			}
			slices.SortFunc(entries, byCost)
			if o := c.addSurface(entries, tier <= visitedTier); o.Entries > 0 {
				correction := c.src.Pruning.Get(PruningFeature(entries[0].text, byReading))
				o.Estimate = int16(min(max(int(o.Estimate)+correction, math.MinInt16), math.MaxInt16))
				if outlines[i] = o.pack(); tier > visitedTier && o.Entries == 1 && correction == 0 {
					outlines[i], keys[i].Small = uint64(o.Entry), true
				}
				keys[i].Value = unsafe.String((*byte)(unsafe.Pointer(&outlines[i])), unsafe.Sizeof(outlines[i]))
			}
		}
	}
	return slices.DeleteFunc(keys, func(e prefix.Entry) bool { return e.Value == "" })
}

// bySurface yields the runs of sorted words that are spelled alike.
func bySurface(words []word) iter.Seq[[]word] {
	return func(yield func([]word) bool) {
		for start, end := 0, 1; start < len(words); end++ {
			if end == len(words) || words[end].text != words[start].text {
				if !yield(words[start:end]) {
					return
				}
				start = end
			}
		}
	}
}

// byCost orders the words of one surface.
func byCost(a, b *word) int {
	if a.cost != b.cost {
		return cmp.Compare(a.cost, b.cost)
	}
	return cmp.Or(cmp.Compare(a.Class, b.Class),
		strings.Compare(a.Spelled, b.Spelled), strings.Compare(a.Surface, b.Surface), cmp.Compare(a.Accent, b.Accent),
		// Of トーショー and トウショウ, the first was written down as it is said.
		asSpelled(a.Entry)-asSpelled(b.Entry), strings.Compare(a.Spoken, b.Spoken),
		cmp.Compare(a.Chain, b.Chain), cmp.Compare(a.Accent2, b.Accent2))
}

func asSpelled(e *source.Entry) int {
	if e.Spoken == e.Spelled {
		return 1
	}
	return 0
}

// addSurface adds the entries of one surface, which are in order of cost, and outlines those
// that the lattice needs. Only a surface that training visited can have idle ones.
func (c *compiler) addSurface(words []*word, visited bool) Outline {
	var buffers [2][16]*word
	lattice, spare := buffers[0][:0], buffers[1][:0]
	var traits Traits
	for i, w := range words {
		switch {
		case slices.ContainsFunc(words[:i], func(o *word) bool { return o.Class == w.Class && o.Spelled == w.Spelled }):
		case visited && c.src.Usage.Get(IdleFeature(w.Entry)) != 0:
			spare = append(spare, w)
		default:
			lattice = append(lattice, w)
		}
		if w.Spelled != words[0].Spelled {
			traits = Ambiguous
		}
	}
	// A character must stay, for every text to have a path, unless it can be in an
	// unknown word; and so must a word in kanji, for a hint to find it.
	if r := words[0].char(); len(lattice) == 0 && (r != 0 && !cjk.IsKatakana(r) || strings.ContainsFunc(words[0].text, kanji.Is)) {
		lattice, spare = append(lattice, spare[0]), spare[1:]
	}
	all := append(lattice, spare...)
	all = all[:min(len(all), math.MaxUint8)]
	inLattice := min(len(lattice), len(all))
	for i, w := range all {
		r := c.record(w)
		r.Traits |= traits
		if traits != 0 && slices.ContainsFunc(all, func(o *word) bool { return kanji.Voices(o.Spelled, w.Spelled) }) {
			r.Traits |= Rendaku
		}
		if i+1 < len(all) {
			r.place |= hasSibling
		}
		if c.Records = append(c.Records, r); c.sources != nil {
			c.sources = append(c.sources, w.Entry)
		}
		if entry := int32(len(c.Records) - 1); c.src.Usage.Get(ContextFeature(c.Lemma(entry))) != 0 {
			c.Records[entry].Traits |= Contextual
		}
	}
	first := len(c.Records) - len(all)
	return outline(first, c.Records[first:][:inLattice], c.Usual)
}

// storedReading is the start of some morae in Lexicon.Morae, with a part of their hash. A free slot is zero.
type storedReading struct{ hash, start uint32 }

// store returns the start of morae in c.Morae, to which it adds them if they are new. A map would take six times the memory.
func (c *compiler) store(morae []mora.Mora) uint32 {
	hash := maphash.Bytes(c.seed, unsafe.Slice((*byte)(unsafe.SliceData(morae)), len(morae)))
	for at, check := hash, uint32(hash>>32)|1; ; at++ {
		switch slot := &c.stored[at&uint64(len(c.stored)-1)]; {
		case slot.hash == 0:
			*slot = storedReading{check, uint32(len(c.Morae))}
			c.Morae = append(c.Morae, morae...)
			return slot.start
		case slot.hash == check && slices.Equal(c.Morae[slot.start:min(int(slot.start)+len(morae), len(c.Morae))], morae):
			return slot.start
		}
	}
}

// record returns the record of e, which is to be the next entry.
func (c *compiler) record(e *word) Record {
	var buf [64]mora.Mora
	morae, _ := mora.Append(buf[:0], e.Spoken)
	spoken := len(morae)
	if e.Spelled != e.Spoken {
		morae, _ = mora.Append(morae, e.Spelled)
	}
	spelled, flags := len(morae)-spoken, uint32(0)
	if e.Cuts != 0 {
		morae, flags = append(morae, mora.Mora(e.Cuts), mora.Mora(e.Cuts>>8)), hasCuts
	}
	stem, reading := e.Stem()
	traits := Traits(e.Stratum)
	if e.Provider == source.ByKanjiTable {
		traits |= Piece
	} else if e.Unlisted() {
		traits |= Unlisted
	}
	return Record{
		place: c.store(morae) | flags, Stem: speech.Hash(stem)*31 + speech.Hash(reading),
		Class: c.classes[e.Class], Cost: int16(min(e.cost, math.MaxInt16)),
		Topic: e.Topic, SpokenLen: uint8(spoken), SpelledLen: uint8(spelled),
		Accent: e.Accent, Accent2: e.Accent2, Chain: e.Chain, Traits: traits,
	}
}
