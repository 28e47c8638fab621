package trainaccent

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// CompoundCommand is "maintain train compounds".
type CompoundCommand struct {
	Holdout uint32 `placeholder:"N" help:"Leave out one compound in N, report how many of them get their accent, and write nothing."`
}

// The settings of the compound model.
const (
	compoundRows   = 1 << 16
	compoundEpochs = 6
	compoundRate   = 0.15
	compoundUnit   = 20 // the stored weight that is one nat
	// An accent that UniDic does not have counts for less, and a flat one of those least:
	// the NAIST dictionary calls flat many words that are not.
	naistWeight, naistFlatWeight = 0.5, 0.3
)

// compound is a listed noun that is two listed words, or a loanword.
type compound struct {
	accent.Compound
	example
	key     uint32
	nucleus int32
	weight  float64
	loan    bool
}

// Run writes the model, or reports on held-out compounds.
func (c CompoundCommand) Run() error {
	src, err := source.LoadUntrained()
	if err != nil {
		return err
	}
	all := listedCompounds(src)
	held := func(w *compound) bool { return c.Holdout > 0 && w.key%c.Holdout == 0 }
	owners, learned := trainCompounds(all, held)
	model := quantize(owners, learned, compoundUnit)
	if c.Holdout > 0 {
		var compounds, loans ratio
		for _, w := range all {
			if !held(w) {
				continue
			}
			r := &compounds
			if w.loan {
				r = &loans
			}
			if r.all++; w.Best(model) == w.nucleus {
				r.some++
			}
		}
		fmt.Printf("%.1f %% of %d held-out compounds get their accent, and %.1f %% of %d loanwords\n", compounds.percent(), compounds.all, loans.percent(), loans.all)
		return nil
	}
	log.Printf("%d compounds and loanwords", len(all))
	return files.Write(map[string]string{"accent-compounds.bin": string(model)})
}

// elements holds the entries that may be part of a compound, by surface.
type elements struct {
	classes   source.Classes
	bySurface map[string][]*source.Entry
}

func (e elements) pos(entry *source.Entry) speech.POS { return e.classes[entry.Class].POS }

// listedCompounds returns the common nouns and places that have an accent and divide in two, and the loanwords.
func listedCompounds(src *source.Source) (list []*compound) {
	index := elements{src.Classes, map[string][]*source.Entry{}}
	for i := range src.Entries {
		if e := &src.Entries[i]; index.pos(e).IsNoun() && !index.pos(e).IsPerson() || index.pos(e) == speech.PrefixNoun {
			index.bySurface[e.Surface] = append(index.bySurface[e.Surface], e)
		}
	}
	seen := map[[2]string]bool{}
	for i := range src.Entries {
		e := &src.Entries[i]
		if id := [2]string{e.Surface, e.Spoken}; !seen[id] {
			for _, w := range []*compound{index.compound(e), index.loan(e)} {
				if w != nil {
					list, seen[id] = append(list, w), true
				}
			}
		}
	}
	return list
}

// newExample returns one with the accent of whole, which may be unknown.
func newExample(whole *source.Entry) *compound {
	w := &compound{key: speech.Hash(whole.Surface), nucleus: int32(whole.Accent2), weight: 1}
	if whole.Accent2 == speech.AccentUnknown {
		if w.nucleus, w.weight = int32(whole.Accent), naistWeight; w.nucleus == 0 {
			w.weight = naistFlatWeight
		}
	}
	return w
}

// compound returns the example that whole makes, or nil.
func (e elements) compound(whole *source.Entry) *compound {
	w, byUniDic, common := newExample(whole), whole.Accent2 != speech.AccentUnknown, e.pos(whole).IsCommonNoun()
	if !common && e.pos(whole) != speech.ProperPlace || w.nucleus == speech.AccentUnknown {
		return nil
	}
	first, second := e.divide(whole)
	if first == nil || !common && e.pos(second) != speech.SuffixPlace {
		return nil
	}
	var u speech.Utterance
	e.appendWord(&u, first)
	e.appendWord(&u, second)
	// The NAIST dictionary says many long compounds as two phrases, which its one accent does not show.
	if front, back := u.Words[0].Spoken.Len(), u.Words[1].Spoken.Len(); !byUniDic && front > 1 && back > 2 && int(w.nucleus) <= front {
		return nil
	}
	var ok bool
	if w.Compound, ok = accent.NewCompound(&u); !ok || !slices.Contains(w.Nuclei[:], w.nucleus) {
		return nil
	}
	w.features = w.Features[:]
	return w
}

// loan returns the example that a noun in katakana makes, or nil.
func (e elements) loan(whole *source.Entry) *compound {
	morae, _ := mora.Append(nil, whole.Spoken)
	if !e.pos(whole).IsNoun() || whole.Surface != whole.Spelled || len(morae) < 3 || whole.Stratum == speech.StratumNative || whole.Stratum == speech.StratumSino {
		return nil
	}
	w := newExample(whole)
	w.Compound, w.loan = accent.NewLoan(morae), true
	if w.features = w.Features[:]; !slices.Contains(w.Nuclei[:], w.nucleus) {
		return nil
	}
	return w
}

// divide returns the likeliest two entries that spell and read as whole does, or nils.
func (e elements) divide(whole *source.Entry) (first, second *source.Entry) {
	const suffixBonus = 4000 // a segmenter prefers a suffix after a noun
	least := math.MaxInt
	for cut := range whole.Surface {
		for _, a := range e.bySurface[whole.Surface[:cut]] {
			for _, b := range e.bySurface[whole.Surface[cut:]] {
				cost := int(a.Cost) + int(b.Cost)
				if e.pos(b).IsSuffix() {
					cost -= suffixBonus
				}
				if cost < least && a.Spelled+b.Spelled == whole.Spelled && !e.pos(a).IsSuffix() && !e.pos(b).IsPrefix() && isElement(a) && isElement(b) {
					first, second, least = a, b, cost
				}
			}
		}
	}
	return first, second
}

// isElement rules out the kana that are words by chance: ステ and ーキ.
func isElement(e *source.Entry) bool {
	c, _ := utf8.DecodeRuneInString(e.Surface)
	morae, ok := mora.Append(nil, e.Spoken)
	return ok && len(morae) > 0 && (c > 'ヿ' || len(morae) > 2 || e.Frequent() && len(morae) == 2 || e.Surface == "お" || e.Surface == "ご")
}

func (e elements) appendWord(u *speech.Utterance, entry *source.Entry) {
	morae, _ := mora.Append(nil, entry.Spoken)
	span := speech.Span{Start: int32(len(u.Text)), End: int32(len(u.Text) + len(entry.Surface))}
	u.Text += entry.Surface
	u.Words = append(u.Words, speech.Word{
		Span: span, Spoken: u.Store(morae), Key: speech.Hash(entry.Surface), Entry: 1, Source: speech.FromLexicon,
		POS: e.pos(entry), Accent: entry.Accent, Accent2: entry.Accent2, Chain: entry.Chain, Stratum: entry.Stratum,
	})
}

// probabilities returns, for each lane, that of the nucleus that it names.
func (w *compound) probabilities(learned []vector) (p [len(accent.Compound{}.Nuclei)]float64) {
	for lane, k := range w.Nuclei {
		first := slices.Index(w.Nuclei[:], k)
		for _, row := range w.rows {
			p[first] += float64(learned[row][lane])
		}
	}
	var total float64
	for lane, k := range w.Nuclei {
		if first := slices.Index(w.Nuclei[:], k); first == lane {
			p[lane] = math.Exp(p[lane])
			total += p[lane]
		} else {
			p[lane] = p[first]
		}
	}
	for lane := range p {
		p[lane] /= total
	}
	return p
}

// trainCompounds fits the model by AdaGrad, to all but those that are held out.
func trainCompounds(list []*compound, held func(*compound) bool) (owners []uint32, learned []vector) {
	examples := make([]*example, len(list))
	for i, w := range list {
		examples[i] = &w.example
	}
	owners, learned = assignRows(examples, compoundRows, 2), make([]vector, compoundRows)
	squares, random := make([]vector, compoundRows), rand.New(rand.NewPCG(1, 1))
	for range compoundEpochs {
		for _, i := range random.Perm(len(list)) {
			w := list[i]
			if held(w) {
				continue
			}
			p := w.probabilities(learned)
			for lane, k := range w.Nuclei {
				g := -p[lane]
				if k == w.nucleus {
					g++
				}
				g *= w.weight
				for _, row := range w.rows {
					squares[row][lane] += float32(g * g)
					learned[row][lane] += float32(compoundRate * g / math.Sqrt(1+float64(squares[row][lane])))
				}
			}
		}
	}
	return owners, learned
}
