// Package conjugation knows how verbs and adjectives inflect, from the tables in data/conjugation.
// The built-in trie, users' words in context, lemmas and `trieconv --conjugate` all ask it.
package conjugation

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Stem is a form that suffixes follow.
type Stem uint8

// The stems of verbs, and then those of adjectives, in the order of stemNames.
const (
	BeforeNai  Stem = iota // 書か
	BeforeZu               // せ, where する has し before ない
	BeforeTai              // 書き
	BeforeMasu             // 下さい, where 下さる has 下さり before たい
	BeforeTa               // 書い
	BeforeBa               // 書け
	BeforeU                // 書こ
	Imperative
	Passive
	Causative
	Potential
	Root // 高
	Katta
	Ku
	stemCount
)

var stemNames = strings.Fields("neg zu cont masu ta cond vol imp pass caus pot root katta ku")

func stemNamed(name string) Stem {
	i := slices.Index(stemNames, name)
	if i < 0 {
		panic(fmt.Sprintf("data/conjugation: there is no stem %q", name))
	}
	return Stem(i)
}

// Ending is the end of a word, as it is spelled and, in katakana, as it is spoken.
type Ending struct{ Spelled, Spoken string }

// parseEnding reads A, or A/B for what is spelled A and spoken B.
func parseEnding(s string) Ending {
	spelled, spoken, differ := strings.Cut(strings.TrimPrefix(s, "-"), "/")
	if !differ {
		spoken = spelled
	}
	return Ending{spelled, strings.Map(mora.Katakana, spoken)}
}

// Paradigm is a way to conjugate.
type Paradigm struct {
	Types  []string // the starts of its names in IPADIC and UniDic
	Ending          // of the dictionary form
	Voices bool     // た becomes だ
	stems  [stemCount]*Ending
	morae  [stemCount][]mora.Mora

	// A regular paradigm has a model: a kanji that with the ending makes a word of the lexicon.
	Conjugation  speech.Conjugation // the lexicon's name for it
	Model        rune
	ModelReading []mora.Mora
}

// Paradigms lists them. A word has the first that is of its type and has its ending.
var Paradigms = sync.OnceValue(func() (all []*Paradigm) {
	for _, f := range table.Rows(data.ConjugationParadigms) {
		p := &Paradigm{Types: strings.Fields(f[0]), Ending: parseEnding(f[1]), Voices: strings.Contains(f[2], "゛")}
		for field := range strings.FieldsSeq(f[2]) {
			names, text, _ := strings.Cut(strings.TrimSuffix(field, "゛"), "=")
			for name := range strings.SplitSeq(names, ",") {
				ending := parseEnding(text)
				p.stems[stemNamed(name)], p.morae[stemNamed(name)] = &ending, mora.Must(ending.Spoken)
			}
		}
		if len(f) > 3 {
			name, word, _ := strings.Cut(f[3], " ")
			model := parseEnding(word)
			p.Conjugation, _ = speech.ParseConjugation(name)
			p.Model, p.ModelReading = []rune(model.Spelled)[0], mora.Must(model.Spoken)
		}
		all = append(all, p)
	}
	return all
})

// Is reports whether p is of a conjugation type.
func (p *Paradigm) Is(conjugation string) bool {
	return slices.ContainsFunc(p.Types, func(start string) bool { return strings.HasPrefix(conjugation, start) })
}

// IsIchidan reports whether p is that of 見る and 食べる.
func (p *Paradigm) IsIchidan() bool { return strings.HasPrefix(p.Types[0], "一段") }

// Morae returns what replaces the ending in a stem. The caller must not change it.
func (p *Paradigm) Morae(s Stem) []mora.Mora { return p.morae[s] }

// Regular returns the regular paradigm of a word that ends in one hiragana, or nil. For る it has to be told whether the word is ichidan.
func Regular(last string, ichidan bool) *Paradigm {
	for _, p := range Paradigms() {
		if p.Model != 0 && p.Spelled == last && (last != "る" || ichidan == p.IsIchidan()) {
			return p
		}
	}
	return nil
}

// Guess ties the ending of a word to its likeliest conjugation type.
type Guess struct {
	Ending             // Spoken is empty if any reading will do
	Whole       bool   // the ending is all of the word
	Conjugation string // "*" if the word does not inflect
}

// Guesses lists them. The first that fits wins.
var Guesses = sync.OnceValue(func() (guesses []Guess) {
	for _, f := range table.Rows(data.ConjugationGuesses) {
		for field := range strings.FieldsSeq(f[1]) {
			text, whole := strings.CutPrefix(field, "^")
			g := Guess{parseEnding(text), whole, f[0]}
			if !strings.Contains(text, "/") {
				g.Spoken = ""
			}
			guesses = append(guesses, g)
		}
	}
	return guesses
})
