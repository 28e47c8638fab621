package number_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/number"
	"github.com/jpserve/jpserve/internal/read/stagetest"
)

// The reader must cover what it takes, whatever is in it.
func FuzzFormula(f *testing.F) {
	for _, s := range []string{`$\frac{a}{b^{2}}$`, "3x-2=7", "(a+b)²", `$\frac{$`, "$^$", "$x^-$", "|x|=1.5", "$a/b/c$", "m(_ _)m", "$$(x$$", "$2^あ$"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			t.Skip()
		}
		stagetest.Run(t, text, number.ReadFormula)
		if number.IsLaTeX(text) && strings.TrimSpace(text) == "" {
			t.Errorf("%q is taken for a formula", text)
		}
	})
}
