package data

import _ "embed" // for go:embed

// LatinWords is the model-labelled table of names, acronyms and phrases in Latin letters.
//
//go:embed latin/words.tsv
var LatinWords string

// LatinImported is the table of Latin words taken from dictionaries.
//
//go:embed latin/imported.tsv
var LatinImported string

// LatinGuessed is the table of English words read from their pronunciations.
//
//go:embed latin/guessed.tsv
var LatinGuessed string

// LatinModel holds the weights of the letter-to-kana model.
//
//go:embed latin/letters.bin
var LatinModel string

// LatinCharacters names the letters, digits and signs as they are spelled out.
//
//go:embed latin/characters.tsv
var LatinCharacters string

// LatinEndings is the table of English inflections.
//
//go:embed latin/endings.tsv
var LatinEndings string

// LatinRomaji is the table of romanised Japanese syllables.
//
//go:embed latin/romaji.tsv
var LatinRomaji string
