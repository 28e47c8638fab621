package sense

import (
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
)

// Class is what another program's name for a part of speech means here.
type Class struct {
	POS         speech.POS
	Conjugation string // as in Sense
	Ending      string // that makes a dictionary form of the stem, which is what input methods list
	NoReading   bool   // the entry is a shortcut, a face or the like
}

var classes = sync.OnceValue(func() map[string]Class {
	m := map[string]Class{}
	for _, f := range table.Rows(data.DictionaryClasses) {
		c := Class{NoReading: f[0] == "-"}
		c.POS, _ = speech.ParsePOS(f[0])
		if f[1] != "?" {
			c.Conjugation, c.Ending, _ = strings.Cut(f[1], " ")
		}
		for name := range strings.FieldsSeq(f[2]) {
			m[name] = c
		}
	}
	return m
})

// ClassOf looks a name up in data/dictionary/classes.tsv. Of one with levels, such as
// 名詞,固有名詞,地名,国, it takes as many as the table has.
func ClassOf(name string) (Class, bool) {
	for name = norm.NFKC.String(name); ; {
		if c, ok := classes()[name]; ok {
			return c, true
		}
		if pos, ok := speech.ParsePOS(name); ok {
			return Class{POS: pos, Conjugation: "*"}, true
		}
		level := strings.LastIndexByte(name, ',')
		if level < 0 {
			return Class{}, false
		}
		name = name[:level]
	}
}
