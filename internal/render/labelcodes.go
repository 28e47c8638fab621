package render

import (
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// codeTable holds the rows of one kind in data/labels.tsv.
type codeTable map[string]string

// find returns the code of the first name that has one.
func (t codeTable) find(names ...string) string {
	for _, name := range names {
		if name == "*" {
			break
		}
		if code, ok := t[name]; ok {
			return code
		}
	}
	return undefined
}

type codeTables struct {
	pos, conjugation, form codeTable
	morae                  [256][]mora.Mora // as a Feature's Pron spells each
}

var labelCodes = sync.OnceValue(func() *codeTables {
	t := &codeTables{pos: codeTable{}, conjugation: codeTable{}, form: codeTable{}}
	for m := range mora.Count() {
		t.morae[m] = []mora.Mora{mora.Mora(m)}
	}
	kinds := map[string]codeTable{"pos": t.pos, "conjugation": t.conjugation, "form": t.form}
	for _, f := range table.Rows(data.Labels) {
		if f[0] == "mora" {
			t.morae[mora.Must(f[1])[0]] = mora.Must(f[2])
		} else {
			kinds[f[0]][f[1]] = f[2]
		}
	}
	return t
})
