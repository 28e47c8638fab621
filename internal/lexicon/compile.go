package lexicon

import (
	"cmp"
	"hash/maphash"
	"iter"
	"math"
	"runtime"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/ikawaha/kagome-dict/dict"

	"github.com/jpserve/jpserve/internal/base/halves"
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
	// A word that is found by its reading costs so much more, and at least so much, which
	// keeps it behind one that is spelled in kana: 言い behind いい.
	respelledCost, leastRespelled = 2000, 9000
	// The costs up to which a word, or a name, can be found by its reading.
	commonCost, commonNameCost = 8000, 6500
)

// word is an entry on its way into an index.
type word struct {
	*source.Entry
	text string // as spelling returns it
	cost int32
	head uint32 // its first two codes, which settle most comparisons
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
	stored  []uint32 // a hash table of the first entry to have each spoken and spelled reading
	seed    maphash.Seed
	sources []*source.Entry
	classes []int16 // the number of each of the source's classes
}

// Compile builds the lexicon of src. It also returns the source of each entry.
func Compile(src *source.Source) (*Lexicon, []*source.Entry, error) {
	c := &compiler{Lexicon: new(Lexicon), src: src, seed: maphash.MakeSeed()}
	c.classes = c.orderClasses(src)
	c.Usual = c.usualConnections(classFrequencies(src.Usage, c.classes))
	words := make([]word, 0, len(src.Entries)+planeSize)
	old := map[*source.Entry]bool{}
	for i := range src.Entries {
		e := &src.Entries[i]
		if text, modernised, ok := spelling(e.Surface); ok {
			words = append(words, word{Entry: e, text: text, cost: int32(e.Cost)})
			if modernised {
				old[e] = true
			}
		}
	}
	demoteOldForms(words, old)
	alphabet := c.assignCodes(words)
	c.scoreChars(words, alphabet)
	words = append(words, fallbacks(words, alphabet)...)
	var errs [2]error
	common := c.byReading(words)
	room := 1 + len(words) + len(common)
	c.Records, c.Morphs, c.sources = make([]Record, 1, room), make(dict.Morphs, 1, room), make([]*source.Entry, 1, room)
	c.stored = make([]uint32, room*3/2)
	c.indexes[0], errs[0] = c.index(words, src.Usage)
	c.indexes[1], errs[1] = c.index(common, "") // text in kana is unlike the text that was counted
	c.finishCodes()
	return c.Lexicon, c.sources, cmp.Or(errs[0], errs[1], c.openIndexes())
}

// demoteOldForms puts each word that has an old form behind those that are spelled as its key is.
func demoteOldForms(words []word, old map[*source.Entry]bool) {
	modern := map[string][]*word{}
	for _, w := range words {
		if old[w.Entry] {
			modern[w.text] = nil
		}
	}
	for i := range words {
		if list, ok := modern[words[i].Surface]; ok && !old[words[i].Entry] {
			modern[words[i].Surface] = append(list, &words[i])
		}
	}
	for i := range words {
		w := &words[i]
		if !old[w.Entry] {
			continue
		}
		rivals := modern[w.text]
		if alike := slices.DeleteFunc(slices.Clone(rivals), func(o *word) bool { return o.Class != w.Class }); len(alike) > 0 {
			rivals = alike
		}
		if len(rivals) > 0 {
			w.cost = max(w.cost, slices.MinFunc(rivals, func(a, b *word) int { return int(a.cost - b.cost) }).cost)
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
		case w.Spelled == "", w.char() != 0 && w.char() <= 'ゖ', !pos.IsNoun() && strings.Map(mora.Katakana, w.Surface) == w.Spelled:
		case w.cost <= limit && w.Common, pos.IsSuffix() && w.Opinion.GroupGap == 0 && w.Opinion.Rarity < 8:
			if strings.ContainsFunc(w.Surface, kanji.Is) {
				w.cost = max(w.cost+respelledCost, leastRespelled)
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

// index adds words to the lexicon's entries and returns the image of their index. It sorts them.
func (c *compiler) index(words []word, usage weights.Table) ([]byte, error) {
	for i := range words {
		w := &words[i]
		first, size := utf8.DecodeRuneInString(w.text)
		if w.head = uint32(c.Codes[first]) << 16; size < len(w.text) {
			second, _ := utf8.DecodeRuneInString(w.text[size:])
			w.head |= uint32(c.Codes[second])
		}
	}
	halves.SortFunc(words, c.compare)
	var surfaces, size int
	for group := range bySurface(words) {
		surfaces, size = surfaces+1, size+len(group[0].text)+1
	}
	tiers, outlines := make([]uint8, 0, surfaces), make([]uint64, surfaces)
	codes := make([]byte, 0, size) // the keys, each with a line feed
	for group := range bySurface(words) {
		common := slices.ContainsFunc(group, func(w word) bool { return w.Common })
		tiers = append(tiers, Tier(usage.Get(visitsFeature(group[0].text)), common))
		codes = append(c.appendCodes(codes, group[0].text), '\n')
	}
	var entries []*word
	for t := range uint8(prefix.Tiers) {
		i := 0
		for group := range bySurface(words) {
			if tiers[i] == t {
				entries = entries[:0]
				for n := range group {
					entries = append(entries, &group[n])
				}
				outlines[i] = c.addSurface(entries, usage).pack()
			}
			i++
		}
	}
	runtime.GC() // the keys take the place of the words
	keys := make([]prefix.Entry, 0, surfaces)
	for i, rest := 0, unsafe.String(unsafe.SliceData(codes), len(codes)); i < surfaces; i++ {
		var key string
		if key, rest, _ = strings.Cut(rest, "\n"); unpack(outlines[i]).Entries > 0 {
			value := unsafe.String((*byte)(unsafe.Pointer(&outlines[i])), unsafe.Sizeof(outlines[i]))
			keys = append(keys, prefix.Entry{Key: key, Value: value, Tier: tiers[i]})
		}
	}
	return prefix.Build(keys)
}

// bySurface yields the runs of sorted words that are spelled alike.
func bySurface(words []word) iter.Seq[[]word] {
	return func(yield func([]word) bool) {
		for start, end := 0, 1; start < len(words); end++ {
			if end == len(words) || words[end].head != words[start].head || words[end].text != words[start].text {
				if !yield(words[start:end]) {
					return
				}
				start = end
			}
		}
	}
}

// compare orders words by their codes, and those of one surface by cost.
func (c *compiler) compare(a, b word) int {
	if a.head != b.head {
		return cmp.Compare(a.head, b.head)
	}
	if a.text == b.text {
		return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.Class, b.Class),
			strings.Compare(a.Spelled, b.Spelled), strings.Compare(a.Surface, b.Surface), cmp.Compare(a.Accent, b.Accent),
			// Of トーショー and トウショウ, the first was written down as it is said.
			asSpelled(a.Entry)-asSpelled(b.Entry), strings.Compare(a.Spoken, b.Spoken),
			cmp.Compare(a.Chain, b.Chain), cmp.Compare(a.Accent2, b.Accent2))
	}
	for at, r := range a.text {
		if at == len(b.text) {
			return 1
		}
		if other, _ := utf8.DecodeRuneInString(b.text[at:]); other != r {
			return int(c.Codes[r]) - int(c.Codes[other])
		}
	}
	return -1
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
	visits := visitsFeature(words[0].text)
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
	if r := words[0].char(); len(lattice) == 0 && (r != 0 && !cjk.IsKatakana(r) || strings.ContainsFunc(words[0].text, kanji.Is)) {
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

// firstWith returns the slot of c.stored for the readings of e. A map would take six times the memory.
func (c *compiler) firstWith(e *source.Entry) *uint32 {
	for h := maphash.String(c.seed, e.Spoken); ; h++ {
		slot := &c.stored[h%uint64(len(c.stored))]
		if o := c.sources[*slot]; o == nil || o.Spoken == e.Spoken && o.Spelled == e.Spelled {
			return slot
		}
	}
}

// record returns the record of e, which is to be the next entry.
func (c *compiler) record(e *source.Entry) Record {
	var a, b [32]mora.Mora
	spoken, _ := mora.Append(a[:0], e.Spoken)
	spelled := b[:0]
	if e.Spelled != e.Spoken {
		spelled, _ = mora.Append(spelled, e.Spelled)
	}
	at := uint32(len(c.Morae))
	if first := c.firstWith(e); *first != 0 {
		at = c.Records[*first].morae
	} else {
		*first = uint32(len(c.Records))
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
