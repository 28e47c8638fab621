package hint

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// closers are the characters whose normal form starts the end of a hint.
const closers = "」』)]】》）］｣︶︼︾﹂﹄﹈﹚⁾₎≫>＞﹥〕︺﹞〉\u232A﹀}｝︸﹜_＿︳︴﹍﹎﹏"

// NextCloser returns the offset of the first bracket that could close a hint, or -1.
// The text is valid UTF-8 and need not be normalised, so this can spare that work.
func NextCloser(text string) int {
	for at := 0; at < len(text); {
		// Kana and kanji, and the rest of U+3040 to U+EFFF.
		for at+1 < len(text) && (uint16(text[at])<<8|uint16(text[at+1]))-0xE381 < 0xEF00-0xE381 {
			at += cjk.Size
		}
		if strings.HasPrefix(text[at:], "、") || strings.HasPrefix(text[at:], "。") {
			at += cjk.Size
			continue
		}
		r, size := utf8.DecodeRuneInString(text[at:])
		if strings.ContainsRune(closers, r) {
			// A reading ends in kana, not in a kanji, a letter, a digit or a full stop.
			if last, _ := utf8.DecodeLastRuneInString(text[:at]); !kanji.Is(last) && (last < '0' || last > 'z') && last != '。' {
				return at
			}
		}
		at += size
	}
	return -1
}
