package trainreading

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// usualGap is how far behind UniDic's first choice a reading may be, and still count as usual.
const usualGap = 3

// vocabulary says which of the lexicon's words are frequent, and which of their readings are usual.
type vocabulary struct {
	src      *source.Source
	surfaces [][]*source.Entry     // the entries of each, cheapest first
	lemmas   map[source.Lemma]bool // the frequent verbs and adjectives
	verbs    map[string]bool       // the dictionary forms of all
	// attested counts the words of the labelled lines, and with no reading their surfaces.
	attested map[spelling]int
}

func newVocabulary(src *source.Source, lines []line) *vocabulary {
	v := &vocabulary{src: src, lemmas: map[source.Lemma]bool{}, verbs: map[string]bool{}, attested: map[spelling]int{}}
	var all []*source.Entry
	for i := range src.Entries {
		if e := &src.Entries[i]; e.Provider != source.ByKanjiTable && e.Spelled != "" && lexicon.CanList(e.Surface) {
			all = append(all, e)
		}
	}
	slices.SortStableFunc(all, func(a, b *source.Entry) int {
		return cmp.Or(strings.Compare(a.Surface, b.Surface), cmp.Compare(a.Cost, b.Cost))
	})
	for start, end := 0, 1; start < len(all); end++ {
		if end == len(all) || all[end].Surface != all[start].Surface {
			v.surfaces, start = append(v.surfaces, all[start:end]), end
		}
	}
	const spelledSo = 9 // the Rarity beyond which a verb is frequent only in another spelling: 戦ぐ as そよぐ
	for _, e := range all {
		if class := src.Classes[e.Class]; class.Form.String() == "基本形" {
			if v.verbs[e.Surface] = true; v.ranksHigh(e) && (e.Opinion.Rarity <= spelledSo || class.POS == speech.Adjective) {
				v.lemmas[src.Classes.Lemma(e)] = true
			}
		}
	}
	for _, l := range lines {
		for _, t := range l.tokens {
			if t.reading != "" {
				v.attested[spelling{t.text, t.reading}]++
				v.attested[spelling{t.text, ""}]++
			}
		}
	}
	return v
}

func (v *vocabulary) entries(surface string) []*source.Entry {
	i, listed := slices.BinarySearchFunc(v.surfaces, surface, func(entries []*source.Entry, surface string) int {
		return strings.Compare(entries[0].Surface, surface)
	})
	if !listed {
		return nil
	}
	return v.surfaces[i]
}

func (v *vocabulary) pos(e *source.Entry) speech.POS { return v.src.Classes[e.Class].POS }

// rank is e.Rank for a frequent word, and otherwise zero. The ranks are of normalised spellings, so a word in hiragana
// or an adjective may go by UniDic's cost instead: まずい, 美味い. Not so one that starts as a particle does, which it would swallow.
func (v *vocabulary) rank(e *source.Entry) uint8 {
	const commonRarity, rarest = 8, 15
	switch kana := cjk.AllHiragana(e.Surface); {
	case !kana && e.Frequent():
		return e.Rank
	case e.Topic == 0 || e.Opinion.Rarity < 0 || strings.IndexAny(e.Surface, "はへ") == 0:
		return 0
	case kana && e.Opinion.Rarity <= commonRarity:
		return rarest - uint8(commonRarity-e.Opinion.Rarity)
	case v.pos(e) == speech.Adjective && e.Rank == 0:
		return rarest + 1
	}
	return 0
}

func (v *vocabulary) ranksHigh(e *source.Entry) bool {
	return e.Provider == source.ByProject || v.rank(e) > 0 && (e.Opinion.GroupGap == source.Silent || 0 <= e.Opinion.GroupGap && e.Opinion.GroupGap <= usualGap)
}

// isFrequent reports whether e is a usual reading of a frequent word. A conjugated form goes
// by its dictionary form: 寝ら has only the reading シズマラ, but 寝る is ネル.
func (v *vocabulary) isFrequent(e *source.Entry) bool {
	if v.src.Classes[e.Class].Form != 0 {
		return v.lemmas[v.src.Classes.Lemma(e)]
	}
	return v.ranksHigh(e) && !v.verbs[e.Surface+"す"] // or 手渡 with した would take the place of 手渡した
}

// isPlain reports whether a surface is more than a name. 山本 is not, though it is an obscure noun too.
func (v *vocabulary) isPlain(entries []*source.Entry) bool {
	const unknown = math.MaxInt8
	word, name := unknown, unknown // the least Rarity of each
	for _, e := range entries {
		switch rarity := int(e.Opinion.Rarity); {
		case !v.pos(e).IsProper() && (len(e.Surface) == len("森") || e.Provider == source.ByProject):
			return true
		case rarity < 0:
		case v.pos(e).IsProper():
			name = min(name, rarity)
		default:
			word = min(word, rarity)
		}
	}
	if word == unknown || name == unknown {
		return word != unknown || !v.pos(entries[0]).IsProper()
	}
	return word <= name+1
}

// kind sorts entries by the phrases that they stand in: a noun by its guess.Kind, and others by their form.
type kind struct {
	noun guess.Kind
	form speech.Form
}

// kindOf returns false for an entry that stands in none.
func (v *vocabulary) kindOf(e *source.Entry) (kind, bool) {
	c := v.src.Classes[e.Class]
	return kind{guess.KindOf(c.POS), c.Form}, c.POS.IsCommonNoun() || c.POS.IsProper() || c.POS == speech.Pronoun || c.POS == speech.Verb || c.POS == speech.Adjective
}

// leaders returns the cheapest entry of each kind among those of a surface.
func (v *vocabulary) leaders(entries []*source.Entry) (leaders []*source.Entry) {
	var taken []kind
	for _, e := range entries {
		if k, ok := v.kindOf(e); ok && !slices.Contains(taken, k) {
			leaders, taken = append(leaders, e), append(taken, k)
		}
	}
	return leaders
}

// like returns a test of whether an entry may stand for drawn where nothing tells its reading. The labelled
// lines know best; and if they hardly have the word, it is the cheapest reading, or any that UniDic finds usual.
func (v *vocabulary) like(drawn *source.Entry) func(*source.Entry) bool {
	const enough, share = 5, 5
	want, _ := v.kindOf(drawn)
	return func(e *source.Entry) bool {
		k, ok := v.kindOf(e)
		switch total := v.attested[spelling{e.Surface, ""}]; {
		case !ok || k.noun != want.noun || (k.form == 0) != (want.form == 0) || e.Provider == source.ByKanjiTable || v.pos(e).IsProper() && !v.pos(drawn).IsProper():
			return false
		case k.form != 0:
			return e.Spelled == drawn.Spelled || v.isFrequent(e)
		case k.noun != guess.Common: // 出口 is デグチ, if UniDic has that name and not イデグチ
			return e.Opinion.GroupGap != source.Disputed || e.Provider == source.ByProject ||
				!slices.ContainsFunc(v.entries(e.Surface), func(o *source.Entry) bool { return o.Class == e.Class && o.Opinion.GroupGap == 0 })
		case total >= enough:
			return v.attested[spelling{e.Surface, e.Spelled}]*share >= total
		}
		return e.Spelled == drawn.Spelled || drawn.Opinion.AnyGap != 0 && drawn.Provider != source.ByProject && 0 <= e.Opinion.GroupGap && e.Opinion.GroupGap <= usualGap
	}
}

// prior orders the readings that a dictionary gives all alike, which no corpus is large enough to do. Those of a name go
// by how well they fit the other names, and a compound goes behind its twin that has the preferred reading of a part.
func (v *vocabulary) prior(guesser guess.Model, preferred map[spelling]preference) map[weights.Feature]int16 {
	const beam, nat, floor, lead = 12, 600, 0.002, 2000
	costs := map[weights.Feature]int16{}
	for _, entries := range v.surfaces {
		for _, e := range entries {
			if e.Provider == source.ByProject || !slices.ContainsFunc(entries, func(o *source.Entry) bool { return o.Class == e.Class && o.Spelled != e.Spelled }) {
				continue
			}
			cost := 0.0
			if kind, ok := v.src.GuessKind(e); ok && kind != guess.Common {
				chance := floor
				for _, r := range guesser.Readings(e.Surface, kind, beam) {
					if r.Kana() == e.Spelled {
						chance += r.Chance
					}
				}
				cost = -nat * math.Log(min(2*chance, 1))
			}
			for lesser, better := range preferred {
				if twin := strings.Replace(e.Spelled, lesser.reading, better.reading, 1); !better.inTalk && twin != e.Spelled && strings.Contains(e.Surface, lesser.surface) &&
					slices.ContainsFunc(entries, func(o *source.Entry) bool { return o.Spelled == twin && o.Cost >= e.Cost }) {
					cost = lead
				}
			}
			if cost >= 1 {
				costs[v.src.Features(e)[0]] = int16(cost)
			}
		}
	}
	return costs
}
