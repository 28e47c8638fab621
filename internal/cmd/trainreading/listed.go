package trainreading

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// The corpora have few names and compounds, and the lexicon has many. So its own words
// are put into phrases, and some are withheld from it meanwhile. Those teach how the
// words that it lacks are put together: which affix follows what, and what is a name.

// template is a row of templates.tsv.
type template struct {
	before, after string
	sure          bool
}

// templates are listed by their kind of word.
type templates map[string][]template

func (t template) with(origin origin, surface, spelled string) *sentence {
	s := &sentence{corpus: origin}
	s.addText(t.before)
	s.text += surface
	s.addKana(spelled, false)
	s.addText(t.after)
	return s
}

// bySurface yields the entries of each surface that has a kanji, in order.
func bySurface(src *source.Source) (groups [][]*source.Entry) {
	var all []*source.Entry
	for i := range src.Entries {
		if e := &src.Entries[i]; e.Provider != source.ByKanjiTable && strings.ContainsFunc(e.Surface, kanji.Is) {
			all = append(all, e)
		}
	}
	slices.SortStableFunc(all, func(a, b *source.Entry) int {
		return cmp.Or(strings.Compare(a.Surface, b.Surface), cmp.Compare(a.Cost, b.Cost))
	})
	for len(all) > 0 {
		n := 1
		for n < len(all) && all[n].Surface == all[0].Surface {
			n++
		}
		groups, all = append(groups, all[:n]), all[n:]
	}
	return groups
}

// rankReadings orders the readings of a name that its dictionary gives all alike, by
// how well each fits the other names. It returns the changes to their costs.
func rankReadings(src *source.Source, guesser guess.Model) map[weights.Feature]int16 {
	const beam, nat, floor = 12, 600, 0.002
	changes := map[weights.Feature]int16{}
	for _, group := range bySurface(src) {
		for _, e := range group {
			kind, ok := src.GuessKind(e)
			rival := slices.ContainsFunc(group, func(o *source.Entry) bool { return o.Class == e.Class && o.Spelled != e.Spelled })
			if !ok || !rival || kind == guess.Common || e.Provider == source.ByProject {
				continue
			}
			chance := floor
			for _, r := range guesser.Readings(e.Surface, kind, beam) {
				if r.Kana() == e.Spelled {
					chance += r.Chance
				}
			}
			changes[src.Features(e)[0]] = int16(-nat * math.Log(min(2*chance, 1)))
		}
	}
	return changes
}

// preferReadings puts a word behind its twin that has the preferred reading of a part: 日本学術会議 is ニホン….
func preferReadings(src *source.Source, preferred map[[2]string]string) map[weights.Feature]int16 {
	const lead = 2000
	changes := map[weights.Feature]int16{}
	for _, group := range bySurface(src) {
		for lesser, better := range preferred {
			for _, e := range group {
				if e.Surface == lesser[0] || !strings.Contains(e.Surface, lesser[0]) || !strings.Contains(e.Spelled, lesser[1]) {
					continue
				}
				twin := strings.Replace(e.Spelled, lesser[1], better, 1)
				if slices.ContainsFunc(group, func(o *source.Entry) bool { return o.Spelled == twin && o.Cost >= e.Cost && o.Cost < e.Cost+lead }) {
					changes[src.Features(e)[0]] = lead
				}
			}
		}
	}
	return changes
}

// sampler makes phrases of the lexicon's words.
type sampler struct {
	src       *source.Source
	templates templates
	random    *rand.Rand
	// usual holds the cheapest entry of each kind for the surfaces that can be used.
	usual     [guess.Kinds][]*source.Entry
	affixed   []*source.Entry // compounds with an affix
	alsoPlain map[string]bool // names that are common words too
	withheld  map[string]bool
}

// newSampler withholds no word that the sentences have, so that their graphs are those of the whole lexicon.
func newSampler(s settings, src *source.Source, t templates, sentences []*sentence) *sampler {
	seen := map[string]bool{}
	for _, sn := range sentences {
		for start := range sn.text {
			for n, end := 0, start; n < lexicon.MaxWord/2 && end < len(sn.text); n++ {
				_, size := utf8.DecodeRuneInString(sn.text[end:])
				end += size
				seen[sn.text[start:end]] = true
			}
		}
	}
	p := &sampler{src: src, templates: t, random: rand.New(rand.NewPCG(s.seed, 0)), alsoPlain: map[string]bool{}, withheld: map[string]bool{}}
	groups, listed, voiced := bySurface(src), map[[2]string]bool{}, map[string]bool{}
	for _, group := range groups {
		for _, e := range group {
			listed[[2]string{e.Surface, e.Spelled}] = true
			if src.Classes[e.Class].POS.IsSuffix() && slices.ContainsFunc(group, func(o *source.Entry) bool { return kanji.Voices(o.Spelled, e.Spelled) }) {
				voiced[e.Surface] = true
			}
		}
	}
	for _, group := range groups {
		surface := group[0].Surface
		spare := !seen[surface] && utf8.RuneCountInString(surface) > 1 && !slices.ContainsFunc(group, func(e *source.Entry) bool { return e.Rank > 0 && e.Rank <= 14 || e.Provider == source.ByProject })
		if e := group[0]; spare && p.isNoun(e) && isAffixed(e, listed, voiced) {
			p.affixed, p.withheld[surface] = append(p.affixed, e), true
			continue
		}
		p.withheld[surface] = spare && len(surface) <= len("三文字") && speech.Hash(surface)%s.withholdOneIn == 0 && p.isNoun(group[0])
		p.alsoPlain[surface] = slices.ContainsFunc(group, func(e *source.Entry) bool { return !src.Classes[e.Class].POS.IsProper() })
		var taken [guess.Kinds]bool
		for _, e := range group {
			pos := src.Classes[e.Class].POS
			if kind := guess.KindOf(pos); p.isNoun(e) && !taken[kind] && e.Cuts == 0 && (kind != guess.Common || len(group) == 1 && len(surface) > len("一")) {
				p.usual[kind], taken[kind] = append(p.usual[kind], e), true
			}
		}
	}
	return p
}

func (p *sampler) isNoun(e *source.Entry) bool {
	pos := p.src.Classes[e.Class].POS
	return (guess.KindOf(pos) != guess.Common || pos.IsCommonNoun()) && lexicon.CanList(e.Surface)
}

// isAffixed reports whether e is a listed word of two characters or more, with one kanji before or
// after it, or after it a word that is sometimes voiced there: 嫌い, 会社.
func isAffixed(e *source.Entry, listed map[[2]string]bool, voiced map[string]bool) bool {
	chars := []rune(e.Surface)
	for cut := 1; cut < len(chars) && len(chars) > 2; cut++ {
		head, tail := string(chars[:cut]), string(chars[cut:])
		if cut > 1 && cut < len(chars)-1 && !voiced[tail] {
			continue
		}
		if e.Cuts == 1<<(cut-1) {
			return true
		}
		for at := range e.Spelled {
			if listed[[2]string{head, e.Spelled[:at]}] && listed[[2]string{tail, e.Spelled[at:]}] {
				return true
			}
		}
	}
	return false
}

// without returns src less the withheld words.
func (p *sampler) without() *source.Source {
	rest := *p.src
	rest.Entries = slices.DeleteFunc(slices.Clone(rest.Entries), func(e source.Entry) bool { return p.withheld[e.Surface] })
	return &rest
}

// pick returns a word of list. Half the time it leans to the frequent ones, as text does.
func (p *sampler) pick(list []*source.Entry) *source.Entry {
	e := list[p.random.IntN(len(list))]
	for range min(len(list)/200, 40) * p.random.IntN(2) {
		if other := list[p.random.IntN(len(list))]; other.Cost < e.Cost && (other.Rank > 0 || e.Rank == 0) {
			e = other
		}
	}
	return e
}

func (p *sampler) phrase(dst []*sentence, kind, surface, spelled string) []*sentence {
	list := p.templates[kind]
	t := list[p.random.IntN(len(list))]
	if kind != "noun" && p.alsoPlain[surface] && !t.sure {
		return dst
	}
	return append(dst, t.with(listed, surface, spelled))
}

// phrases returns about n of each kind, and one for each withheld common noun and affixed compound.
func (p *sampler) phrases(n int) (all []*sentence) {
	for kind, name := range templateKinds {
		for range min(n, len(p.usual[kind])) {
			e := p.pick(p.usual[kind])
			all = p.phrase(all, name, e.Surface, e.Spelled)
		}
	}
	for _, e := range p.usual[guess.Common] {
		if p.withheld[e.Surface] {
			all = p.phrase(all, "noun", e.Surface, e.Spelled)
		}
	}
	short := slices.DeleteFunc(slices.Clone(p.usual[guess.GivenName]), func(e *source.Entry) bool { return len(e.Surface) > len("一") })
	for i := range min(7*n, len(p.usual[guess.Surname]), len(short)*n) {
		surname, given := p.pick(p.usual[guess.Surname]), p.pick(p.usual[guess.GivenName])
		if i%4 == 0 { // one kanji is common in life, and rare in the lexicon
			given = p.pick(short)
		}
		all = p.phrase(all, "person", surname.Surface+given.Surface, surname.Spelled+given.Spelled)
	}
	for _, e := range p.affixed {
		switch pos := p.src.Classes[e.Class].POS; {
		case !pos.IsProper():
			all = p.phrase(all, "noun", e.Surface, e.Spelled)
		case pos == speech.ProperPlace && p.random.IntN(2) == 0:
			all = p.phrase(all, "place", e.Surface, e.Spelled)
		}
	}
	return all
}
