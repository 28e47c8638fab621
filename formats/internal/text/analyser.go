package text

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/sense"
)

// The user dictionaries of the analysers Sudachi and kagome. MeCab's is in mecab.go.

// Columns of Sudachi's CSV, from 0. They are MeCab's, with a headword before the part of speech.
const (
	sudachiLeftID       = 1
	sudachiCost         = 3
	sudachiPartOfSpeech = 5
	sudachiConjugation  = 9
	sudachiForm         = 10
	sudachiReading      = 11
	sudachiWidth        = 18
)

// fitsSudachi tells its rows from MeCab's, whose part of speech starts a column earlier.
func fitsSudachi(r row) bool {
	_, err := wholeNumber(r.text(sudachiCost, tidy))
	headword := r.text(mecabPartOfSpeech, tidy)
	_, isClass := sense.ClassOf(headword)
	isClass = isClass || headword == "助詞" || headword == "補助記号" || headword == "空白"
	return err == nil && len(r.cells) >= sudachiWidth && r.width() <= sudachiWidth+1 && (!isClass || headword == r.text(0, tidy))
}

var sudachiEscape = regexp.MustCompile(`\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]{1,6}\})`)

func parseSudachi(c *collector, r row) {
	cost, err := wholeNumber(r.text(sudachiCost, tidy))
	switch {
	case err != nil || len(r.cells) <= sudachiReading:
		c.skip(malformed)
		return
	case r.text(sudachiLeftID, tidy) == "-1":
		c.skip("only a part of other words")
		return
	case strings.HasSuffix(r.text(sudachiPartOfSpeech, tidy), "記号") && r.text(sudachiReading, tidy) == "キゴウ":
		c.skip("a symbol with no reading")
		return
	}
	key := sudachiEscape.ReplaceAllStringFunc(r.text(0, tidy), func(escape string) string {
		code, _ := strconv.ParseInt(strings.Trim(escape, `\u{}`), 16, 32)
		return string(rune(code))
	})
	s := grammarOf(r, sudachiPartOfSpeech, sudachiConjugation, sudachiForm)
	s.Reading = spelling(r.text(sudachiReading, tidy))
	c.add(key, s, cost)
}

// grammarOf reads the four columns of a part of speech, and the conjugation type of a dictionary form.
func grammarOf(r row, pos, conjugation, form int) sense.Sense {
	class, _ := sense.ClassOf(strings.Join([]string{mecabField(r, pos), mecabField(r, pos+1), mecabField(r, pos+2), mecabField(r, pos+3)}, ","))
	s := sense.Sense{POS: class.POS, Conjugation: "*"}
	if pos, form := mecabField(r, pos), mecabField(r, form); pos == "動詞" || pos == "形容詞" {
		if form == "" || form == "基本形" || form == "終止形-一般" {
			s.Conjugation = mecabField(r, conjugation)
		}
	}
	return s
}

// A row of kagome, Kuromoji or Lucene is: word, its parts, their readings, part of speech.

func fitsKagome(r row) bool {
	join := func(s string) string { return strings.Join(strings.Fields(tidy(s)), "") }
	_, err := wholeNumber(r.text(3, tidy))
	return r.width() == 4 && r.text(0, join) == r.text(1, join) && isKana(spelling(r.text(2, tidy))) && err != nil
}

func parseKagome(c *collector, r row) {
	if r.width() < 3 {
		c.skip(malformed)
		return
	}
	class, _ := sense.ClassOf(strings.ReplaceAll(r.text(3, tidy), "-", ","))
	c.add(r.text(0, tidy), senseOf(spelling(r.text(2, tidy)), class), r.line)
}
