package trainreading

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// The corpora have few of the lexicon's words, and those in few places. They do make single kanji
// cheaper, so the other words would fall apart (時刻|表) or be drawn into their neighbours (私猫). So the
// lexicon's own words are put into phrases, in which it is known where they are.

// template is a row of templates.tsv.
type template struct {
	before, after string // with hints
	sure          bool
}

var templateKinds = [guess.Kinds]string{"noun", "surname", "given", "place"}

// phraser makes the phrases. They do not depend on settings.seed.
type phraser struct {
	*vocabulary
	templates map[string][]template // by the kind of word
	endings   [][]string            // by class
	random    *rand.Rand
	made      []*sentence
}

func (p *phraser) template(kind string) template {
	return p.templates[kind][p.random.IntN(len(p.templates[kind]))]
}

// add makes a phrase of t, with what fill adds in its place.
func (p *phraser) add(o origin, t template, fill func(*sentence)) {
	s := &sentence{origin: o}
	s.addHinted(t.before)
	fill(s)
	s.addHinted(t.after)
	p.made = append(p.made, s)
}

// addWord makes so many phrases in which e is one word. The first of several has a noun alone, as a flash card does.
func (p *phraser) addWord(o origin, e *source.Entry, times int, onlySure bool, accepts func(*source.Entry) bool) {
	k, _ := p.kindOf(e)
	for i := range times {
		t := p.template(templateKinds[k.noun])
		switch endings := p.endings[e.Class]; {
		case k.form != 0 && len(endings) == 0:
			return
		case k.form != 0:
			t = p.template("verb")
			t.after = endings[p.random.IntN(len(endings))]
		case onlySure && k.noun != guess.Common:
			for !t.sure && k.noun != guess.Place {
				t = p.template(templateKinds[k.noun])
			}
		case i == 0 && times > 1:
			t = template{}
		case i == 1 && len(endings) > 0:
			t.after = endings[p.random.IntN(len(endings))]
		case o == frequent && i > 1 && (i%4 != 0 || k.noun != guess.Common):
			t = p.template("talk")
		}
		p.add(o, t, func(s *sentence) { s.addPiece(e.Surface, "", piece{accepts: accepts}) })
	}
}

// addWords gives every word a phrase, and a frequent one several.
func (p *phraser) addWords() {
	for _, entries := range p.surfaces {
		surface := entries[0].Surface
		length, hasKanji := utf8.RuneCountInString(surface), strings.ContainsFunc(surface, kanji.Is)
		first, _ := utf8.DecodeRuneInString(surface)
		plain := p.isPlain(entries)
		leaders := p.leaders(entries)
		for _, e := range leaders {
			k, _ := p.kindOf(e)
			isNumber := strings.ContainsRune(source.Numerals, first) && e.Provider != source.ByProject && (!e.Frequent() || length == 1)
			switch often := p.isFrequent(e); {
			case !hasKanji && (length < 3 || !often || k.noun != guess.Common), isNumber && length < 3 && (k.noun == guess.Common || k.noun == guess.Place):
			case plain && k.noun == guess.Place, !plain && k.form == 0 && !p.pos(e).IsProper() && e.Frequent():
			case k.noun == guess.Common && p.pos(e).IsProper() && (plain || len(leaders) > 1): // its other entries say more
			case (plain || isNumber) && k.noun != guess.Common: // a name that is also a word is one before さん
				if !plain || e.Provider != source.BySudachi || length == 1 && k.noun == guess.Surname {
					p.addWord(named, e, 2, true, p.like(e))
				}
			case often && k.noun != guess.Common: // in most phrases it may be any of the names that it spells
				p.addWord(frequent, e, 2+4/len(leaders), false, func(e *source.Entry) bool { return p.pos(e).IsProper() })
			case often && k.form != 0:
				p.addWord(frequent, e, 2, false, p.like(e))
			case often && hasKanji:
				p.addWord(frequent, e, 4+(16-min(max(int(p.rank(e)), 12), 16)), false, p.like(e))
			case often:
				p.addWord(frequent, e, 3, false, p.like(e))
			case length > 1 && (k.form == 0 || k.form.String() == "基本形"):
				p.addWord(rare, e, 1, false, p.like(e))
			}
		}
	}
}

// addUsual makes the phrases of the rows of usual.tsv.
func (p *phraser) addUsual(rows [][]string) error {
	const times = 6
	var errs []error
	for _, f := range rows {
		entries := p.entries(f[1])
		noun := guess.Kind(max(slices.Index(templateKinds[:], f[0]), 0))
		accepts := func(e *source.Entry) bool {
			return e.Spelled == f[2] && (guess.KindOf(p.pos(e)) == noun || noun == guess.Common)
		}
		if !slices.ContainsFunc(entries, accepts) {
			errs = append(errs, fmt.Errorf("usual.tsv: the lexicon does not read %s as %s; add it to words.tsv", f[1], f[2]))
			continue
		}
		p.addWord(usual, entries[slices.IndexFunc(entries, accepts)], times, noun != guess.Common, accepts)
	}
	return errors.Join(errs...)
}

// addNumbers makes phrases of numerals before counters, which would otherwise be taken for the rare names that they spell: 三番.
func (p *phraser) addNumbers() {
	numeral := piece{accepts: func(e *source.Entry) bool { return p.pos(e) == speech.Numeral }}
	counter := piece{accepts: func(e *source.Entry) bool { return p.pos(e) == speech.SuffixCounter }}
	counters := map[string]bool{"": true}
	for _, f := range table.Rows(data.Counters) {
		for spelling := range strings.FieldsSeq(f[0]) {
			counters[spelling] = true
		}
	}
	for _, after := range slices.Sorted(maps.Keys(counters)) {
		for _, number := range "一二三四五六七八九十百千" {
			rivals := p.entries(string(number) + after)
			if after != "" && (len(rivals) == 0 || slices.ContainsFunc(rivals, func(e *source.Entry) bool { return e.Frequent() || e.Provider == source.ByProject })) {
				continue
			}
			for _, t := range [...]template{{}, {after: "です"}, p.template("noun")} {
				p.add(frequent, t, func(s *sentence) {
					if s.addPiece(string(number), "", numeral); after != "" {
						s.addPiece(after, "", counter)
					}
				})
			}
		}
	}
}

// addSwapped repeats sentences with half of their content words changed for other frequent ones of their classes.
func (p *phraser) addSwapped(sentences [][]token) {
	const flatness = 0.6 // 1 would follow the frequencies of text
	pools, classes := map[uint16][]*source.Entry{}, map[string]uint16{}
	for _, entries := range p.surfaces {
		for _, e := range p.leaders(entries) {
			class, kana := p.src.Classes[e.Class], cjk.AllHiragana(e.Surface)
			if class.POS == speech.Pronoun || class.POS == speech.NounAdverbial || class.POS.IsProper() || p.rank(e) == 0 || !p.isFrequent(e) ||
				kana && len(e.Surface) < len("あいう") || class.Form == 0 && len(e.Surface) == len("進") { // one kanji is mostly seen in compounds
				continue
			}
			times := int(math.Exp2(flatness * float64(16-max(p.rank(e), 8))))
			pools[e.Class] = append(pools[e.Class], slices.Repeat([]*source.Entry{e}, times)...)
			if first, ok := classes[e.Surface]; !ok {
				classes[e.Surface] = e.Class
			} else if p.src.Classes[first].Conjugation != class.Conjugation { // 行け is of 行く and of 行ける
				classes[e.Surface] = 0
			}
		}
	}
	for _, tokens := range sentences {
		s, changed := &sentence{origin: swapped}, false
		for _, t := range tokens {
			if class := classes[t.text]; class != 0 && t.class == classOf(p.src.Classes[class].POS) && p.random.IntN(2) == 0 {
				e := pools[class][p.random.IntN(len(pools[class]))]
				s.addPiece(e.Surface, "", piece{accepts: p.like(e)})
				changed = true
				continue
			}
			if t.votes != "" { // its reading may have depended on what was changed
				t.reading = ""
			}
			s.addToken(t)
		}
		if changed {
			p.made = append(p.made, s)
		}
	}
}
