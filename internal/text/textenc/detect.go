package textenc

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/japanese"
)

// An encoding is detected by decoding a sample with each candidate and pricing
// the result: a cost is roughly the bits of surprise at a character in Japanese
// text. Text read in the wrong encoding is full of rare kanji, stray half-width
// kana and invalid bytes.
const (
	costASCII       = 5
	costKana        = 6
	costCommonKanji = 12 // JIS level 1
	costInvalid     = 16
	costRareKanji   = 18
	costOther       = 20

	margin     = 10 // by which the cheapest candidate must win
	wideMargin = 20 // by which UTF-16 must: a NUL in other text is only odd
	sampleSize = 8 << 10
)

// cost prices text, which need not be valid UTF-8, and reports whether so much
// of it is invalid that it cannot be text with a few damaged characters.
func cost(text []byte) (total int, garbage bool) {
	encoder := japanese.EUCJP.NewEncoder()
	var invalid, foreign int
	var prev rune
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case r == utf8.RuneError:
			if size == 1 && text[0] >= 0xE0 && len(text) > 1 && !utf8.RuneStart(text[1]) {
				size = 2 // one character cut short is one fault
			}
			total += costInvalid
			invalid++
		case r >= ' ' && r < 0x7F, r == '\n', r == '\r', r == '\t':
			total += costASCII
		case r >= '、' && r <= 'ー', r >= '！' && r <= '～':
			total += costKana
		case r >= '｡' && r <= 'ﾟ':
			total += costKana
			if r < 'ｦ' || prev < '｡' || prev > 'ﾟ' { // punctuation, or the start of a run
				total += costKana
			}
		case r >= '一' && r <= '鿿':
			var euc [3]byte
			_, _, _ = encoder.Transform(euc[:], text[:size], true) // leaves zeros if JIS lacks it
			if euc[0] >= 0xB0 && euc[0] <= 0xCF {
				total += costCommonKanji
			} else {
				total += costRareKanji
			}
		default:
			total += costOther
		}
		if r >= utf8.RuneSelf {
			foreign++
		}
		prev, text = r, text[size:]
	}
	return total, invalid*8 > foreign
}

func (c *codec) cost(sample []byte) (total int, garbage bool) {
	text, _ := c.decode(sample)
	return cost(text)
}

// byMark returns the encoding whose byte-order mark starts b, or nil.
func byMark(b []byte) *codec {
	for i, c := range codecs {
		if c.bom != "" && bytes.HasPrefix(b, []byte(c.bom)) {
			return &codecs[i]
		}
	}
	return nil
}

// mayStartMark reports whether more bytes could turn b into a byte-order mark.
func mayStartMark(b []byte) bool {
	for _, c := range codecs {
		if len(b) < len(c.bom) && c.bom[:len(b)] == string(b) {
			return true
		}
	}
	return false
}

// detectWide recognises unmarked UTF-16 from the start of a text, or returns nil.
func detectWide(start []byte) (best *codec) {
	sample := start[:min(len(start), sampleSize)]
	sample, _, _ = bytes.Cut(sample, []byte("\x00\x00\x00\x00")) // so many are damage, in any encoding
	if bytes.IndexByte(sample, 0) < 0 {
		return nil
	}
	least, _ := cost(sample)
	least -= wideMargin
	for _, c := range []*codec{UTF16LE.codec(), UTF16BE.codec()} {
		if c.indexNewline(sample) < 0 && bytes.IndexByte(sample, '\n') >= 0 {
			continue // its lines would never end
		}
		if total, garbage := c.cost(sample); total < least && !garbage {
			best, least = c, total
		}
	}
	return best
}

// firstTelling returns the offset of the first byte that is not plain ASCII, or -1.
func firstTelling(b []byte) int {
	for i, c := range b {
		if c >= utf8.RuneSelf || c == 0x1B && isKanjiEscape(b[i:]) {
			return i
		}
	}
	return -1
}

func isKanjiEscape(b []byte) bool {
	return bytes.HasPrefix(b, []byte("\x1b$B")) || bytes.HasPrefix(b, []byte("\x1b$@"))
}

// detectLegacy names the encoding of text that starts at a telling byte and is
// not UTF-8 throughout. It returns nil if that is more likely damaged UTF-8.
func detectLegacy(text []byte) (*codec, error) {
	if isKanjiEscape(text) {
		return ISO2022JP.codec(), nil
	}
	sample := text[:min(len(text), sampleSize)]
	best, other := ShiftJIS.codec(), EUCJP.codec()
	least, garbage := best.cost(sample)
	next, otherGarbage := other.cost(sample)
	if garbage || next < least && !otherGarbage {
		best, other, least, next, garbage, otherGarbage = other, best, next, least, otherGarbage, garbage
	}
	asUTF8, _ := cost(sample)
	switch {
	case garbage || asUTF8-least <= margin:
		return nil, nil
	case next-least <= margin && !otherGarbage:
		one, _ := best.decode(sample)
		two, _ := other.decode(sample)
		return nil, fmt.Errorf("%w: it is not UTF-8, and reads as %.12q in %s and as %.12q in %s", ErrAmbiguous, one, best.name, two, other.name)
	}
	return best, nil
}

// isStrayUTF8 reports whether a line is UTF-8 although c was detected, as in
// files joined with cat.
func (c *codec) isStrayUTF8(line []byte) bool {
	if !utf8.Valid(line) || utf8.RuneCount(line) == len(line) {
		return false
	}
	sample := line[firstTelling(line):]
	sample = sample[:min(len(sample), sampleSize)]
	asUTF8, _ := cost(sample)
	asLegacy, _ := c.cost(sample)
	return asUTF8 < asLegacy
}
