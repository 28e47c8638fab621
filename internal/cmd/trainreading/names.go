package trainreading

import (
	"slices"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// addNames makes phrases of names and compounds, from which some of the words are withheld. Those teach
// how the words that the lexicon lacks are put together: which affix follows what, and what is a name.
func (p *phraser) addNames(s settings) {
	listed, voiced := map[spelling]bool{}, map[string]bool{}
	for _, entries := range p.surfaces {
		for _, e := range entries {
			listed[spelling{e.Surface, e.Spelled}] = true
			if p.pos(e).IsSuffix() && slices.ContainsFunc(entries, func(o *source.Entry) bool { return kanji.Voices(o.Spelled, e.Spelled) }) {
				voiced[e.Surface] = true
			}
		}
	}
	withheld := func(e *source.Entry) bool {
		n := utf8.RuneCountInString(e.Surface)
		return 1 < n && n <= 3 && !e.Frequent() && speech.Hash(e.Surface)%s.withholdOneIn == 0
	}
	addOne := func(t template, e *source.Entry, withheld bool) {
		p.add(named, t, func(s *sentence) { s.addPiece(e.Surface, e.Spelled, piece{class: severalWords, withheld: withheld}) })
	}
	var names [guess.Kinds][]*source.Entry
	for _, entries := range p.surfaces {
		for i, e := range p.leaders(entries) {
			k, _ := p.kindOf(e)
			last, _ := utf8.DecodeLastRuneInString(e.Surface)
			switch {
			case k.form != 0 || !kanji.IsLike(last) && k.noun != guess.Common:
			case i == 0 && (k.noun == guess.Place || !p.pos(e).IsProper()) && isAffixed(e, listed, voiced):
				if k.noun == guess.Common || p.random.IntN(2) == 0 {
					addOne(p.template(templateKinds[k.noun]), e, true)
				}
			case k.noun == guess.Common:
				if _, guessable := p.src.GuessKind(e); guessable && len(entries) == 1 && withheld(e) {
					addOne(p.template("noun"), e, true)
				}
			case e.Cuts == 0 && (i == 0 || k.noun == guess.Surname || k.noun == guess.GivenName && (!e.Frequent() || len(e.Surface) == len("一"))):
				names[k.noun] = append(names[k.noun], e)
			}
		}
	}
	for kind, list := range names {
		for range min(s.names, len(list)) {
			e := p.pick(list)
			if t := p.template(templateKinds[kind]); t.sure || !e.Namesake {
				addOne(t, e, withheld(e))
			}
		}
	}
	short := slices.DeleteFunc(slices.Clone(names[guess.GivenName]), func(e *source.Entry) bool { return len(e.Surface) > len("一") })
	for i := range min(12*s.names, len(names[guess.Surname]), len(short)*s.names) {
		surname, given := p.pick(names[guess.Surname]), p.pick(names[guess.GivenName])
		if i%4 == 0 { // one kanji is common in life, and rare in the lexicon
			given = p.pick(short)
		}
		p.add(named, p.template("person"), func(s *sentence) {
			for _, e := range [...]*source.Entry{surname, given} {
				if name := (piece{class: personName, withheld: withheld(e)}); name.withheld {
					s.addPiece(e.Surface, e.Spelled, name)
				} else {
					s.addPiece(e.Surface, "", piece{accepts: p.like(e)})
				}
				if e == surname && i%10 == 1 {
					s.addText(" ")
					s.pieces[len(s.pieces)-1].End++
				}
			}
		})
	}
}

// isAffixed reports whether e is a listed word of two characters or more, with one kanji before or
// after it, or after it a word that is sometimes voiced there: 嫌い, 会社.
func isAffixed(e *source.Entry, listed map[spelling]bool, voiced map[string]bool) bool {
	chars := []rune(e.Surface)
	for cut := 1; cut < len(chars) && len(chars) > 2; cut++ {
		head, tail := string(chars[:cut]), string(chars[cut:])
		if !voiced[tail] && (cut > 1 || !kanji.Is(chars[0])) && (cut < len(chars)-1 || !kanji.Is(chars[cut])) {
			continue
		}
		if e.Cuts == 1<<(cut-1) {
			return true
		}
		for at := range e.Spelled {
			if listed[spelling{head, e.Spelled[:at]}] && listed[spelling{tail, e.Spelled[at:]}] {
				return true
			}
		}
	}
	return false
}

// pick returns a word of list. Half the time it leans to the frequent ones, as text does.
func (p *phraser) pick(list []*source.Entry) *source.Entry {
	e := list[p.random.IntN(len(list))]
	for range min(len(list)/200, 40) * p.random.IntN(2) {
		if other := list[p.random.IntN(len(list))]; other.Cost < e.Cost && (other.Rank > 0 || e.Rank == 0) {
			e = other
		}
	}
	return e
}
