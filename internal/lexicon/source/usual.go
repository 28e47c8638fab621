package source

import (
	"fmt"
	"math"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// usualLead is how far a usual reading is ahead of its rivals, at least.
const usualLead = 1500

// nameKinds are the kinds of usual.tsv beside "word".
var nameKinds = map[string]speech.POS{"surname": speech.ProperSurname, "given": speech.ProperGivenName}

// contest is a set of readings that vie with one another: a surface's surnames, its given names, or its other words.
type contest struct {
	surface string
	kind    speech.POS
}

// contestOf returns false for affixes and other names, which follow their neighbours.
func (s *Source) contestOf(e *Entry) (contest, bool) {
	pos := s.Classes[e.Class].POS
	if pos == speech.ProperSurname || pos == speech.ProperGivenName {
		return contest{e.Surface, pos}, true
	}
	return contest{e.Surface, speech.Other}, !pos.IsSuffix() && !pos.IsPrefix() && (!pos.IsProper() || pos == speech.ProperCountry)
}

// markUsual sets Usual on the entries that a table names; data/lexicon/usual.tsv describes its columns.
func (s *Source) markUsual(text string) error {
	readings := map[contest]string{}
	for line, f := range table.Rows(text) {
		if len(f) != 3 || f[0] != "word" && nameKinds[f[0]] == 0 {
			return fmt.Errorf("usual.tsv:%d: want a kind, a surface and a reading", line)
		}
		readings[contest{f[1], nameKinds[f[0]]}] = f[2]
	}
	found, stems := map[contest]bool{}, map[[2]string]speech.Conjugation{}
	for i := range s.Entries {
		e := &s.Entries[i]
		if c, vies := s.contestOf(e); vies && readings[c] == e.Spelled && e.Spelled != "" {
			if e.Usual, found[c] = true, true; s.Classes[e.Class].Form.String() == "基本形" {
				stems[e.stemKey()] = s.Classes[e.Class].Conjugation
			}
		}
	}
	for i := range s.Entries {
		if e := &s.Entries[i]; s.Classes[e.Class].Form != 0 && stems[e.stemKey()] == s.Classes[e.Class].Conjugation {
			e.Usual = true
		}
	}
	for line, f := range table.Rows(text) {
		kind := nameKinds[f[0]]
		spelled, ok := mora.Append(nil, f[2])
		if found[contest{f[1], kind}] {
			continue
		} else if !ok || kind == speech.Other {
			return fmt.Errorf("usual.tsv:%d: the lexicon does not read %s as %s; add it to words.tsv", line, f[1], f[2])
		}
		class, _ := s.Classes.Of(kind)
		s.Entries = append(s.Entries, Entry{
			Surface: f[1], Spelled: f[2], Spoken: mora.Kana(mora.AppendSpoken(nil, spelled)), Class: class, Cost: 9000, Usual: true,
			Accent: speech.AccentUnknown, Accent2: speech.AccentUnknown, Chain: speech.ChainOwn, Provider: BySudachi, Opinion: Opinion{Silent, Silent, Silent},
		})
	}
	return nil
}

// keepUsual gives a usual reading the cost of its cheapest rival, if that is less, and puts the rivals behind it.
func (s *Source) keepUsual() {
	contests := map[contest][]*Entry{}
	for i := range s.Entries {
		if c, _ := s.contestOf(&s.Entries[i]); s.Entries[i].Usual {
			contests[c] = nil
		}
	}
	for i := range s.Entries {
		c, vies := s.contestOf(&s.Entries[i])
		if list, ok := contests[c]; ok && vies {
			contests[c] = append(list, &s.Entries[i])
		}
	}
	for _, entries := range contests {
		var usual, best int16 = math.MaxInt16, math.MaxInt16 - usualLead
		for _, e := range entries {
			if best = min(best, e.Cost); e.Usual {
				usual = min(usual, e.Cost)
			}
		}
		for _, e := range entries {
			if e.Usual {
				e.Cost -= usual - best
			} else {
				e.Cost = max(e.Cost, best+usualLead)
			}
		}
	}
}
