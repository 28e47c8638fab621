package trainguess

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/cmd/softmax"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// accented is a noun with its nucleus.
type accented struct {
	guess.Accented
	nucleus  int
	byUniDic bool
}

// accentedWords returns the nouns that have UniDic's accent. It lists few long ones, so
// those have the NAIST dictionary's.
func accentedWords(src *source.Source) (words []accented) {
	const longest = 12 // morae of one accent phrase
	seen := map[[3]string]bool{}
	for i := range src.Entries {
		e, pos := &src.Entries[i], src.Classes[src.Entries[i].Class].POS
		a := accented{guess.Accented{Surface: e.Surface, POS: pos}, int(e.Accent2), e.Accent2 != speech.AccentUnknown}
		if !a.byUniDic && utf8.RuneCountInString(e.Surface) > 2 {
			a.nucleus = int(e.Accent)
		}
		key := [3]string{e.Surface, e.Spoken, kindNames[guess.KindOf(pos)]}
		if !pos.IsNoun() || pos.IsSuffix() || e.Provider == source.ByKanjiTable || !strings.ContainsFunc(e.Surface, kanji.Is) || seen[key] {
			continue
		}
		if a.Spoken, _ = mora.Append(nil, e.Spoken); len(a.Spoken) > 0 && len(a.Spoken) <= longest && a.Allows(a.nucleus) {
			words, seen[key] = append(words, a), true
		}
	}
	return words
}

func (a *accented) teach(learner *softmax.Model) {
	var features [16]weights.Feature
	right := 0
	for nucleus := range len(a.Spoken) + 1 {
		if a.Allows(nucleus) {
			learner.Offer(a.Features(features[:0], nucleus))
			if nucleus < a.nucleus {
				right++
			}
		}
	}
	learner.Learn(right, 1)
}

func reportAccents(m guess.Model, held []accented) {
	var model, flat tally
	for _, a := range held {
		if a.byUniDic {
			model.add(guess.KindOf(a.POS), int(m.Accent(a.Accented)) == a.nucleus)
			flat.add(guess.KindOf(a.POS), a.nucleus == 0)
		}
	}
	model.report("accents")
	flat.report("a flat accent for all")
}
