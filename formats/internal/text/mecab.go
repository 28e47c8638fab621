package text

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/openjtalk"
	"github.com/jpserve/jpserve/internal/speech/sense"
)

// Columns of a MeCab dictionary's source, from 0. Open JTalk adds the accent to
// IPADIC's thirteen; UniDic shares the first ten and has its own after them.
const (
	mecabCost          = 3
	mecabPartOfSpeech  = 4
	mecabConjugation   = 8
	mecabForm          = 9
	mecabReading       = 11
	mecabPronunciation = 12
	mecabAccent        = 13
	mecabMinWidth      = 11

	unidicPronunciation = 13
	unidicAccent        = 28
	unidicMinWidth      = 21
)

// isMeCabRow tells an entry from a header, and from a row of another kind of table.
func isMeCabRow(r row) bool {
	pos := r.text(mecabPartOfSpeech, tidy)
	if len(r.cells) < mecabMinWidth || !hasKanji(pos) && !isKana(pos) {
		return false
	}
	_, err := strconv.Atoi(r.text(mecabCost, tidy))
	return err == nil || slices.ContainsFunc(r.cells, func(c cell) bool { return strings.TrimSpace(c.raw) == "*" })
}

// mecabRank returns a row's cost. MeCab lets a user's dictionary leave it empty.
func mecabRank(r row) (int, error) {
	text := cmp.Or(mecabField(r, mecabCost), "0")
	cost, err := wholeNumber(text)
	if err != nil {
		return 0, lineError(r.line, "the cost %.20q is not a whole number", text)
	}
	return cost, nil
}

// isMeCab allows for a title and a header.
func isMeCab(rows []row) bool { return slices.ContainsFunc(rows[:min(len(rows), 5)], isMeCabRow) }

func mecabField(r row, i int) string {
	if s := r.text(i, tidy); s != "*" {
		return s
	}
	return ""
}

// ReadMeCab reads the CSV of a MeCab or Open JTalk dictionary. Values are the
// pronunciations, with their accents; a word that has none is a marker.
func ReadMeCab(text string, o Options) (*Result, error) {
	s, _, err := newScanner(text, o.Delimiter, true)
	if err != nil {
		return nil, err
	}
	result := new(Result)
	for _, r := range s.peek(5) {
		if _, err := strconv.Atoi(r.text(mecabCost, tidy)); err == nil || isMeCabRow(r) {
			break
		}
		result.note("skipped line %d, %.40q, as a title or a header", r.line, r.text(0, tidy))
		s.next()
	}
	var words []Word
	var badAccents, firstBad int
	for s.next() {
		if !isMeCabRow(s.row) {
			return nil, lineError(s.row.line, "not a MeCab entry: expected a surface, two ids, a cost, a part of speech and at least %d fields in all; there are %d", mecabMinWidth, len(s.row.cells))
		}
		w, accentErr := mecabWord(s.row)
		if accentErr != nil {
			badAccents, firstBad = badAccents+1, cmp.Or(firstBad, s.row.line)
		}
		if w.rank, err = mecabRank(s.row); err != nil {
			return nil, err
		}
		words = append(words, w)
	}
	if s.err != nil {
		return nil, s.err
	}
	if len(words) == 0 && len(result.Notes) > 0 {
		return nil, lineError(1, "not a MeCab dictionary: no row has a surface, two ids and a cost")
	}
	if badAccents > 0 { // published dictionaries have a few
		result.note("accents left out because they do not fit their words: %d, the first on line %d", badAccents, firstBad)
	}
	result.settle(withNarrowKeys(words), byCost)
	for i, e := range result.Entries { // the phrases are in the details
		result.Entries[i].Value = sense.OnePhrase(e.Value)
	}
	for i, w := range result.Words {
		result.Words[i].Reading = sense.OnePhrase(w.Reading)
	}
	return result, nil
}

// withNarrowKeys adds each word again under the ASCII that Open JTalk would have widened to its key, where that is another key.
func withNarrowKeys(words []Word) []Word {
	for _, w := range words {
		if key, differs := openjtalk.Narrow(w.Key); differs {
			w.Key = key
			words = append(words, w)
		}
	}
	return words
}

// mecabWord returns a word without an accent, and why, if the row's does not fit.
func mecabWord(r row) (Word, error) {
	w := Word{Key: cmp.Or(r.text(0, tidy), r.cells[0].raw), Sense: grammarOf(r, mecabPartOfSpeech, mecabConjugation, mecabForm)}
	kana, accent := cmp.Or(mecabField(r, mecabPronunciation), mecabField(r, mecabReading)), mecabField(r, mecabAccent)
	if len(r.cells) >= unidicMinWidth {
		kana = mecabField(r, unidicPronunciation)
		accent, _, _ = strings.Cut(mecabField(r, unidicAccent), ",")
	}
	// ’ marks a devoiced vowel, and colons divide accent phrases.
	phrases := strings.Split(tidyReading(strings.ReplaceAll(kana, "’", "")), ":")
	if w.Reading = strings.Join(phrases, ""); !isKana(w.Reading) || strings.Contains(w.Reading, "/") {
		w.Reading = ""
	}
	if w.Reading == "" || accent == "" || accent == "*/*" {
		return w, nil
	}
	var nuclei []int
	for accent := range strings.SplitSeq(accent, ":") {
		nucleus, count, _ := strings.Cut(accent, "/")
		n, err := strconv.Atoi(nucleus)
		if morae, _ := strconv.Atoi(count); err != nil {
			n = -1
		} else if i := len(nuclei); i < len(phrases) && morae == openjtalk.Morae.Count(phrases[i]) {
			n = openjtalk.Morae.Ours(phrases[i], n)
		}
		nuclei = append(nuclei, n)
	}
	return w, w.setPhrases(phrases, nuclei)
}

// setPhrases gives w a reading of accent phrases. Where a nucleus does not fit, it keeps those before it.
func (w *Word) setPhrases(phrases []string, nuclei []int) (err error) {
	for i, n := range nuclei[:min(len(nuclei), len(phrases))] {
		var marked string
		if marked, err = withAccent(phrases[i], n); err != nil {
			break
		}
		phrases[i] = marked
	}
	w.Reading = strings.Join(slices.DeleteFunc(phrases, func(p string) bool { return p == "" }), "/")
	w.Flat = err == nil && isHiragana(w.Reading) && !strings.Contains(w.Reading, "'")
	return err
}
