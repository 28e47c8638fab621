package furigana

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Bounds on the work for one word. Beyond them it gets one reading as a whole.
const (
	maxChars = 32
	maxKana  = 63
	maxSteps = 256
)

const kanaSize = kanji.KanaSize

// word is normalised text with its reading in katakana.
type word struct {
	text, kana string
	hint       bool
	number     bool // in digits, with its counter
	pos        speech.POS
}

// piece pairs text[start:end] of a word with kana[from:to].
type piece struct {
	start, end int
	from, to   int
	ruby       bool
}

// aligner holds the scratch space for dividing the reading of a word. First the
// word's own kana are found in the reading, which leaves a part for each run of
// other characters; then each run is split.
type aligner struct {
	path, best pieceList
	ways       int // complete paths found
	bestCost   int
	steps      int
	scoring    bool
	// known, if it is set, keeps what align has returned. That saves a book a third of its time.
	known map[word][]piece
}

// pieceList has room for a piece for each character of a word.
type pieceList struct {
	items [maxChars]piece
	n     int
}

func (l *pieceList) add(p piece) {
	l.items[l.n] = p
	l.n++
}

// recall is align, with the help of a.known.
func (a *aligner) recall(w word) []piece {
	const maxKnown = 1 << 16
	if a.known == nil {
		return a.align(w)
	}
	pieces, ok := a.known[w]
	if !ok {
		if pieces = a.align(w); len(a.known) < maxKnown {
			a.known[word{strings.Clone(w.text), strings.Clone(w.kana), w.hint, w.number, w.pos}] = slices.Clone(pieces)
		}
	}
	return pieces
}

// align returns pieces that cover w in order. They are valid until the next call.
func (a *aligner) align(w word) []piece {
	a.ways = 0
	if !w.number && len(w.kana) <= maxKana*kanaSize && utf8.RuneCountInString(w.text) <= maxChars {
		// Nearly every word has one way, which needs no look-up of readings.
		if a.searchAll(w, false); a.ways > 1 {
			a.searchAll(w, true)
		}
	}
	out := &a.path
	out.n = 0
	if a.ways == 0 || w.hint && !strings.ContainsFunc(w.text, kanji.IsLike) {
		w.undivided(out)
		return out.items[:out.n]
	}
	for _, p := range a.best.items[:a.best.n] {
		if p.ruby {
			w.split(out, p)
		} else {
			out.add(p)
		}
	}
	return out.items[:out.n]
}

func (a *aligner) searchAll(w word, scoring bool) {
	a.path.n, a.ways, a.steps, a.scoring = 0, 0, 0, scoring
	a.search(w, 0, 0, 0)
}

// search extends a.path from the given offsets of the text and the reading.
func (a *aligner) search(w word, start, from, cost int) {
	if a.steps++; a.steps > maxSteps {
		return
	}
	if start == len(w.text) {
		if from == len(w.kana) {
			if a.ways++; a.ways == 1 || cost < a.bestCost {
				a.bestCost, a.best.n = cost, copy(a.best.items[:], a.path.items[:a.path.n])
			}
		}
		return
	}
	try := func(end, to int, ruby bool, more int) {
		a.path.add(piece{start, end, from, to, ruby})
		a.search(w, end, to, cost+more)
		a.path.n--
	}
	r, size := utf8.DecodeRuneInString(w.text[start:])
	switch rest := w.kana[from:]; {
	case isSilent(r):
		try(start+size, from, false, 0)
	case cjk.IsKana(r):
		if sounds(r, rest) {
			// The ヶ of 八ヶ岳 is written like a kana but read like a kanji.
			try(start+size, from+kanaSize, strings.ContainsRune("ヶヵケ", r) && !strings.HasPrefix(rest, "ケ"), 0)
		}
	default:
		end := len(w.text) - len(strings.TrimLeftFunc(w.text[start:], func(r rune) bool { return !cjk.IsKana(r) && !isSilent(r) }))
		for to := from + kanaSize; to <= len(w.kana); to += kanaSize {
			if end == len(w.text) && to < len(w.kana) || !kanji.StartsMora(w.kana[to:]) && !startsKana(w.text[end:]) {
				continue
			}
			more := 0
			if a.scoring {
				more = w.cost(piece{start, end, from, to, true})
			}
			try(end, to, true, more)
		}
	}
}

// cost rates how unlikely it is that the run p has its part of the reading.
func (w word) cost(p piece) int {
	run, kana := w.text[p.start:p.end], w.kana[p.from:p.to]
	if ways, _ := divide(run, kana, kanji.Common); ways > 0 {
		return 0
	}
	if ways, _ := divide(run, kana, kanji.Any); ways > 0 {
		return 1
	}
	off := len(kana)/kanaSize - 2*utf8.RuneCountInString(run)
	if m, _ := mora.Next(kana); m.Vowel() == mora.None {
		return 20 + off*off
	}
	return 4 + off*off
}

// undivided gives w one reading, less any kana that start or end both it and the
// text. A hint's reading is kept whole, since such kana may agree by chance.
func (w word) undivided(out *pieceList) {
	p := piece{0, len(w.text), 0, len(w.kana), true}
	for !w.hint && p.to-p.from > kanaSize {
		first, _ := utf8.DecodeRuneInString(w.text[p.start:p.end])
		last, _ := utf8.DecodeLastRuneInString(w.text[p.start:p.end])
		if cjk.IsKana(first) && sounds(first, w.kana[p.from:]) {
			p.start, p.from = p.start+kanaSize, p.from+kanaSize
		} else if cjk.IsKana(last) && sounds(last, w.kana[p.to-kanaSize:]) {
			p.end, p.to = p.end-kanaSize, p.to-kanaSize
		} else {
			break
		}
	}
	if p.start > 0 {
		out.add(piece{0, p.start, 0, p.from, false})
	}
	out.add(p)
	if p.end < len(w.text) {
		out.add(piece{p.end, len(w.text), p.to, len(w.kana), false})
	}
}

// sounds reports whether the kana r of a word can be the start of kana, which may
// be a pronunciation (は as ワ, う as ー) where a user's dictionary has only that.
func sounds(r rune, kana string) bool {
	if kanji.Spells(r, kana) {
		return true
	}
	got, _ := utf8.DecodeRuneInString(kana)
	const vowels = "アイウエオァィゥェォー"
	switch r = mora.Katakana(r); {
	case r == 'ー' || got == 'ー':
		return strings.ContainsRune(vowels, r) && strings.ContainsRune(vowels, got)
	case strings.ContainsRune("ァィゥェォ", r):
		return got == r+1
	}
	return r == 'ハ' && got == 'ワ' || r == 'ヘ' && got == 'エ'
}

func startsKana(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return cjk.IsKana(r)
}

// isSilent reports whether r has no sound when it stands inside a word.
func isSilent(r rune) bool {
	return !kanji.IsLike(r) && !cjk.IsKana(r) && (unicode.IsSpace(r) || strings.ContainsRune("・、。!?()「」『』", r))
}
