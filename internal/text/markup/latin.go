package markup

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Aozora Bunko writes a Latin letter with a diacritic as the letter and a sign, between 〔 and 〕: 〔e'tude〕.

// diacritics gives, for each sign, the letters that take it and its combining character. After any
// other letter the sign is itself, so the apostrophe of c'est and l'amour stays.
var diacritics = map[byte]struct{ letters, mark string }{
	'`': {"aeioun", "\u0300"}, '\'': {"aeiouy", "\u0301"}, '^': {"aeioucghjs", "\u0302"}, '~': {"aeioun", "\u0303"},
	'_': {"aeiou", "\u0304"}, ':': {"aeiouy", "\u0308"}, '&': {"au", "\u030A"}, ',': {"c", "\u0327"},
}

// ligatures are the letters that have no combining form.
var ligatures = [...][2]string{
	{"ae&", "æ"}, {"AE&", "Æ"}, {"oe&", "œ"}, {"OE&", "Œ"}, {"s&", "ß"}, {"o/", "ø"}, {"O/", "Ø"},
	{"l/", "ł"}, {"L/", "Ł"}, {"d/", "đ"}, {"D/", "Đ"}, {"!@", "¡"}, {"?@", "¿"},
}

// composedAt returns the letter that s[at:] spells, and the length of that spelling or 0.
func composedAt(s string, at int) (letter string, size int) {
	for _, l := range ligatures {
		if strings.HasPrefix(s[at:], l[0]) {
			return l[1], len(l[0])
		}
	}
	sign := byteAt(s, at+1)
	d := diacritics[sign]
	switch {
	case !cjk.IsLetter(s[at]) || strings.IndexByte(d.letters, s[at]|' ') < 0:
	case sign == ',' && !cjk.IsLetter(byteAt(s, at+2)): // donc, oui
	case sign == '\'' && s[at] == 'u' && byteAt(s, at-1)|' ' == 'q': // qu'il
	default:
		return norm.NFC.String(s[at:at+1] + d.mark), 2
	}
	return "", 0
}

// maxDecomposed bounds the search for 〕, in bytes.
const maxDecomposed = 4096

// decomposed returns the offset in s, which follows 〔, of the 〕 that ends letters to be composed, or -1.
func decomposed(s string) int {
	end := strings.IndexAny(s[:min(len(s), maxDecomposed)], "〔〕")
	if end < 0 || !strings.HasPrefix(s[end:], "〕") {
		return -1
	}
	for at := range end {
		if s[at] < utf8.RuneSelf {
			if _, size := composedAt(s, at); size > 0 {
				return end
			}
		}
	}
	return -1
}
