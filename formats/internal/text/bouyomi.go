package text

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
)

// A row of 棒読みちゃん is: priority, N or E, text, replacement. E asks for a whole
// Latin word in any case, which is how every Latin key is matched.

func fitsBouyomi(r row) bool {
	_, err := wholeNumber(r.text(0, tidy))
	kind := r.text(1, tidy)
	return err == nil && (kind == "N" || kind == "E") && r.width() > 2 && r.width() <= 4
}

func parseBouyomi(c *collector, r row) {
	if !fitsBouyomi(r) {
		c.skip(malformed)
		return
	}
	priority, _ := wholeNumber(r.text(0, tidy))
	c.add(r.text(2, tidy), replacement(r.text(3, tidyReading)), -priority)
}

// aquesTalkMarks drops the mark of a devoiced vowel, and makes every border of a phrase ours.
var aquesTalkMarks = strings.NewReplacer("_", "", "+", "/", ";", "/", "’", "'")

// replacement returns the sense of what is to be said for a word: kana in AquesTalk's notation, or any other text.
func replacement(text string) sense.Sense {
	phrases := strings.FieldsFunc(aquesTalkMarks.Replace(text), func(r rune) bool { return r == '/' })
	kana := strings.Join(phrases, "/")
	switch {
	case !isKana(kana):
		if !isASCII(text) {
			text = strings.NewReplacer("'", "", "/", "", "_", "").Replace(text)
		}
		return sense.Sense{Reading: strings.Join(strings.Fields(text), " "), Alias: true}
	case strings.ContainsAny(kana, "'/") || kana != spelling(kana): // the sounds, in either script
		kana = strings.Map(mora.Katakana, kana)
	}
	return sense.Sense{Reading: kana}
}
