package source

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// amend applies a table of words; data/lexicon/words.tsv describes the columns.
// An error starts with its line.
func (s *Source) amend(text string) error {
	type word struct{ surface, spelled string }
	var added []Entry
	named, removed := map[string]bool{}, map[word]bool{}
	classes := map[word][]int{} // indexes of added
	for line, f := range table.Rows(text) {
		entries, err := s.parseWord(f)
		if err != nil {
			return fmt.Errorf("%d: %w", line, err)
		}
		for _, e := range entries {
			w := word{e.Surface, e.Spelled}
			named[e.Surface] = true
			if f[2] == "-" {
				removed[w] = true
				continue
			}
			e.Provider = ByProject
			classes[w], added = append(classes[w], len(added)), append(added, e)
		}
	}
	isReplaced := func(old *Entry) bool {
		w := word{old.Surface, old.Spelled}
		for _, i := range classes[w] {
			e := &added[i]
			if e.Stratum == speech.StratumUnknown {
				e.Stratum, e.Accent2 = old.Stratum, old.Accent2
			}
			e.Topic, e.Rank = cmp.Or(e.Topic, old.Topic), cmp.Or(e.Rank, old.Rank)
			if e.Class == old.Class {
				if e.Accent == speech.AccentUnknown {
					e.Accent = old.Accent
				}
				e.Chain, e.Opinion = old.Chain, old.Opinion
				return true
			}
		}
		return removed[w]
	}
	s.deleteFunc(func(old *Entry) bool { return named[old.Surface] && isReplaced(old) })
	s.Entries = append(s.Entries, added...)
	return nil
}

func (s *Source) parseWord(f []string) ([]Entry, error) {
	if len(f) != 4 && (len(f) != 3 || f[2] != "-") {
		return nil, fmt.Errorf("%d fields, want 4", len(f))
	}
	surface, cuts := cutsOf(f[0])
	e := Entry{Surface: surface, Cuts: cuts, Accent: speech.AccentUnknown, Accent2: speech.AccentUnknown, Opinion: Opinion{Silent, Silent, Silent}}
	reading, spoken, _ := strings.Cut(strings.Map(mora.Katakana, f[1]), "=")
	reading, flat := strings.CutSuffix(reading, "ˉ")
	spelled, nucleus, ok := mora.AppendAccented(nil, reading)
	if flat || nucleus > 0 {
		e.Accent = uint8(nucleus)
	}
	if _, ok2 := mora.Append(nil, spoken); !ok || !ok2 || len(spelled) == 0 || e.Surface == "" {
		return nil, errors.New("want a surface and a reading in kana")
	}
	e.Spelled, e.Spoken = mora.Kana(spelled), spoken
	if f[2] == "-" {
		return []Entry{e}, nil
	}
	cost, err := strconv.ParseInt(f[3], 10, 16)
	if err != nil {
		return nil, fmt.Errorf("cost: %w", err)
	}
	e.Cost = int16(cost)
	posName, conjugationName, inflects := strings.Cut(f[2], " ")
	pos, ok := speech.ParsePOS(posName)
	if !ok {
		return nil, fmt.Errorf("unknown part of speech %q", posName)
	}
	if spoken == "" {
		last := len(spelled)
		if inflects { // an ending is never a long vowel: 思う
			last--
		}
		e.Spoken = mora.Kana(append(mora.AppendSpoken(nil, spelled[:last]), spelled[last:]...))
	}
	if !inflects {
		if pos.IsNoun() {
			e.Chain = compoundChain(len(spelled))
		}
		if e.Class, ok = s.Classes.Of(pos); !ok {
			return nil, fmt.Errorf("%s needs a conjugation", pos)
		}
		return []Entry{e}, nil
	}
	conjugation, _ := speech.ParseConjugation(conjugationName)
	forms := s.Classes.Inflect(e, pos, conjugation)
	if len(forms) == 0 {
		return nil, fmt.Errorf("unknown conjugation %q", f[2])
	}
	return forms, nil
}

// cutsOf takes the bars out of 角|運動量, and returns their places as Entry.Cuts.
func cutsOf(divided string) (surface string, cuts uint16) {
	for part := range strings.SplitSeq(divided, "|") {
		if surface != "" {
			cuts |= 1 << (utf8.RuneCountInString(surface) - 1)
		}
		surface += part
	}
	return surface, cuts
}

// compoundChain returns the usual chain rule of a noun of that many morae.
func compoundChain(morae int) speech.Chain {
	switch {
	case morae <= 2:
		return speech.ChainBefore
	case morae <= 4:
		return speech.ChainFirst
	}
	return speech.ChainOwn
}
