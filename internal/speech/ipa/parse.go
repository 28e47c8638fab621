package ipa

import (
	"bytes"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

var vowels = [...]string{"a", "i", "ɯ", "e", "o"}

type parser struct {
	letters map[rune]string      // variant letters; an empty one is skipped
	morae   map[string]mora.Mora // by onset and vowel
	usual   syllables
}

var loadParser = sync.OnceValue(func() *parser {
	t := &parser{letters: map[rune]string{}, morae: make(map[string]mora.Mora, 320)}
	add := func(spelling string, m mora.Mora) {
		if _, taken := t.morae[spelling]; !taken {
			t.morae[spelling] = m
		}
	}
	for i := range mora.Count() {
		add(mora.Mora(i).Spellings().IPA, mora.Mora(i))
	}
	for _, f := range table.Rows(data.IPA) {
		if f[0] == "letter" {
			t.letters[[]rune(f[1])[0]] = f[2]
			continue
		}
		for _, v := range vowels {
			if m, ok := t.morae[f[2]+v]; ok {
				add(f[1]+v, m)
			}
		}
	}
	t.usual.init(t)
	return t
})

// Parse adds the morae of an IPA value to dst. Beside what [Append] writes
// it takes the variants of data/ipa.tsv, doubled consonants for ッ, and m, n or ŋ
// for ン; it skips spaces and diacritics. If ipa holds anything else, or no mora,
// it returns dst unchanged and false.
func Parse(dst []mora.Mora, ipa string) ([]mora.Mora, bool) {
	t := loadParser()
	out, rest := t.usual.append(dst, ipa)
	out, ok := t.parse(out, rest)
	if !ok || len(out) == len(dst) {
		return dst, false
	}
	return out, true
}

// parse is Parse, a letter at a time. It accepts IPA that has no mora.
func (t *parser) parse(dst []mora.Mora, ipa string) ([]mora.Mora, bool) {
	out := dst
	var buf [32]byte
	onset := buf[:0] // the consonants since the last vowel
	long := false    // whether one of them was marked long
	for _, r := range ipa {
		if r < 'a' || r > 'z' {
			if r == '\u0303' && string(onset) == "ɰ" { // ɰ̃ is ン
				r, onset = 'ɴ', onset[:0]
			} else if unicode.Is(unicode.Mn, r) {
				continue
			}
		}
		if s, ok := t.letters[r]; ok {
			if s == "" {
				continue
			}
			var n int
			r, n = utf8.DecodeLastRuneInString(s)
			onset = append(onset, s[:len(s)-n]...)
		}
		ok := true
		switch {
		case r == 'a', r == 'i', r == 'ɯ', r == 'e', r == 'o':
			out, ok = t.appendSyllable(out, utf8.AppendRune(onset, r), long)
		case r == 'ː' && len(onset) > 0:
			long = true
			continue
		case r == 'ᵝ' && len(onset) == 0: // the rounding of ɯᵝ
		case r == 'ː', r == 'ɴ', r == 'ʔ', r == ' ':
			out, ok = appendCoda(out, onset)
			if m, isMora := t.morae[string(r)]; isMora {
				out = append(out, m)
			}
		case len(onset) < len(buf)/2:
			onset = utf8.AppendRune(onset, r)
			continue
		default:
			ok = false
		}
		if !ok {
			return dst, false
		}
		onset, long = onset[:0], false
	}
	return appendCoda(out, onset)
}

// appendSyllable adds the mora that ends s, after any ン or ッ that its other consonants spell.
func (t *parser) appendSyllable(dst []mora.Mora, s []byte, long bool) ([]mora.Mora, bool) {
	for {
		if m, ok := t.morae[string(s)]; ok {
			if long {
				dst = append(dst, mora.Geminate)
			}
			return append(dst, m), true
		}
		first, n := utf8.DecodeRune(s)
		second, _ := utf8.DecodeRune(s[n:])
		switch {
		case isNasal(first):
			dst = append(dst, mora.Nasal)
			if second == 'j' { // ɲ
				n++
			}
		case first == second, first == 't' && (second == 'ʦ' || second == 'ʨ'), first == 'd' && second == 'ʥ':
			dst = append(dst, mora.Geminate)
		default:
			return dst, false
		}
		s = s[n:]
	}
}

// appendCoda adds the ン that consonants with no vowel after them must be.
func appendCoda(dst []mora.Mora, s []byte) ([]mora.Mora, bool) {
	if len(s) == 0 {
		return dst, true
	}
	r, n := utf8.DecodeRune(s)
	return append(dst, mora.Nasal), isNasal(r) && (n == len(s) || bytes.Equal(s, []byte("nj")))
}

func isNasal(r rune) bool { return r == 'n' || r == 'm' || r == 'ŋ' }
