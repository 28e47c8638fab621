package data

import _ "embed" // for go:embed

// How verbs and adjectives conjugate. Package conjugation reads these.
var (
	//go:embed conjugation/paradigms.tsv
	ConjugationParadigms string
	//go:embed conjugation/suffixes.tsv
	ConjugationSuffixes string
	//go:embed conjugation/guesses.tsv
	ConjugationGuesses string
	//go:embed conjugation/lemmas.tsv
	ConjugationLemmas string
)
