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

// Differences returns the indexes of a at which it differs from b, by the fewest edits.
// What a lacks counts against the element before it.
func Differences[T comparable](a, b []T) (indexes []int) {
	rows := distances(a, b)
	for i, j := len(a), len(b); len(a) > 0 && rows[i][j] > 0; {
		at := max(i-1, 0)
		switch {
		case i > 0 && j > 0 && a[i-1] == b[j-1]:
			i, j = i-1, j-1
			continue
		case i > 0 && j > 0 && rows[i-1][j-1] < rows[i][j]:
			i, j = i-1, j-1
		case i > 0 && rows[i-1][j] < rows[i][j]:
			i--
		default:
			j--
		}
		indexes = append(indexes, at)
	}
	return indexes
}

// Distance returns the edit distance between a and b.
func Distance[T comparable](a, b []T) int { return distances(a, b)[len(a)][len(b)] }

// distances returns the edit distance between each start of a and each of b.
func distances[T comparable](a, b []T) [][]int {
	rows := make([][]int, len(a)+1)
	for i := range rows {
		rows[i] = make([]int, len(b)+1)
		for j := range rows[i] {
			switch {
			case i == 0 || j == 0:
				rows[i][j] = i + j
			case a[i-1] == b[j-1]:
				rows[i][j] = rows[i-1][j-1]
			default:
				rows[i][j] = 1 + min(rows[i-1][j-1], rows[i-1][j], rows[i][j-1])
			}
		}
	}
	return rows
}
