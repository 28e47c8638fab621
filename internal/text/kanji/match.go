package kanji

import (
	"iter"
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// KanaSize is the length in bytes of every kana.
const KanaSize = len("あ")

// The kana that change where two readings meet.
const (
	geminating = "ツチクキウリ"
	hRow       = "ハヒフヘホ"
	voiceless  = "カキクケコサシスセソタチツテト" + hRow
)

// Lengths is a set of lengths, in kana: bit n stands for n.
type Lengths uint64

// All yields the lengths in s, shortest first.
func (s Lengths) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := uint64(s); rest != 0 && yield(bits.TrailingZeros64(rest)); {
			rest &= rest - 1
		}
	}
}

// Match returns the lengths of the readings of r, of the given kinds, that kana
// starts with. The arguments are as for [Fits].
func Match(r rune, kinds Kind, kana string, rendaku bool) (set Lengths) {
	for reading, kind := range Readings(r) {
		if kind&kinds != 0 && Fits(reading, kana, rendaku) {
			set |= 1 << (len(reading) / KanaSize)
		}
	}
	return set
}

// Fits reports whether kana, in either script, starts with reading, which is in
// katakana. It allows for gemination before more kana (ガク in がっこう), for ー as a
// long vowel, and for a voiced first sound if rendaku is set (ハナ in ばな).
func Fits(reading, kana string, rendaku bool) bool {
	if len(kana) < len(reading) {
		return false
	}
	for i, want := range reading {
		got, _ := utf8.DecodeRuneInString(kana[i:])
		switch got = mora.Katakana(got); {
		case SameSound(got, want):
		case i == 0 && rendaku && voices(want, got):
		case i > 0 && got == 'ー' && strings.ContainsRune("アイウエオ", want):
		case i > 0 && got == 'ッ' && i+KanaSize == len(reading) && len(kana) > len(reading) &&
			strings.ContainsRune(geminating, want):
		default:
			return false
		}
	}
	return StartsMora(kana[len(reading):])
}

// StartsMora reports whether kana may be cut off from the kana before it: it does
// not start with the second half of キャ or ファ.
func StartsMora(kana string) bool {
	r, _ := utf8.DecodeRuneInString(kana)
	switch mora.Katakana(r) {
	case 'ャ', 'ュ', 'ョ', 'ァ', 'ィ', 'ゥ', 'ェ', 'ォ', 'ヮ':
		return false
	}
	return true
}

// SameSound reports whether two katakana are spellings of one sound.
func SameSound(a, b rune) bool { return a == b || sound(a) == sound(b) }

func sound(r rune) rune {
	switch r {
	case 'ヂ':
		return 'ジ'
	case 'ヅ':
		return 'ズ'
	case 'ヰ':
		return 'イ'
	case 'ヱ':
		return 'エ'
	case 'ヲ':
		return 'オ'
	}
	return r
}

// Voices reports whether rendaku turns the katakana plain into voiced.
func Voices(plain, voiced string) bool {
	a, size := utf8.DecodeRuneInString(plain)
	b, _ := utf8.DecodeRuneInString(voiced)
	return len(plain) == len(voiced) && plain[size:] == voiced[size:] && voices(a, b)
}

// voices reports whether rendaku turns the katakana plain into got. A voiced
// kana follows its plain one in Unicode, and パ follows バ.
func voices(plain, got rune) bool {
	if SameSound(got, plain+1) {
		return strings.ContainsRune(voiceless, plain)
	}
	return got == plain+2 && strings.ContainsRune(hRow, plain)
}

// Spells reports whether the character r of a word, which is not a kanji, stands
// for the kana that follows in its reading. The ヶ of 一ヶ月 and 霞ケ関 is か or が.
func Spells(r rune, kana string) bool {
	got, _ := utf8.DecodeRuneInString(kana)
	r, got = mora.Katakana(r), mora.Katakana(got)
	if r == 'ヶ' || r == 'ヵ' || r == 'ケ' {
		return strings.ContainsRune("ヶヵケカガコ", got)
	}
	return kana != "" && SameSound(r, got)
}

// Joined returns the ways in which two readings, in katakana, may sound as one
// word: unchanged, with rendaku, or with gemination.
func Joined(head, tail string) []string {
	ways := []string{head + tail}
	first, size := utf8.DecodeRuneInString(tail)
	if !strings.ContainsRune(voiceless, first) {
		return ways
	}
	ways = append(ways, head+string(first+1)+tail[size:])
	if strings.ContainsRune(hRow, first) {
		tail = string(first+2) + tail[size:]
		ways = append(ways, head+tail)
	}
	if last, size := utf8.DecodeLastRuneInString(head); len(head) > size && strings.ContainsRune(geminating, last) {
		ways = append(ways, head[:len(head)-size]+"ッ"+tail)
	}
	return ways
}
