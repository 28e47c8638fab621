// Package ending gives the accent of an inflected word from its conjugation type
// and the accent of its dictionary form, by the rules of data/endings.tsv.
//
// It works on morae, so it does not matter where a segmenter cuts 買っちゃった.
package ending

import (
	"slices"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Stem is a state of the table: what a word has become after some of its endings.
type Stem uint8

// None is the Stem that no ending follows.
const None Stem = 0

// MaxMorae bounds the morae of a [Word].
const MaxMorae = 63

// Places is a set of places in a word: bit k is that after its kth mora. As a set
// of nuclei, it has bit 0 if the word may be flat.
type Places uint64

// Word is a root and what follows it.
type Word struct {
	Morae []mora.Mora // as spoken
	Root  int         // how many of them are the root: タベ, ヨ, タカ, and one for する and 来る
	Stem  Stem        // what the root is
	Ends  Places      // where the word may end
	// Whole takes in the endings that may also be phrases of their own, such as いる.
	Whole bool
}

// Path is what the endings of a word do to its accent.
type Path struct {
	End int // the morae of the root and the endings
	outcome
}

// outcome has an effect for a flat root and for an accented one, each by the usual choices and by
// those in which every ending takes its second effect. Its offsets are from the start of the word.
type outcome [4]effect

// then returns the outcome once r follows at morae. A nucleus that has its place keeps it.
func (o outcome) then(r *row, at int) outcome {
	for i, was := range &o {
		e := r.flat[i&1]
		if was == accents {
			e = r.accented[i&1]
		}
		if e < unchanged {
			e += effect(at)
		}
		if was >= unchanged && e != unchanged {
			o[i] = e
		}
	}
	return o
}

const maxRows = 24

// Parse finds the longest path through w. Its End is zero if there is none.
func (t *Table) Parse(w *Word) Path {
	s := search{Table: t, Word: w}
	s.from(w.Stem, w.Root, 0)
	p := Path{s.end, outcome{unchanged, unchanged, accents, accents}}
	at := w.Root
	for _, i := range s.best[:s.n] {
		r := &t.rows[i]
		p.outcome, at = p.then(r, at), at+len(r.morae)
	}
	return p
}

type search struct {
	*Table
	*Word
	taken, best [maxRows]uint16
	end, n      int // the morae and the rows of best
}

// from tries the endings that follow the first at morae, which n rows have made the stem s.
func (s *search) from(from Stem, at, n int) {
	stem := &s.stems[from]
	if stem.final && at > s.end && s.Ends>>at&1 != 0 {
		s.best, s.end, s.n = s.taken, at, n
	}
	if n == maxRows || s.end == len(s.Morae) {
		return
	}
	rest := s.Morae[at:]
	if len(rest) > 0 && stem.onward[rest[0]] {
		for i := stem.byFirst[rest[0]]; i != 0; i = s.rows[i].next {
			if r := &s.rows[i]; len(r.morae) <= len(rest) && slices.Equal(r.morae, rest[:len(r.morae)]) && (s.Whole || !r.word) {
				s.taken[n] = i
				s.from(r.to, at+len(r.morae), n+1)
			}
		}
	} else if at <= s.end || s.Ends>>at&1 == 0 {
		return
	}
	for i := stem.empty; i != 0; i = s.rows[i].next {
		s.taken[n] = i
		s.from(s.rows[i].to, at, n+1)
	}
}

// Nucleus returns the usual nucleus of w along p, or 0 if it is flat, and all that
// the rules allow. accent is that of the dictionary form, and 0 if that is flat.
func (w *Word) Nucleus(p Path, accent int) (usual int, allowed Places) {
	effects := p.outcome[2*min(accent, 1):]
	usual, other := w.settle(effects[0], accent)
	allowed = 1<<usual | 1<<other
	if effects[1] != effects[0] {
		k, other := w.settle(effects[1], accent)
		allowed |= 1<<k | 1<<other
	}
	return usual, allowed
}

// settle moves the nucleus that e places to a mora that can carry it. On the second of two vowels
// it may move back, and usually does if the dictionary form shows so: カ'エル, カ'エッタ.
func (w *Word) settle(e effect, accent int) (usual, other int) {
	if e >= unchanged {
		return 0, 0
	}
	k := min(max(int(e), 1), len(w.Morae))
	for k > 1 && w.Morae[k-1].Vowel() == mora.None {
		k--
	}
	if k == 1 || w.Morae[k-1].Consonant() != "" || w.Morae[k-2].Vowel() == mora.None {
		return k, k
	}
	switch v := w.Morae[k-1].Vowel(); {
	case k == accent+1 && k <= w.Root && v == mora.E && k > 2: // カンガエ'ル
		return k, k - 1
	case k == accent+1 && k <= w.Root:
		return k - 1, k
	case k > w.Root && v == mora.U && w.Morae[k-2].Vowel() == mora.U: // one long vowel: ユ'ウノワ
		return k - 1, k - 1
	case k > w.Root && v == mora.U && accent > 0:
		return k, k - 1
	}
	return k, k
}

// Inflected returns the nucleus of a whole inflected form, of which the first root
// morae are the root. It reports false if the table does not have the form.
func (t *Table) Inflected(conjugation string, morae []mora.Mora, root, accent int) (nucleus int, ok bool) {
	if len(morae) > MaxMorae || root > len(morae) {
		return 0, false
	}
	w := Word{Morae: morae, Root: root, Stem: t.Root(conjugation), Ends: 1 << len(morae), Whole: true}
	p := t.Parse(&w)
	nucleus, _ = w.Nucleus(p, accent)
	return nucleus, p.End > 0
}
