package loan

import (
	"slices"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// ending is a row of data/latin/endings.tsv.
type ending struct {
	letters, restore, stemEnd string
	old, new                  []mora.Mora
}

var endings = sync.OnceValue(func() (list []ending) {
	for _, f := range table.Rows(data.LatinEndings) {
		for i := range f {
			f[i] = strings.TrimPrefix(f[i], "-")
		}
		list = append(list, ending{f[0], f[1], f[2], mora.Must(f[3]), mora.Must(f[4])})
	}
	return list
})

// Inflect changes the reading dst[start:] of stem into that of stem with an
// ending such as "s". It reports false, and changes nothing, if no rule fits.
func Inflect(dst []mora.Mora, start int, stem, letters string) ([]mora.Mora, bool) {
	for _, e := range endings() {
		cut := len(dst) - len(e.old)
		if e.letters == letters && strings.HasSuffix(stem, e.stemEnd) && cut > start && slices.Equal(dst[cut:], e.old) {
			return append(dst[:cut], e.new...), true
		}
	}
	return dst, false
}

const (
	minStem = 3 // letters before an ending
	minPart = 4 // letters in each half of a compound, or one fewer for a word of the own table
)

// stem appends the reading of a word in small letters that is listed as a word.
func (r *Reader) stem(dst []mora.Mora, word string) ([]mora.Mora, Reading, bool) {
	for _, t := range [...]Table{r.Own, r.Imported} {
		if e := t.match(word).word; e.Spelling != "" {
			dst, reading := e.Append(dst)
			return dst, reading, true
		}
	}
	return dst, Reading{}, false
}

// inflected reads a listed word with one ending, or with one and a plural.
func (r *Reader) inflected(dst []mora.Mora, word string) ([]mora.Mora, Reading, bool) {
	start, tried := len(dst), ""
	for _, e := range endings() {
		base, ok := strings.CutSuffix(word, e.letters)
		if !ok || e.letters == tried || len(base) < minStem || e.letters == "s" && base[len(base)-1] == 's' {
			continue
		}
		tried = e.letters
		for _, stem := range stems(base, e) {
			if stem == "" {
				continue
			}
			out, reading, ok := r.stem(dst, stem)
			if !ok && e.letters == "s" {
				out, reading, ok = r.inflected(dst, stem)
			}
			if !ok {
				continue
			}
			if out, ok = Inflect(out, start, stem, e.letters); ok {
				return out, Reading{Accent: min(reading.Accent, len(out)-start), Method: Derived}, true
			}
		}
	}
	return dst, Reading{}, false
}

// stems returns the words that may have become base before an ending, likeliest first.
func stems(base string, e ending) [2]string {
	n := len(base)
	switch {
	case e.restore != "" || !isVowel(e.letters[0]) || e.letters == "es":
		return [2]string{base + e.restore}
	case base[n-1] == base[n-2]:
		return [2]string{base, base[:n-1]}
	case isVowel(base[n-2]) && !isVowel(base[n-3]) && n <= 4: // hoping is not from hop
		return [2]string{base + "e"}
	}
	return [2]string{base, base + "e"}
}

// particles are the short words that end many compounds: popup, frontend.
var particles = []string{"up", "out", "off", "end"}

func (r *Reader) isPart(s string) bool {
	// Any other short ending that starts with a vowel (-age, -ice) is seldom a word.
	return len(s) >= minPart || slices.Contains(particles, s) ||
		len(s) >= minStem && (!isVowel(s[0]) || s == "and") && r.Own.match(s).word.Spelling != ""
}

// isEnglishCompound reports whether a word that could be romaji is two common English words: runtime, homepage.
func (r *Reader) isEnglishCompound(word string) bool {
	isCommon := func(s string) bool { return r.Own.match(s).word.Spelling == s }
	for cut := minStem; cut <= len(word)-minPart; cut++ {
		if isCommon(word[:cut]) && isCommon(word[cut:]) {
			return true
		}
	}
	return false
}

// compound reads a word that is two listed words, the second perhaps inflected,
// or a long one that is several, as in a host name or a hashtag.
func (r *Reader) compound(dst []mora.Mora, word string) ([]mora.Mora, Reading, bool) {
	const minRunOn = 13 // letters
	out, reading, ok := r.split(dst, word, nil)
	if !ok && len(word) >= minRunOn {
		var failed uint64
		return r.split(dst, word, &failed)
	}
	return out, reading, ok
}

// split cuts word in two, the longest head first. If failed is not nil it cuts
// the tail again, and keeps there a bit for each length of tail that it could not read.
func (r *Reader) split(dst []mora.Mora, word string, failed *uint64) ([]mora.Mora, Reading, bool) {
	for cut := len(word) - len("up"); cut >= minStem; cut-- {
		rest := word[cut:]
		if failed != nil && *failed>>len(rest)&1 != 0 || !r.isPart(word[:cut]) || !r.isPart(rest) {
			continue
		}
		head, _, ok := r.stem(dst, word[:cut])
		if !ok {
			continue
		}
		out, tail, ok := r.stem(head, rest)
		if !ok && len(rest) > minPart {
			out, tail, ok = r.inflected(head, rest)
		}
		if !ok && failed != nil {
			*failed |= 1 << len(rest)
			out, tail, ok = r.split(head, rest, failed)
		}
		if ok {
			return out, Reading{Accent: len(head) - len(dst) + max(tail.Accent, 1), Method: Derived}, true
		}
	}
	return dst, Reading{}, false
}
