package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/lexicon/naist"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// usage is a run of kanji in some word, and how it is read there.
type usage struct {
	kanji, kana string
	name        bool
}

// noun is a word of one kanji.
type noun struct {
	kana string
	cost int
}

// evidence is what the dictionaries say about kanji.
type evidence struct {
	usages map[usage]bool
	sino   map[usage]bool // single kanji that UniDic marks as Sino-Japanese
	alone  map[rune]noun  // the cheapest common noun that is just this kanji
}

func newEvidence() *evidence {
	return &evidence{map[usage]bool{}, map[usage]bool{}, map[rune]noun{}}
}

func (e *evidence) addNAIST(entries []naist.Entry) {
	for _, w := range entries {
		reading := strings.ReplaceAll(w.Reading, ":", "")
		e.addWord(w.Surface, reading, strings.HasPrefix(w.POS, "名詞,固有名詞"))
		if w.POS == "名詞,一般" || w.POS == "名詞,数" || w.POS == "名詞,副詞可能" || w.POS == "名詞,代名詞,一般" {
			e.addNoun(w.Surface, noun{reading, w.Cost})
		}
	}
}

// The columns of UniDic's lexicon.
const (
	uniSurface, uniCost, uniClass, uniSubclass = 0, 3, 4, 5
	uniBase, uniOrigin, uniForm                = 14, 16, 26
	uniColumns                                 = 33
	// uniPenalty puts UniDic's nouns after NAIST's, whose costs are on another scale.
	uniPenalty = 1 << 20
)

func (e *evidence) addUniDic(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	rows := csv.NewReader(f)
	rows.FieldsPerRecord = uniColumns
	for {
		w, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		// Inflected forms add little but contractions, and the kana column has
		// historical spellings, so take the modern dictionary form.
		if w[uniSurface] != w[uniBase] {
			continue
		}
		e.addWord(w[uniSurface], w[uniForm], w[uniSubclass] == "固有名詞")
		if w[uniOrigin] == "漢" {
			e.sino[usage{kanji: w[uniSurface], kana: w[uniForm]}] = true
		}
		if cost, err := strconv.Atoi(w[uniCost]); err == nil && w[uniClass] == "名詞" && w[uniSubclass] == "普通名詞" {
			e.addNoun(w[uniSurface], noun{w[uniForm], cost + uniPenalty})
		}
	}
}

func (e *evidence) addNoun(surface string, n noun) {
	if r := []rune(surface); len(r) == 1 && kanji.Is(r[0]) && isReading(n.kana) {
		if old, ok := e.alone[r[0]]; !ok || n.cost < old.cost {
			e.alone[r[0]] = n
		}
	}
}

// addWord records the runs of kanji in a word, if its kana show in just one way
// which part of the reading each has.
func (e *evidence) addWord(surface, reading string, name bool) {
	if ways := cut(strings.Map(mora.Katakana, surface), reading); len(ways) == 1 {
		for _, u := range ways[0] {
			u.name = name
			e.usages[u] = true
		}
	}
}

// cut returns each way of giving parts of reading to the runs of kanji in surface.
func cut(surface, reading string) (ways [][]usage) {
	start := strings.IndexFunc(surface, kanji.Is)
	if start < 0 {
		if surface == reading {
			return [][]usage{nil}
		}
		return nil
	}
	reading, ok := strings.CutPrefix(reading, surface[:start])
	rest := strings.TrimLeftFunc(surface[start:], kanji.Is)
	for n := kanji.KanaSize; ok && n <= len(reading); n += kanji.KanaSize {
		for _, way := range cut(rest, reading[n:]) {
			if isReading(reading[:n]) && kanji.StartsMora(reading[n:]) {
				ways = append(ways, append(way, usage{kanji: surface[start : len(surface)-len(rest)], kana: reading[:n]}))
			}
		}
	}
	return ways
}

// isReading reports whether s is kana that a word could start with.
func isReading(s string) bool {
	ms, _ := mora.Append(nil, s)
	return len(ms) > 0 && ms[0].Vowel() != mora.None && kanji.StartsMora(s)
}
