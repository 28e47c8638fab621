package ending

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// effect is what an ending does to the accent: an offset from the mora before it, or one of these.
type effect int8

const (
	unchanged effect = 100 + iota
	accents
)

// row is one ending after one stem.
type row struct {
	morae          []mora.Mora
	to             Stem
	accented, flat [2]effect // the usual one, then the other
	word           bool
	next           uint16 // the next row of the stem with the same first mora, or with none
}

// stem indexes the rows that follow a Stem. Row 0 is not used.
type stem struct {
	name    string
	final   bool
	byFirst [256]uint16
	empty   uint16
	// onward has the first morae of the rows that follow it directly or after empty ones.
	onward [256]bool
}

type root struct {
	prefix string
	stem   Stem
}

// Table is data/endings.tsv. It is read-only.
type Table struct {
	stems []stem
	rows  []row
	roots []root
}

// Load returns the table. It panics at a fault, since the table is part of the program.
var Load = sync.OnceValue(func() *Table {
	t := &Table{stems: make([]stem, 1, 16), rows: make([]row, 1, 384)}
	for line, f := range table.Rows(data.Endings) {
		if err := t.add(f); err != nil {
			panic(fmt.Sprintf("endings.tsv:%d: %v", line, err))
		}
	}
	for s := range t.stems {
		t.markOnward(&t.stems[s].onward, Stem(s))
	}
	return t
})

func (t *Table) add(f []string) (err error) {
	switch {
	case f[0] == "final":
		for name := range strings.FieldsSeq(f[1]) {
			s := t.intern(name)
			t.stems[s].final = true
		}
		return nil
	case f[0] == "root":
		for prefix := range strings.FieldsSeq(f[2]) {
			t.roots = append(t.roots, root{prefix, t.intern(f[1])})
		}
		return nil
	case len(f) < 5:
		return fmt.Errorf("%d fields, want 5 or 6", len(f))
	}
	from, r := t.intern(f[0]), row{to: t.intern(f[2]), word: len(f) > 5}
	if r.accented, err = parseEffects(f[3]); err != nil {
		return err
	}
	if r.flat, err = parseEffects(f[4]); err != nil {
		return err
	}
	for kana := range strings.FieldsSeq(f[1]) {
		link := &t.stems[from].empty
		if r.morae = mora.Must(strings.TrimPrefix(kana, "-")); len(r.morae) > 0 {
			link = &t.stems[from].byFirst[r.morae[0]]
		}
		t.rows = append(t.rows, r)
		for *link != 0 {
			link = &t.rows[*link].next
		}
		*link = uint16(len(t.rows) - 1)
	}
	return nil
}

func parseEffects(field string) (effects [2]effect, err error) {
	usual, other, two := strings.Cut(field, "/")
	if !two {
		other = usual
	}
	for i, s := range [2]string{usual, other} {
		switch s {
		case "=":
			effects[i] = unchanged
		case "+":
			effects[i] = accents
		default:
			n, err := strconv.ParseInt(s, 10, 5)
			if err != nil {
				return effects, err
			}
			effects[i] = effect(n)
		}
	}
	return effects, nil
}

func (t *Table) intern(name string) Stem {
	if s := t.Stem(name); s != None {
		return s
	}
	t.stems = append(t.stems, stem{name: name})
	return Stem(len(t.stems) - 1)
}

func (t *Table) markOnward(set *[256]bool, s Stem) {
	for m, first := range &t.stems[s].byFirst {
		set[m] = set[m] || first != 0
	}
	for i := t.stems[s].empty; i != 0; i = t.rows[i].next {
		t.markOnward(set, t.rows[i].to)
	}
}

// Stem returns the stem of that name, or None.
func (t *Table) Stem(name string) Stem {
	return Stem(max(slices.IndexFunc(t.stems, func(s stem) bool { return s.name == name }), 0))
}

// Root returns the stem that the roots of a conjugation type are, or None. The
// type is named as in IPADIC, or as in UniDic with ・ for its hyphen.
func (t *Table) Root(conjugation string) Stem {
	for _, r := range t.roots {
		if strings.HasPrefix(conjugation, r.prefix) {
			return r.stem
		}
	}
	return None
}
