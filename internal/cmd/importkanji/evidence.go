package importkanji

import (
	"strings"

	"github.com/jpserve/jpserve/internal/cmd/naist"
	"github.com/jpserve/jpserve/internal/cmd/unidic"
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

// uniPenalty puts UniDic's nouns after NAIST's, whose costs are on another scale.
const uniPenalty = 1 << 20

func (e *evidence) addUniDic(w unidic.Entry) {
	// Inflected forms add little but contractions, and their readings have
	// historical spellings, so take the modern dictionary form.
	if w.Surface != w.Base {
		return
	}
	e.addWord(w.Surface, w.BaseReading, strings.HasPrefix(w.POS, "名詞,固有名詞"))
	if w.Origin == "漢" {
		e.sino[usage{kanji: w.Surface, kana: w.BaseReading}] = true
	}
	if strings.HasPrefix(w.POS, "名詞,普通名詞") {
		e.addNoun(w.Surface, noun{w.BaseReading, w.Cost + uniPenalty})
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
