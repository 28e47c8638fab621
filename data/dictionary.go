package data

import _ "embed" // for go:embed

// DictionaryColumns lists the headings of the columns in users' dictionaries.
//
//go:embed dictionary/columns.tsv
var DictionaryColumns string

// DictionaryClasses gives the meaning of other programs' names for parts of speech.
//
//go:embed dictionary/classes.tsv
var DictionaryClasses string
