package text

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech/sense"
)

// The exports of input methods have a reading, a word, a part of speech and perhaps a comment.

// imeClass ignores the mark with which ATOK says how a word was registered.
func imeClass(r row) (sense.Class, bool) {
	return sense.ClassOf(strings.TrimRight(r.text(2, tidy), "*$"))
}

func fitsIME(r row) bool {
	c, known := imeClass(r)
	// 猫,ネコ,名詞 has the word first.
	return known && (c.NoReading || isKana(spelling(r.text(0, tidy))))
}

func parseIME(c *collector, r row) {
	reading, word := spelling(r.text(0, tidy)), r.text(1, tidy)
	class, _ := imeClass(r)
	switch {
	case word == "":
		c.skip(malformed)
	case class.NoReading:
		c.skip("a shortcut, a face or a suppressed word is no reading")
	case headingRole(word) == keyRole && headingRole(reading) == readingRole:
		c.skip("a header")
	default:
		// A verb is listed by its stem, though people also type the whole of it.
		if !strings.HasSuffix(word, class.Ending) {
			word, reading = word+class.Ending, reading+class.Ending
		}
		c.add(word, senseOf(reading, class), r.line)
	}
}
