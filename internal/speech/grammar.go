package speech

import (
	"slices"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
)

// Conjugation is a conjugation type such as 五段・カ行イ音便. Zero is none.
type Conjugation uint8

// Form is a conjugated form such as 連用形. Zero is none.
type Form uint8

// Chain is the rule by which a word moves the accent nucleus of the phrase that
// it joins, in Open JTalk's notation. Zero leaves the nucleus where it is.
type Chain uint8

// The chain rules of compound nouns.
const (
	ChainOwn    Chain = iota + 1 // C1: the word's own accent
	ChainFirst                   // C2: the word's first mora
	ChainBefore                  // C3: the mora before the word
	ChainFlat                    // C4: no nucleus
	ChainKeep                    // C5: the nucleus stays
)

var conjugations, forms, chains = names("conjugation"), names("form"), names("chain")

func names(kind string) (list []string) {
	for _, f := range table.Rows(data.Grammar) {
		if f[0] == kind {
			list = append(list, f[1])
		}
	}
	return list
}

func parse[T ~uint8](list []string, name string) (T, bool) {
	i := slices.Index(list, name)
	return T(max(i, 0)), i >= 0
}

func (c Conjugation) String() string { return conjugations[c] }
func (f Form) String() string        { return forms[f] }
func (c Chain) String() string       { return chains[c] }

// ParseConjugation is the inverse of [Conjugation.String].
func ParseConjugation(name string) (Conjugation, bool) {
	return parse[Conjugation](conjugations, name)
}

// ParseForm is the inverse of [Form.String].
func ParseForm(name string) (Form, bool) { return parse[Form](forms, name) }

// ParseChain is the inverse of [Chain.String].
func ParseChain(name string) (Chain, bool) { return parse[Chain](chains, name) }

// ConjugationCount returns the number of conjugation types; their values run from zero.
func ConjugationCount() int { return len(conjugations) }

// FormCount returns the number of conjugated forms; their values run from zero.
func FormCount() int { return len(forms) }

// ChainCount returns the number of chain rules; their values run from zero.
func ChainCount() int { return len(chains) }
