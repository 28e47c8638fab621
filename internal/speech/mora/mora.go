// Package mora is the inventory of Japanese morae, read from data/morae.tsv.
package mora

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
)

// Mora is one beat of speech, as it is written in kana: ヲ and オ are different
// values with the same sound.
type Mora uint8

// The morae that have no vowel of their own.
const (
	Long     Mora = iota // ー, which repeats the sound before it
	Nasal                // ン
	Geminate             // ッ
)

// Vowel is the sound that ends a mora.
type Vowel uint8

// The vowels. None is that of [Long], [Nasal] and [Geminate].
const (
	None Vowel = iota
	A
	I
	U
	E
	O
)

// Mora returns the mora that is v alone, from ア to オ. v is not [None].
func (v Vowel) Mora() Mora { return Geminate + Mora(v) }

type row struct {
	kana      string
	consonant string
	spellings Spellings
}

// Spellings is a mora as each notation writes it, apart from any context.
type Spellings struct {
	Vowel    string // Open JTalk's last phone: a vowel, N or cl
	IPA      string // as in japanese.trie
	Narrow   string // standard IPA
	Kokoro   string
	Romaji   string
	Voicevox string // katakana, one spelling for each sound
}

const (
	firstKana = 'ァ'
	kanaCount = 'ー' - firstKana + 1
)

var (
	rows   [256]row
	vowels [256]Vowel // apart from the rows, as they are read for every mora
	count  int
	// single and pair hold a Mora plus one, by katakana; zero means none.
	single [kanaCount]uint8
	pair   [kanaCount][kanaCount]uint8
)

func init() {
	named := map[string]Vowel{"a": A, "i": I, "u": U, "e": E, "o": O}
	for _, f := range table.Rows(data.Morae) {
		rows[count] = row{f[0], f[1], Spellings{f[2], f[3], f[4], f[5], f[6], f[7]}}
		vowels[count] = named[f[2]]
		count++
		if k := []rune(f[0]); len(k) == 1 {
			single[k[0]-firstKana] = uint8(count)
		} else {
			pair[k[0]-firstKana][k[1]-firstKana] = uint8(count)
		}
	}
}

// Count returns the number of morae; their values run from zero.
func Count() int { return count }

// String returns the katakana of m.
func (m Mora) String() string { return rows[m].kana }

// Consonant returns Open JTalk's name for the consonant of m, or "".
func (m Mora) Consonant() string { return rows[m].consonant }

// Vowel returns the vowel of m.
func (m Mora) Vowel() Vowel { return vowels[m] }

// Spellings returns the spellings of m, which the caller must not change.
func (m Mora) Spellings() *Spellings { return &rows[m].spellings }

// Held returns the mora that [Long] stands for after m: its bare vowel, or m
// itself if it has none.
func (m Mora) Held() Mora {
	if v := m.Vowel(); v != None {
		return v.Mora()
	}
	return m
}

// Katakana returns the katakana for a hiragana, and any other rune unchanged.
func Katakana(r rune) rune {
	if 'ぁ' <= r && r <= 'ゖ' {
		return r + 'ァ' - 'ぁ'
	}
	return r
}

// Hiragana returns the hiragana for a katakana, and any other rune unchanged.
func Hiragana(r rune) rune {
	if 'ァ' <= r && r <= 'ヶ' {
		return r - 'ァ' + 'ぁ'
	}
	return r
}

// Next returns the mora that s starts with, in either kana, and its length in
// bytes. The length is zero if s does not start with kana.
func Next(s string) (m Mora, size int) {
	r, n := utf8.DecodeRuneInString(s)
	a := uint32(Katakana(r) - firstKana)
	if a >= kanaCount || single[a] == 0 {
		return 0, 0
	}
	r, n2 := utf8.DecodeRuneInString(s[n:])
	if b := uint32(Katakana(r) - firstKana); b < kanaCount && pair[a][b] != 0 {
		return Mora(pair[a][b] - 1), n + n2
	}
	return Mora(single[a] - 1), n
}

// Append adds the morae of kana to dst. If kana holds anything else, it returns
// dst unchanged and false.
func Append(dst []Mora, kana string) ([]Mora, bool) {
	start := len(dst)
	for kana != "" {
		m, n := Next(kana)
		if n == 0 {
			return dst[:start], false
		}
		dst, kana = append(dst, m), kana[n:]
	}
	return dst, true
}

// AppendAccented is like [Append] for kana that may have a ' after its accent nucleus.
// It also returns the number of morae before that mark, or zero if there is none. A mark
// that follows no mora, or a second one, is refused.
func AppendAccented(dst []Mora, kana string) (out []Mora, nucleus int, ok bool) {
	high, low, marked := strings.Cut(kana, "'")
	out, highOK := Append(dst, high)
	if marked {
		nucleus = len(out) - len(dst)
	}
	if out, ok = Append(out, low); !ok || !highOK || marked && nucleus == 0 {
		return dst, 0, false
	}
	return out, nucleus, true
}

// AccentedKana is the inverse of [AppendAccented].
func AccentedKana(ms []Mora, nucleus int) string {
	if nucleus == 0 {
		return Kana(ms)
	}
	return Kana(ms[:nucleus]) + "'" + Kana(ms[nucleus:])
}

// Must returns the morae of kana that the program itself supplies, and panics
// if there is anything else in it.
func Must(kana string) []Mora {
	ms, ok := Append(nil, kana)
	if !ok {
		panic(fmt.Sprintf("mora: %q is not kana", kana))
	}
	return ms
}

// Kana returns ms in katakana.
func Kana(ms []Mora) string { return string(AppendKana(nil, ms)) }

// AppendKana adds ms to dst in katakana.
func AppendKana(dst []byte, ms []Mora) []byte {
	for _, m := range ms {
		dst = append(dst, m.String()...)
	}
	return dst
}

// Lengthens reports whether m, written after prev inside one morpheme, is spoken
// as a long vowel: トウ, セイ, or the same vowel twice.
func Lengthens(prev, m Mora) bool {
	if m.Consonant() != "" || m.Vowel() == None || m.String() == "ヲ" {
		return false
	}
	p, v := prev.Vowel(), m.Vowel()
	return p == v || p == O && v == U || p == E && v == I
}

// AppendSpoken adds spelled to dst with its long vowels written as [Long]. It is
// for words whose pronunciation no dictionary gives.
func AppendSpoken(dst, spelled []Mora) []Mora {
	prev := Long
	for _, m := range spelled {
		if Lengthens(prev, m) {
			m = Long
		}
		dst, prev = append(dst, m), m
	}
	return dst
}

// IsSingle reports whether kana is one mora, perhaps after ッ.
func IsSingle(kana string) bool {
	m, size := Next(kana)
	if m == Geminate && size > 0 {
		_, more := Next(kana[size:])
		size += more
	}
	return size > 0 && size == len(kana)
}
