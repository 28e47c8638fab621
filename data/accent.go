package data

import _ "embed" // for go:embed

// Accent holds the weights of the accent model, which internal/cmd/trainaccent writes.
//
//go:embed accent.bin
var Accent string

// Chains holds the accent chain rules that replace the lexicon's.
//
//go:embed chains.tsv
var Chains string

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
