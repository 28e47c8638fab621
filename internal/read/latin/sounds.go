package latin

import (
	"strings"

	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// SoundsLike reports whether reading may be how the Latin words of text are said, and
// not what they mean. It compares the consonants with those of the words as this
// package reads them, as they are spelled out, and as they are written.
func SoundsLike(text string, reading []mora.Mora) bool {
	var read, spelled []mora.Mora
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !cjk.IsLetter(r) }) {
		read, _ = loan.Builtin().Append(read, word, loan.Alone)
		spelled, _ = loan.Spell(spelled, word)
	}
	if len(read) == 0 {
		return false
	}
	want := skeleton(romanise(reading))
	if digits := len(text) - len(strings.TrimRight(text, "0123456789")); digits > 0 && len(want) > 0 {
		// A number has several readings: only the front is compared.
		return len(reading) > len(read) && (hasFront(want, skeleton(romanise(read))) || hasFront(want, skeleton(romanise(spelled))))
	}
	for _, own := range []string{romanise(read), romanise(spelled), strings.ToLower(text)} {
		if got := skeleton(own); alike(got, want) && (len(want) > 1 || len(reading) <= len(spelled) && own[0] == romanise(reading)[0]) {
			return true
		}
	}
	return false
}

// ReadsAs is a stricter SoundsLike: but for long and double sounds, reading is what this package gives.
func ReadsAs(text string, reading []mora.Mora) bool {
	var read []mora.Mora
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !cjk.IsLetter(r) }) {
		read, _ = loan.Builtin().Append(read, word, loan.Alone)
	}
	return strings.ReplaceAll(romanise(read), "v", "b") == strings.ReplaceAll(romanise(reading), "v", "b")
}

func hasFront(s, front string) bool { return front != "" && strings.HasPrefix(s, front) }

func romanise(ms []mora.Mora) string {
	var b strings.Builder
	for _, m := range ms {
		if m != mora.Long && m != mora.Geminate {
			b.WriteString(m.Spellings().Romaji)
		}
	}
	return b.String()
}

// folds makes one letter of the consonants that borrowing confuses.
var folds = strings.NewReplacer("sh", "s", "ch", "t", "ts", "t", "th", "s", "ph", "h", "ck", "k", "x", "ks",
	"l", "r", "v", "b", "f", "h", "c", "k", "q", "k", "z", "s", "j", "s", "m", "n")

// skeleton returns the consonants of small letters, each run of one as one.
func skeleton(s string) string {
	var out []byte
	var prev byte
	for _, c := range []byte(folds.Replace(s)) {
		if cjk.IsLower(c) && c != prev && !strings.Contains("aeiouyw", string(c)) {
			out = append(out, c)
		}
		prev = c
	}
	return string(out)
}

// alike reports whether a and b have three quarters of the longer in common, in order.
func alike(a, b string) bool {
	row := make([]int, len(b)+1)
	for i := range len(a) {
		diagonal := 0
		for j := range len(b) {
			best := max(row[j], row[j+1])
			if a[i] == b[j] {
				best = diagonal + 1
			}
			diagonal, row[j+1] = row[j+1], best
		}
	}
	return 4*row[len(b)] >= 3*max(len(a), len(b))
}
