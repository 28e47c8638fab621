package text

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech/sense"
)

// An SKK entry is: reading /word;note/word/

func cutSKK(r row) (reading, words string, ok bool) {
	reading, words, ok = strings.Cut(r.text(0, tidy), " /")
	reading = strings.TrimSpace(reading)
	return reading, words, ok && reading != "" && !strings.ContainsAny(reading, " \t,") && strings.HasSuffix(words, "/")
}

// fitsSKK leaves to EDICT a word in kana with its tags and its gloss in English.
func fitsSKK(r row) bool {
	reading, words, ok := cutSKK(r)
	first, _, _ := strings.Cut(words, "/")
	return ok && !edictTags.MatchString(first) && !strings.HasPrefix(reading, "？？？") && (!isASCII(first) || !strings.Contains(first, " "))
}

func isASCII(s string) bool { return !strings.ContainsFunc(s, func(r rune) bool { return r > '~' }) }

func parseSKK(c *collector, r row) {
	reading, words, ok := cutSKK(r)
	if !ok {
		c.skip(malformed)
		return
	}
	last, inBlock := reading[len(reading)-1], false
	for rank, word := range strings.Split(strings.TrimSuffix(words, "/"), "/") {
		// [く/多/] repeats the words that were typed with that okurigana.
		if inBlock = word != "]" && (inBlock || strings.HasPrefix(word, "[") && !isASCII(word)); inBlock || word == "]" {
			continue
		}
		switch word, _, _ = strings.Cut(word, ";"); {
		case strings.HasPrefix(word, "(") && strings.HasSuffix(word, ")"):
			c.skip("the word is Lisp")
		case strings.Contains(reading, "#"):
			c.skip("# stands for a number")
		case strings.ContainsAny(reading, "<>?") && !isASCII(reading):
			c.skip("an affix")
		case last >= 'a' && last <= 'z' && isKana(reading[:len(reading)-1]):
			c.skip("a stem, with only a letter for its okurigana")
		default:
			c.add(word, sense.Sense{Reading: spelling(reading), Conjugation: "*", General: true}, rank)
		}
	}
}
