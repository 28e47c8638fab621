// Package doubt estimates the chance that each word is read right, and finds its other readings.
//
// The evidence is how close those come, by the reader's own costs or in the guess at an unlisted
// word. No such odds allow for a word that the lexicon lacks, so a logistic model calibrates them by
// the kind of word. It was learned from the mistakes on sentences that the reader had not seen.
package doubt

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Nat is the weight that makes a mistake e times as likely, against none.
const Nat = 1000

// Judge holds the scratch space of one goroutine.
type Judge struct {
	Weights weights.Table
	// Observe, if it is set, is shown the features of each doubt, for training.
	Observe func(speech.Span, []weights.Feature)

	lex     *lexicon.Lexicon
	guesser guess.Model
	lattice lattice
}

// New returns a judge that has its costs from scorer.
func New(scorer *model.Scorer) *Judge {
	lex, guesser := scorer.Lexicon, guess.Builtin()
	return &Judge{
		Weights: weights.Table(data.DoubtWeights), lex: lex, guesser: guesser,
		lattice: lattice{lex: lex, scorer: scorer, finder: lex.NewFinder(), guesser: guesser},
	}
}

// Evidence is what is known of one of the segmenter's words.
type Evidence struct {
	word   judged
	others *rivalry // nil for most words, which keeps the evidence on a long text small
}

// judged is as much of a word as its doubt depends on.
type judged struct {
	speech.Span
	Spoken speech.Span
	Key    uint32
	Entry  int32
	Kind   speech.Kind
	Source speech.Source
	POS    speech.POS
}

func judgedOf(w *speech.Word) judged {
	return judged{w.Span, w.Spoken, w.Key, w.Entry, w.Kind, w.Source, w.POS}
}

func (w *judged) surface(u *speech.Utterance) string     { return u.Text[w.Start:w.End] }
func (w *judged) spoken(u *speech.Utterance) []mora.Mora { return u.Morae[w.Spoken.Start:w.Spoken.End] }

// rivalry is the other readings of a word.
type rivalry struct {
	// The odds of the rivals against the reading that was chosen, by their kind: other readings
	// of the word, other borders, and other guesses.
	choice, split, guess float64
	rivals               []speech.Rival // their Chance holds those odds
}

// rivalry returns e.others, to be read.
func (e *Evidence) rivalry() rivalry {
	if e.others == nil {
		return rivalry{}
	}
	return *e.others
}

// contested returns e.others, to be added to.
func (e *Evidence) contested() *rivalry {
	if e.others == nil {
		e.others = new(rivalry)
	}
	return e.others
}

func (o *rivalry) add(total *float64, r speech.Rival) {
	i := slices.IndexFunc(o.rivals, func(old speech.Rival) bool { return old.Span == r.Span && old.Spoken == r.Spoken })
	if i < 0 {
		o.rivals, *total = append(o.rivals, r), *total+r.Chance
	} else if gain := r.Chance - o.rivals[i].Chance; gain > 0 {
		o.rivals[i], *total = r, *total+gain
	}
}

// sameSound reports whether two pronunciations differ at most in how they spell their sounds.
func sameSound(a, b []mora.Mora) bool {
	var x, y [16]mora.Mora
	return len(a) == len(b) && slices.EqualFunc(mora.AppendSpoken(x[:0], a), mora.AppendSpoken(y[:0], b), func(x, y mora.Mora) bool {
		return x == y || x.Spellings().IPA == y.Spellings().IPA
	})
}

// Gather returns, in the memory of buffer, the evidence on each of words. They are the segmenter's.
// With explain, each rival has its reason.
func (j *Judge) Gather(buffer []Evidence, u *speech.Utterance, words []speech.Word, explain bool) []Evidence {
	all := slices.Grow(buffer[:0], len(words))
	for _, w := range words {
		u.Interrupt.Check()
		e := Evidence{word: judgedOf(&w)}
		if w.Source == speech.FromKanji && j.lex.Records[w.Entry].Traits&lexicon.Unlisted != 0 {
			const beam = 6
			readings := j.guesser.Readings(u.Surface(&w), guess.KindOf(w.POS), beam)
			for _, r := range readings {
				if other := r.AppendSpoken(nil); !sameSound(other, e.word.spoken(u)) {
					others := e.contested()
					others.add(&others.guess, speech.Rival{Span: w.Span, Spoken: mora.Kana(other), Spelled: r.Kana(), Chance: r.Chance / readings[0].Chance})
				}
			}
		}
		all = append(all, e)
	}
	j.lattice.gather(u, all, explain)
	return all
}

// Decide sets u.Doubts for the finished words of u. The evidence is empty if there was no lattice.
func (j *Judge) Decide(u *speech.Utterance, evidence []Evidence) {
	var features []weights.Feature
	rivals := 0
	for i := range evidence {
		rivals += len(evidence[i].rivalry().rivals)
	}
	u.Doubts, u.Rivals = slices.Grow(u.Doubts, len(u.Words)), slices.Grow(u.Rivals, rivals)
	for i := 0; i < len(u.Words); {
		u.Interrupt.Check()
		for len(evidence) > 0 && evidence[0].word.Start < u.Words[i].Start {
			evidence = evidence[1:]
		}
		e, end := Evidence{word: judgedOf(&u.Words[i])}, i+1
		if len(evidence) > 0 && evidence[0].word.Start == e.word.Start && evidence[0].word.Source == e.word.Source && evidence[0].word.End >= e.word.End {
			e = evidence[0] // of the whole compound, where it has been divided since
		}
		for end < len(u.Words) && u.Words[end].End <= e.word.End {
			end++
		}
		if w := &u.Words[i]; w.Kind == speech.Unread {
			u.Doubts = append(u.Doubts, speech.Doubt{Span: w.Span})
		} else if w.Kind == speech.Voiced && !w.Source.Correction() {
			if features = j.features(features[:0], u, &e, i, end); j.Observe != nil {
				j.Observe(e.word.Span, features)
			}
			u.Doubts = append(u.Doubts, j.verdict(u, &e, features))
		}
		i = end
	}
}

// verdict returns the doubt of e, whose rivals it adds to u.
func (j *Judge) verdict(u *speech.Utterance, e *Evidence, features []weights.Feature) speech.Doubt {
	const unknown = 0.02 // the odds that the right reading is none of the rivals
	score := 0
	for _, f := range features {
		score += j.Weights.Get(f)
	}
	o := e.rivalry()
	d := speech.Doubt{Span: e.word.Span, Confidence: 1 / (1 + math.Exp(float64(score)/Nat))}
	for i := range o.rivals {
		// What was chosen has the best score, so no rival is likelier, however doubtful both are.
		o.rivals[i].Chance = min(o.rivals[i].Chance*(1-d.Confidence)/(o.choice+o.split+o.guess+unknown), d.Confidence)
	}
	slices.SortStableFunc(o.rivals, func(a, b speech.Rival) int { return cmp.Compare(b.Chance, a.Chance) })
	d.Rivals = speech.Span{Start: int32(len(u.Rivals)), End: int32(len(u.Rivals) + len(o.rivals))}
	u.Rivals = append(u.Rivals, o.rivals...)
	return d
}

// level sorts odds into a few steps, with zero for none.
func level(odds float64) uint32 {
	if odds == 0 {
		return 0
	}
	return uint32(min(max(math.Log(odds)+8, 1), 9))
}

// shape sums up a word by the script of its start, and its length.
func shape(surface string) uint32 {
	first, _ := utf8.DecodeRuneInString(surface)
	script := uint32(0)
	switch {
	case strings.ContainsFunc(surface, kanji.IsLike):
		script = 1
	case cjk.IsHiragana(first):
		script = 2
	case cjk.IsKatakana(first):
		script = 3
	case cjk.IsLetter(first):
		script = 4
	}
	return script<<4 | uint32(min(utf8.RuneCountInString(surface), 3))
}

// features appends those of e, which is of the words of u from i to end.
func (j *Judge) features(dst []weights.Feature, u *speech.Utterance, e *Evidence, i, end int) []weights.Feature {
	w, o := &e.word, e.rivalry()
	form, all := shape(w.surface(u)), level(o.choice+o.split+o.guess)
	var beside [2]uint32 // whether a kanji touches it, and of a word how long
	for side, n := range [2]int{i - 1, end} {
		if n >= 0 && n < len(u.Words) && u.Words[n].Kind == speech.Voiced {
			beside[side] = shape(u.Surface(&u.Words[n]))
		}
	}
	kind := weights.Feature(1).With(uint32(w.Source)).With(form)
	dst = append(dst, weights.Feature(2).With(0), kind, kind.With(1<<8|uint32(w.POS)), kind.With(2<<8|beside[0]), kind.With(3<<8|beside[1]))
	if w.Source == speech.FromBuiltin {
		first, last := j.lex.Find(w.surface(u))
		return append(dst, kind.With(4<<8|uint32(min(last-first, 1))|uint32(j.lex.Records[first].Traits&lexicon.Ambiguous)), kind.With(w.Key))
	}
	dst = append(dst, weights.Feature(3).With(w.Key).WithText(mora.Kana(w.spoken(u))),
		weights.Feature(4).With(all), weights.Feature(5).With(all).With(form), weights.Feature(6).With(all/2).With(uint32(w.POS)),
		weights.Feature(7).With(level(o.choice)), weights.Feature(8).With(level(o.split)), weights.Feature(9).With(level(o.guess)))
	if w.Entry != 0 {
		r, cost := &j.lex.Records[w.Entry], uint32(max(j.lex.Records[w.Entry].Cost, 0)/2000)
		dst = append(dst, weights.Feature(10).With(cost).With(form), weights.Feature(11).With(uint32(r.Traits)).With(form>>4),
			weights.Feature(12).With(uint32(min(r.Topic, 1))).With(form), weights.Feature(13).With(r.Stem).With(all/3))
	}
	return dst
}
