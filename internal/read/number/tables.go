package number

import (
	"fmt"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
)

// numeral is a row of numerals.tsv.
type numeral struct {
	name, kana string
	// set is the character by which the rules of a counter refer to the numeral.
	set   rune
	power int // of ten; scalePower for 万 and above
	digit int
}

// noNumeral is in no set.
var noNumeral numeral

const (
	digitWhat  = 10 // 何, the first of the digits that have no value
	digitCount = 13
	scalePower = 4
	maxScale   = 5 // 垓
)

// entry is a row of words.tsv or signs.tsv.
type entry struct {
	kana string
	cues cues
}

// What words.tsv may give in place of kana.
const (
	asLexicon = "lexicon"
	asNumber  = "number"
)

type english struct{ cardinal, ordinal string }

type tables struct {
	numerals [scalePower][digitCount]numeral // by power and digit
	scales   [maxScale + 1]numeral

	counters, tails index[*counter]

	words, abbreviations, pieces, signs, operators, weekdays, eras, prefixes, links, maths index[entry]

	english map[int]english

	codeCues, versionCues, dateCues, fractionCues, ratioCues, durationCues  cues
	scoreCues, yearCues, eraCues, romanCues, nameCues, sinceCues, looseCues cues
	labelCues, headingCues, datePartCues, pairCues, averageCues             cues
	formationCues, applauseCues, countCues                                  cues
}

// index finds the rows whose spelling starts a text: the longest first, and
// those of one length in the order of their table.
type index[T any] struct {
	first map[rune]int32 // one more than an index of rows
	rows  []indexRow[T]
}

type indexRow[T any] struct {
	text  string
	value T
	next  int32 // the next row with the same first character, as in index.first
}

func (x *index[T]) add(spellings string, value T) {
	if x.first == nil {
		x.first = map[rune]int32{}
	}
	for text := range strings.SplitSeq(spellings, " ") {
		c, _ := utf8.DecodeRuneInString(text)
		before, after := int32(0), x.first[c]
		for after != 0 && len(x.rows[after-1].text) >= len(text) {
			before, after = after, x.rows[after-1].next
		}
		x.rows = append(x.rows, indexRow[T]{text, value, after})
		if before == 0 {
			x.first[c] = int32(len(x.rows))
		} else {
			x.rows[before-1].next = int32(len(x.rows))
		}
	}
}

// find returns the first row that starts s and that accept, if given, takes; or nil.
func (x *index[T]) find(s string, accept func(*indexRow[T]) bool) *indexRow[T] {
	c, _ := utf8.DecodeRuneInString(s)
	for i := x.first[c]; i != 0; i = x.rows[i-1].next {
		if row := &x.rows[i-1]; strings.HasPrefix(s, row.text) && (accept == nil || accept(row)) {
			return row
		}
	}
	return nil
}

var load = sync.OnceValue(parseTables)

// parseTables panics at a fault, since the tables are part of the program.
func parseTables() *tables {
	t := &tables{english: map[int]english{}}
	t.loadNumerals()
	for _, f := range table.Rows(data.Counters) {
		t.counters.add(f[0], parseCounter(f, false))
	}
	for _, f := range table.Rows(data.Units) {
		t.counters.add(f[0], parseCounter(f, true))
	}
	for _, f := range table.Rows(data.NumberTails) {
		t.tails.add(f[0], parseCounter(f, true))
	}
	for _, f := range table.Rows(data.NumberWords) {
		t.words.add(f[0], entry{f[1], cues(column(f, 2))})
	}
	for _, f := range table.Rows(data.Abbreviations) {
		t.abbreviations.add(f[0], entry{f[1], cues(column(f, 2))})
	}
	roles := map[string]*index[entry]{
		"sign": &t.signs, "operator": &t.operators, "weekday": &t.weekdays,
		"era": &t.eras, "prefix": &t.prefixes, "link": &t.links, "math": &t.maths, "piece": &t.pieces,
	}
	for _, f := range table.Rows(data.NumberSigns) {
		roles[f[0]].add(f[1], entry{kana: f[2]})
	}
	kinds := map[string]*cues{
		"code": &t.codeCues, "version": &t.versionCues, "date": &t.dateCues, "fraction": &t.fractionCues,
		"ratio": &t.ratioCues, "duration": &t.durationCues, "score": &t.scoreCues, "year": &t.yearCues,
		"era": &t.eraCues, "roman": &t.romanCues, "name": &t.nameCues, "since": &t.sinceCues, "loose": &t.looseCues,
		"label": &t.labelCues, "heading": &t.headingCues, "datepart": &t.datePartCues, "pair": &t.pairCues, "average": &t.averageCues,
		"formation": &t.formationCues, "applause": &t.applauseCues, "count": &t.countCues,
	}
	for _, f := range table.Rows(data.NumberCues) {
		*kinds[f[0]] = cues(strings.TrimSpace(string(*kinds[f[0]]) + " " + f[1]))
	}
	for _, f := range table.Rows(data.EnglishNumbers) {
		t.english[mustAtoi(f[0])] = english{f[1], f[2]}
	}
	return t
}

func (t *tables) loadNumerals() {
	digitSets, powerSets := []rune("0123456789何数幾"), []rune(" 十百千")
	for _, f := range table.Rows(data.Numerals) {
		n := numeral{name: f[0], kana: f[3], digit: mustAtoi(f[2])}
		if f[1] == "scale" {
			n.power, n.set = scalePower, '万'
			t.scales[n.digit] = n
			continue
		}
		if n.power = mustAtoi(f[1]); n.power == 0 {
			n.set = digitSets[n.digit]
		} else {
			n.set = powerSets[n.power]
		}
		t.numerals[n.power][n.digit] = n
	}
}

// column returns a field that a row may leave out.
func column(fields []string, i int) string {
	if i < len(fields) {
		return fields[i]
	}
	return ""
}

func mustAtoi(s string) int {
	n, err := strconv.Atoi(s)
	if err != nil {
		panic(fmt.Sprintf("number: table: %v", err))
	}
	return n
}
