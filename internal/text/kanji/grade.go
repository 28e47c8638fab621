package kanji

import (
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
)

// Grade is a school year, from 1 to 6, or [Joyo]. Zero comes before school.
type Grade uint8

// Joyo is the grade by which all jōyō kanji have been taught.
const Joyo Grade = 7

var grades = sync.OnceValue(func() map[rune]Grade {
	m := map[rune]Grade{}
	for _, f := range table.Rows(data.KanjiGrades) {
		for _, r := range f[1] {
			m[r] = Grade(f[0][0] - '0')
			m[Modern(r)] = m[r] // 𠮟 is mostly typed as 叱
		}
	}
	return m
})

// Teaches reports whether r has been taught by the end of g. An old form (學) never has.
func (g Grade) Teaches(r rune) bool {
	taught := grades()[r]
	return taught != 0 && taught <= g
}
