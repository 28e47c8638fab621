package text

import (
	"regexp"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/sense"
)

// An entry of EDICT or ENAMDICT is: word [reading] /(tags) gloss/
// EDICT2 has: word(P);word [reading(word);reading(P)] /(tags) gloss/

var edictTags = regexp.MustCompile(`^\([a-zP0-9,-]+\)( |$)`)

func cutEDICT(r row) (words, readings, glosses string, ok bool) {
	words, glosses, ok = strings.Cut(r.text(0, tidy), " /")
	words, readings, bracketed := strings.Cut(words, "[")
	readings, closed := strings.CutSuffix(strings.TrimSpace(readings), "]")
	words = strings.TrimSpace(words)
	return words, readings, glosses, ok && words != "" && bracketed == closed
}

func fitsEDICT(r row) bool {
	words, readings, glosses, ok := cutEDICT(r)
	return ok && !strings.Contains(words, "\t") && (readings != "" && !isASCII(readings) || edictTags.MatchString(glosses))
}

// cutRemarks splits 生(P)(iK) into the word and what its brackets list.
func cutRemarks(s string) (word string, remarks []string) {
	word, rest, _ := strings.Cut(s, "(")
	return word, strings.FieldsFunc(rest, func(r rune) bool { return strings.ContainsRune("(),;", r) })
}

// splitEDICT splits at the semicolons that are outside brackets.
func splitEDICT(list string) []string {
	depth := 0
	return strings.FieldsFunc(list, func(r rune) bool {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		}
		return r == ';' && depth == 0
	})
}

// edictClass returns the first class that the tags before a gloss name, and whether they call the reading dated.
func edictClass(glosses string) (class sense.Class, dated bool) {
	for strings.HasPrefix(glosses, "(") {
		var tags string
		tags, glosses, _ = strings.Cut(glosses[1:], ")")
		for tag := range strings.SplitSeq(tags, ",") {
			if c, ok := sense.ClassOf("edict:" + tag); ok && class.POS == 0 {
				class = c
			}
			dated = dated || slices.Contains([]string{"ok", "ik", "arch", "obs", "obsc"}, tag)
		}
		glosses = strings.TrimLeft(glosses, " ")
	}
	if class.POS == 0 {
		class.Conjugation = "*"
	}
	return class, dated
}

func parseEDICT(c *collector, r row) {
	words, readings, glosses, ok := cutEDICT(r)
	switch {
	case !ok:
		c.skip(malformed)
		return
	case readings == "":
		c.skip("a word in kana needs no reading")
		return
	}
	class, dated := edictClass(glosses)
	for _, word := range splitEDICT(words) {
		word, _ = cutRemarks(word)
		for i, reading := range splitEDICT(readings) {
			reading, remarks := cutRemarks(reading)
			// A reading may name the words that it is for.
			if slices.ContainsFunc(remarks, func(s string) bool { return !isASCII(s) }) && !slices.Contains(remarks, word) {
				continue
			}
			s := senseOf(spelling(reading), class)
			s.General = true
			if slices.Contains(remarks, "P") || i == 0 && strings.Contains(glosses, "/(P)/") {
				s.Priority = 1
			} else if dated {
				s.Priority = -1
			}
			c.add(word, s, i-100*s.Priority)
		}
	}
}
