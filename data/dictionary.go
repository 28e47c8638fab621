package data

import _ "embed" // for go:embed

// DictionaryColumns lists the headings of the columns in users' dictionaries.
//
//go:embed dictionary/columns.tsv
var DictionaryColumns string

// InflectionStems gives the stems of each conjugation type.
//
//go:embed dictionary/stems.tsv
var InflectionStems string

// InflectionSuffixes gives what follows each stem in an inflected form.
//
//go:embed dictionary/suffixes.tsv
var InflectionSuffixes string

// InflectionGuesses gives the conjugation type that a word's ending suggests.
//
//go:embed dictionary/guesses.tsv
var InflectionGuesses string

// DictionaryClasses gives the meaning of other programs' names for parts of speech.
//
//go:embed dictionary/classes.tsv
var DictionaryClasses string

// DictionaryVerbs gives a model word and the endings of each regular conjugation type.
//
//go:embed dictionary/verbs.tsv
var DictionaryVerbs string
