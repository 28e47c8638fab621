package corpus

import (
	"slices"
	"strings"
	"unicode"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

var sameSound = strings.NewReplacer("ヲ", "オ", "ヂ", "ジ", "ヅ", "ズ", "ヰ", "イ", "ヱ", "エ")

// Kana returns the letters of katakana text, with the spellings of one sound folded.
func Kana(text string) (letters []string) {
	last := mora.None
	for _, r := range sameSound.Replace(text) {
		if last != mora.None && (r == 'ー' || last == mora.O && r == 'ウ' || last == mora.E && r == 'イ') {
			r = []rune("アイウエオ")[last-mora.A]
		}
		if !unicode.IsLetter(r) && !unicode.IsNumber(r) {
			continue
		}
		letters, last = append(letters, string(r)), mora.None
		if m, size := mora.Next(string(r)); size > 0 && mora.Katakana(r) == r {
			last = m.Vowel()
		}
	}
	return letters
}

func voiced(phone string) string {
	if strings.Contains("AIUEO", phone) {
		return strings.ToLower(phone)
	}
	return phone
}

// Phones returns Open JTalk's phones without pauses, marks and devoicing.
func Phones(text string) (phones []string) {
	for p := range strings.FieldsSeq(text) {
		if !strings.Contains("^$?[]#_", p) && p != "pau" && p != "sil" {
			phones = append(phones, voiced(p))
		}
	}
	return phones
}

// Phrases returns the accent phrases of prosody text, each with its nucleus
// unless that is final, where it cannot be heard.
func Phrases(text string) (phrases []string) {
	var b strings.Builder
	for p := range strings.FieldsSeq(text) {
		if !strings.Contains("^$?[", p) {
			b.WriteString(voiced(p))
		}
	}
	for p := range strings.FieldsFuncSeq(b.String(), func(r rune) bool { return r == '#' || r == '_' }) {
		phrases = append(phrases, strings.TrimRight(p, "]"))
	}
	return phrases
}

// Falls returns the falls of pitch in prosody text, wherever its phrases end. Each is
// named by the phones around it, so that a misread word shifts no other.
func Falls(text string) (falls []string) {
	const reach = 3
	var phones []string
	var places []int
	for p := range strings.FieldsSeq(text) {
		if p == "]" {
			places = append(places, len(phones))
		}
		phones = append(phones, Phones(p)...)
	}
	for _, at := range places {
		falls = append(falls, strings.Join(phones[max(at-reach, 0):at], "")+"]"+strings.Join(phones[at:min(at+reach, len(phones))], ""))
	}
	return falls
}

// Common returns the number of elements that a and b share, counting repeats.
func Common(a, b []string) (n int) {
	b = slices.Clone(b)
	for _, s := range a {
		if i := slices.Index(b, s); i >= 0 {
			b, n = slices.Delete(b, i, i+1), n+1
		}
	}
	return n
}

// Distance returns the edit distance between a and b.
func Distance[T comparable](a, b []T) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j+1]+1, row[j]+1)
		}
	}
	return row[len(b)]
}
