package conjugate

import (
	"testing"

	accents "github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestEveryFormHasAnAccentRule(t *testing.T) {
	classes, err := readClasses()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range classes {
		for _, f := range c.forms {
			if _, ok := accents.Load().Inflected(c.types[0], mora.Must("タタ"+f.spoken), 1+len(mora.Must(c.spoken)), 2); !ok {
				t.Errorf("%s: endings.tsv does not have %s", c.types[0], f.spelled)
			}
		}
	}
}
