// Package align divides a word's reading among its characters.
package align

import (
	"math"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Piece is a character with its share of a reading.
type Piece struct {
	Char rune
	Kana string // katakana
	// Own is the character's reading of which Kana is a form: ハナ for バナ, ガク for ガッ.
	// It is empty if the kanji table has none, and then the division is a guess.
	Own  string
	Kind kanji.Kind // of Own; zero for kana
}

// The costs of a piece, and the most kana that one with no known reading may have.
const (
	plainCost, changedCost, nameCost, strangeCost = 1, 2, 1, 20
	maxStrange                                    = 5
)

// Word returns the likeliest pieces of a surface in kanji and kana, or nil if its kana are not in reading.
func Word(surface, reading string) []Piece {
	type state struct {
		cost  int
		piece Piece
	}
	chars, width := []rune(surface), len(reading)/kanji.KanaSize+1
	best := slices.Repeat([]state{{cost: math.MaxInt32}}, (len(chars)+1)*width)
	best[0].cost = 0
	for i, r := range chars {
		if r == '々' && i > 0 {
			r = chars[i-1]
		}
		for used := range width {
			from := best[i*width+used].cost
			if from == math.MaxInt32 {
				continue
			}
			options(r, reading[used*kanji.KanaSize:], i > 0, func(p Piece, cost int) {
				if to := &best[(i+1)*width+used+len(p.Kana)/kanji.KanaSize]; from+cost < to.cost {
					p.Char, *to = chars[i], state{cost: from + cost}
					to.piece = p
				}
			})
		}
	}
	if best[len(best)-1].cost == math.MaxInt32 {
		return nil
	}
	pieces := make([]Piece, len(chars))
	for i, used := len(chars), width-1; i > 0; i-- {
		pieces[i-1] = best[i*width+used].piece
		used -= len(pieces[i-1].Kana) / kanji.KanaSize
	}
	return pieces
}

// options calls offer with each start of kana that r can stand for.
func options(r rune, kana string, inner bool, offer func(p Piece, cost int)) {
	if !kanji.IsLike(r) {
		first, size := utf8.DecodeRuneInString(kana)
		switch own := string(mora.Katakana(r)); {
		case r == '・':
			offer(Piece{Own: own}, 0)
		case kanji.Spells(r, kana), first == 'ー' && strings.Contains("アイウエオ", own), own == "ハ" && first == 'ワ', own == "ヘ" && first == 'エ':
			offer(Piece{Kana: kana[:size], Own: own}, 0)
		}
		return
	}
	for _, p := range readingsOf(r) {
		if kanji.Fits(p.Own, kana, inner) {
			cost := plainCost
			if p.Kana = kana[:len(p.Own)]; !sameSounds(p.Kana, p.Own) {
				cost = changedCost
			}
			if p.Kind == kanji.Name {
				cost += nameCost
			}
			offer(p, cost)
		}
	}
	if first, _ := utf8.DecodeRuneInString(kana); !inner || first != 'ー' && first != 'ン' && first != 'ッ' {
		for n := kanji.KanaSize; n <= min(len(kana), maxStrange*kanji.KanaSize); n += kanji.KanaSize {
			if kanji.StartsMora(kana[n:]) {
				offer(Piece{Kana: kana[:n]}, strangeCost)
			}
		}
	}
}

// sameSounds reports whether kana, which fits own, has neither rendaku nor gemination.
func sameSounds(kana, own string) bool {
	a, _ := utf8.DecodeRuneInString(kana)
	b, _ := utf8.DecodeRuneInString(own)
	return kanji.SameSound(a, b) && strings.HasSuffix(kana, "ッ") == strings.HasSuffix(own, "ッ")
}

var readings sync.Map // of []Piece, by kanji

func readingsOf(r rune) []Piece {
	if list, ok := readings.Load(r); ok {
		return list.([]Piece)
	}
	var list []Piece
	for own, kind := range kanji.Readings(r) {
		list = append(list, Piece{Own: own, Kind: kind})
	}
	readings.Store(r, list)
	return list
}

// Strangers counts the pieces that have no known reading.
func Strangers(pieces []Piece) (n int) {
	for _, p := range pieces {
		if p.Own == "" {
			n++
		}
	}
	return n
}

// Spoken returns the pronunciation of pieces. A vowel lengthens the one before it
// only inside a kanji's reading or a run of hiragana: 井上 is イノウエ.
func Spoken(pieces []Piece) string {
	var spoken []mora.Mora
	for len(pieces) > 0 {
		kana, r := pieces[0].Kana, pieces[0].Char
		for pieces = pieces[1:]; !kanji.IsLike(r) && len(pieces) > 0 && !kanji.IsLike(pieces[0].Char); pieces = pieces[1:] {
			kana += pieces[0].Kana
		}
		if ms, _ := mora.Append(nil, kana); kanji.IsLike(r) {
			spoken = kanji.AppendSpoken(spoken, kana)
		} else if mora.Katakana(r) != r {
			spoken = mora.AppendSpoken(spoken, ms)
		} else {
			spoken = append(spoken, ms...)
		}
	}
	return mora.Kana(spoken)
}
