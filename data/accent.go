package data

import _ "embed" // for go:embed

// Accent holds the weights of the accent model, which internal/cmd/trainaccent writes.
//
//go:embed accent.bin
var Accent string

// AccentCompounds holds the weights of the model of compound nouns and loanwords.
//
//go:embed accent-compounds.bin
var AccentCompounds string

// Chains holds the accent chain rules that replace the lexicon's.
//
//go:embed chains.tsv
var Chains string

// Compounds holds the rules for compound nouns that overrule the model.
//
//go:embed compounds.tsv
var Compounds string

// Accents holds the accents of words that replace the lexicon's.
//
//go:embed accents.tsv
var Accents string

// Phrasing holds groups of words that behave alike at the border of an accent phrase.
//
//go:embed phrasing.tsv
var Phrasing string

// Endings holds the endings of inflected words, with their accents.
//
//go:embed endings.tsv
var Endings string

// SetPhrases holds greetings, replies and other formulas, with their accents.
//
//go:embed set-phrases.tsv
var SetPhrases string
