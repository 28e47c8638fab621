package source

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
)

// Class is a row and a column of the connection matrix: a part of speech with its
// conjugation, or one frequent word of it. Class 0 is the edge of a sentence.
type Class struct {
	POS         speech.POS
	Conjugation speech.Conjugation
	Form        speech.Form
	// Word is the one word that the class is for, or "*".
	Word string
	// Ending replaces the last kana of the dictionary form in this Form. Regular
	// is false for a class that new words do not take.
	Ending  string
	Regular bool
}

// Classes is indexed by class number.
type Classes []Class

// ParseClasses reads data/lexicon/classes.tsv.
func ParseClasses(text string) (Classes, error) {
	var classes Classes
	for line, f := range table.Rows(text) {
		if len(f) != 5 || f[4] == "" {
			return nil, fmt.Errorf("classes.tsv:%d: want 5 fields", line)
		}
		pos, ok1 := speech.ParsePOS(f[0])
		conjugation, ok2 := speech.ParseConjugation(f[1])
		form, ok3 := speech.ParseForm(f[2])
		if !ok1 || !ok2 || !ok3 {
			return nil, fmt.Errorf("classes.tsv:%d: unknown grammar %q", line, f[:3])
		}
		classes = append(classes, Class{pos, conjugation, form, f[3], f[4][1:], f[4][0] == '-'})
	}
	return classes, nil
}

// Of returns the class for words of pos that do not conjugate.
func (cs Classes) Of(pos speech.POS) (uint16, bool) {
	found := -1
	for i, c := range cs {
		if i > 0 && c.POS == pos && c.Conjugation == 0 && (found < 0 || c.Word == "*" && cs[found].Word != "*") {
			found = i
		}
	}
	return uint16(max(found, 0)), found >= 0
}

// Endings returns the endings of each class, from a table with the columns of
// data/sentences/endings.tsv. An error starts with its line.
func (cs Classes) Endings(text string) ([][]string, error) {
	endings := make([][]string, len(cs))
	for line, f := range table.Rows(text) {
		if len(f) != 4 {
			return nil, fmt.Errorf("%d: %d fields, want 4", line, len(f))
		}
		for i, c := range cs {
			fits := slices.ContainsFunc(strings.Fields(f[2]), func(prefix string) bool {
				return prefix == "*" || strings.HasPrefix(c.Conjugation.String(), prefix)
			})
			if fits && c.Form.String() == f[1] && c.POS.String() == f[0] {
				endings[i] = append(endings[i], strings.Fields(f[3])...)
			}
		}
	}
	return endings, nil
}

// Group is a coarse part of speech, on which the NAIST dictionary and UniDic agree.
type Group uint8

// The groups.
const (
	GroupFunction Group = iota
	GroupContent
	GroupVerb
	GroupAdjective
	GroupSuffix
	GroupPrefix
	GroupPerson
	GroupProper
)

// GroupOf returns the group of pos.
func GroupOf(pos speech.POS) Group {
	switch {
	case pos.IsVerb():
		return GroupVerb
	case pos.IsAdjective():
		return GroupAdjective
	case pos.IsSuffix():
		return GroupSuffix
	case pos.IsPrefix():
		return GroupPrefix
	case pos.IsPerson():
		return GroupPerson
	case pos.IsProper():
		return GroupProper
	case pos.IsNoun(), pos.IsAdverb(), pos == speech.Adnominal, pos == speech.Conjunction:
		return GroupContent
	}
	return GroupFunction
}
