package data

import (
	_ "embed" // for go:embed
	"strings"
)

// The lexicon, which package internal/lexicon/source reads.
var (
	//go:embed lexicon/entries.tsv.zst
	LexiconEntries []byte
	//go:embed lexicon/matrix.bin.zst
	LexiconMatrix []byte
	//go:embed lexicon/classes.tsv
	LexiconClasses string
	//go:embed lexicon/words.tsv
	LexiconWords string
	//go:embed lexicon/chat.tsv
	LexiconChat string
	//go:embed lexicon/rare-forms.tsv
	RareForms string
	//go:embed lexicon/costs.bin
	LexiconCosts string
	//go:embed lexicon/usage.bin
	LexiconUsage string
	//go:embed lexicon/pruning.bin
	LexiconPruning string
)

// ContextWeights is the part of the reading model that weighs a word's surroundings.
//
//go:embed lexicon/context.bin
var ContextWeights string

// DoubtWeights is the model of how likely a word is to be misread.
//
//go:embed lexicon/doubt.bin
var DoubtWeights string

// The model that guesses at words which the lexicon lacks.
var (
	//go:embed lexicon/pieces.tsv
	LexiconPieces string
	//go:embed lexicon/guesses.bin
	GuessWeights []byte
)

// LexiconInputs returns what identifies the files that the compiled lexicon depends on,
// but for the two compressed ones. Every start reads it, so a large generated file
// is represented by the checksum that its generator put in it.
func LexiconInputs() []string {
	const sumSize = 4
	kanjiSum, _, _ := strings.Cut(KanjiReadings, "\n")
	return []string{
		LexiconCosts[len(LexiconCosts)-sumSize:], LexiconUsage[len(LexiconUsage)-sumSize:], LexiconPruning[len(LexiconPruning)-sumSize:], kanjiSum,
		LexiconClasses, LexiconWords, LexiconChat, RareForms, ConjugationParadigms, ConjugationSuffixes, Morae, Grammar,
		KanjiForms, KanjiVariants, Folds, Radicals, Lookalikes,
	}
}
