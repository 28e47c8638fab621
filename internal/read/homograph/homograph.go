// Package homograph chooses among the readings that the lexicon has for a word.
//
// Each reading starts from its cost in the segmenter's lattice, between the words
// on either side. A linear model over the neighbouring words then adds to that
// cost or takes from it, and the cheapest reading wins.
package homograph

import (
	"slices"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// maxGap is how far a reading can be behind in the lattice and still be considered.
const maxGap = 9000

// reach is how many words on each side can hint at the topic.
const reach = 6

// Candidate is the best entry of one reading.
type Candidate struct {
	Entry int32
	Gap   int // its cost in the lattice, above that of the segmenter's choice
}

// Chooser holds the scratch space of one goroutine.
type Chooser struct {
	Lexicon *lexicon.Lexicon
	Weights weights.Sketch

	candidates []Candidate
	features   []weights.Feature
	context    []weights.Feature
	kinds      [2]uint32 // of the words before and after
}

// Apply gives each of words, which are the segmenter's, its likeliest reading.
func (c *Chooser) Apply(u *speech.Utterance, words []speech.Word) {
	for i := range words {
		if c.Lexicon.Records[words[i].Entry].Traits&lexicon.Ambiguous == 0 {
			continue
		}
		candidates, best := c.weigh(u, words, i), 0
		for n := range candidates {
			if candidates[n].Gap < candidates[best].Gap {
				best = n
			}
		}
		if best != 0 {
			words[i].Source = speech.FromModel
			c.Lexicon.Fill(u, &words[i], candidates[best].Entry)
		}
	}
}

// weigh returns the candidates of words[i] with the model's weights added to their gaps.
func (c *Chooser) weigh(u *speech.Utterance, words []speech.Word, i int) []Candidate {
	candidates := c.Candidates(u, words, i)
	if len(candidates) < 2 {
		return nil
	}
	for n, candidate := range candidates {
		learned := c.Weights.Sum(c.Bias(candidate)) != 0
		candidates[n].Gap += c.Weights.Sum(c.Features(u, words, i, candidate, learned)...)
	}
	return candidates
}

// Rivals returns the readings that Apply passed over for words[i], each with how far it
// was behind. The result is valid until the next call.
func (c *Chooser) Rivals(u *speech.Utterance, words []speech.Word, i int) []Candidate {
	candidates := c.weigh(u, words, i)
	for n := len(candidates) - 1; n >= 0; n-- {
		candidates[n].Gap -= candidates[0].Gap
	}
	return candidates[min(len(candidates), 1):]
}

var edge = speech.Word{Kind: speech.Punctuation, POS: speech.SymbolPeriod}

// neighbour returns the next word that is no space, from i in the direction step. It keeps
// to the sentence, so that one reads the same in a paragraph as alone.
func neighbour(words []speech.Word, i, step int) (*speech.Word, int) {
	for ; i >= 0 && i < len(words) && !ends(&words[i]); i += step {
		if n := i + step; n >= 0 && n < len(words) && words[n].Entry != 0 {
			if w := &words[n]; !ends(w) || step > 0 && w.POS == speech.SymbolPeriod {
				return w, n
			}
		}
	}
	return &edge, -1
}

// ends reports whether w is a full stop or a line break. Other spaces have no entry.
func ends(w *speech.Word) bool {
	return w.POS == speech.SymbolPeriod || w.POS == speech.SymbolSpace && w.Entry != 0
}

// Candidates returns the readings of words[i], the segmenter's first. Even that may have a better
// entry than it took, which was not in the lattice. The result is valid until the next call.
func (c *Chooser) Candidates(u *speech.Utterance, words []speech.Word, i int) []Candidate {
	lex, w := c.Lexicon, &words[i]
	if w.Source != speech.FromLexicon && w.Source != speech.FromKanji && w.Source != speech.FromModel || lex.Records[w.Entry].Traits&lexicon.Ambiguous == 0 {
		return nil
	}
	before, _ := neighbour(words, i, -1)
	after, _ := neighbour(words, i, +1)
	left, right := lex.Morphs[before.Entry].RightID, lex.Morphs[after.Entry].LeftID
	cost := func(entry int32) int {
		m := lex.Morphs[entry]
		return lex.Connection(left, m.LeftID) + int(m.Weight) + lex.Connection(m.RightID, right)
	}
	base := cost(w.Entry)
	c.candidates, c.context = append(c.candidates[:0], Candidate{w.Entry, 0}), c.context[:0]
	for entry, end := lex.Siblings(w.Entry); entry < end; entry++ {
		stem, gap := lex.Records[entry].Stem, cost(entry)-base
		n := slices.IndexFunc(c.candidates, func(o Candidate) bool { return lex.Records[o.Entry].Stem == stem })
		if n < 0 && gap <= maxGap {
			c.candidates = append(c.candidates, Candidate{entry, gap})
		} else if n >= 0 && gap < c.candidates[n].Gap {
			c.candidates[n] = Candidate{entry, gap}
		}
	}
	if len(c.candidates) > 1 {
		c.kinds = [2]uint32{c.kind(u, before), c.kind(u, after)}
	}
	return c.candidates
}

// Bias returns the feature that names a reading. A model has a weight for it
// exactly if it has learned the contexts of that reading.
func (c *Chooser) Bias(candidate Candidate) weights.Feature {
	return weights.Feature(1).With(c.Lexicon.Records[candidate.Entry].Stem)
}

// GeneralFeatures is how many of a candidate's features, from the first, do not name its reading.
const GeneralFeatures = 2

// Features returns the features of a candidate that Candidates has just returned
// for words[i]; those that name the reading only if lexical is set. The result is
// valid until the next call.
func (c *Chooser) Features(u *speech.Utterance, words []speech.Word, i int, candidate Candidate, lexical bool) []weights.Feature {
	lex := c.Lexicon
	r := &lex.Records[candidate.Entry]
	own := uint32(r.Traits)<<8 | uint32(lex.Grammar[lex.Morphs[candidate.Entry].LeftID].POS)
	if words[i].Len() > len("方") {
		own |= 1 << 16
	}
	c.features = append(c.features[:0],
		weights.Feature(2).With(own).With(c.kinds[0]),
		weights.Feature(3).With(own).With(c.kinds[1]))
	if !lexical {
		return c.features
	}
	if len(c.context) == 0 {
		c.describe(u, words, i)
	}
	bias := c.Bias(candidate)
	c.features = append(c.features, bias)
	for _, v := range c.context {
		c.features = append(c.features, bias.With(uint32(v)).Beside(v)) // so a word's readings miss the cache once
	}
	return c.features
}

// kind sums up a neighbour for the choice between on and kun readings, and of rendaku.
func (c *Chooser) kind(u *speech.Utterance, w *speech.Word) uint32 {
	if !w.POS.IsNoun() && !w.POS.IsPrefix() || w.Len() == 0 {
		return uint32(w.POS)
	}
	last, _ := utf8.DecodeLastRuneInString(u.Surface(w))
	kind := uint32(c.Lexicon.Records[w.Entry].Traits.Stratum())<<8 | 1<<12
	if last > 'ー' {
		kind |= uint32(min(w.Len()/len("方"), 2)) << 13
	} else if last >= 'ァ' {
		kind |= 3 << 13
	}
	if w.POS == speech.Numeral || w.POS == speech.NounAdverbial || w.POS == speech.Pronoun || w.POS.IsPrefix() || w.POS.IsProper() || w.POS == speech.SuffixPerson {
		kind |= uint32(w.POS)
	}
	return kind
}

// key names a word: by its stem if it conjugates, and all numbers alike.
func (c *Chooser) key(w *speech.Word) uint32 {
	switch {
	case w.POS.IsVerb(), w.POS.IsAdjective():
		return c.Lexicon.Records[w.Entry].Stem
	case w.Kind != speech.Voiced:
		return uint32(w.POS)
	}
	return w.Key
}

// describe sets c.context to the facts about the surroundings of words[i].
func (c *Chooser) describe(u *speech.Utterance, words []speech.Word, i int) {
	first, _ := utf8.DecodeRuneInString(u.Surface(&words[i]))
	word := weights.Feature(kanji.Modern(first)) << 32
	add := func(template, a, b uint32) {
		c.context = append(c.context, word.With((template*0x9E3779B1^a)*0x85EBCA6B+b))
	}
	for side, step := range [2]int{-1, +1} {
		t := uint32(side) << 4
		near, at := neighbour(words, i, step)
		far, at := neighbour(words, at, step)
		third, _ := neighbour(words, at, step)
		facing, _ := utf8.DecodeRuneInString(u.Surface(near))
		if step < 0 {
			facing, _ = utf8.DecodeLastRuneInString(u.Surface(near))
		}
		add(t+1, c.key(near), 0)
		add(t+2, uint32(near.POS), uint32(near.Form))
		add(t+3, c.kinds[side], 0)
		add(t+4, uint32(facing), 0)
		add(t+5, c.key(near), c.key(far))
		add(t+6, c.key(near), uint32(far.POS))
		add(t+7, c.key(far), 0)
		add(t+8, c.key(far), c.key(third))
		// The nearest word with a topic, and what stands between: 鹿の角, カレーは辛い.
		for n, w := range [...]*speech.Word{near, far} {
			if topic := c.Lexicon.Records[w.Entry].Topic; topic != 0 {
				link := uint32(n) * near.Key
				add(t+11, uint32(topic), link)
				add(t+12, uint32(topic.Broad()), link)
				break
			}
		}
		for j, n := i+step, 0; j >= 0 && j < len(words) && n < reach && !ends(&words[j]); j, n = j+step, n+1 {
			if w := &words[j]; w.Kind == speech.Voiced && (w.POS == speech.Verb || w.POS == speech.Adjective || w.POS.IsNoun()) {
				add(9, c.key(w), 0)
				if topic := c.Lexicon.Records[w.Entry].Topic; topic != 0 {
					add(13, uint32(topic), 0)
					add(14, uint32(topic.Broad()), 0)
				}
			}
		}
	}
	add(10, words[i].Key, 0)
}
