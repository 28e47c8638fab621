package data

import _ "embed" // for go:embed

// SafeWords lists the words in kanji that a voice can be trusted with, in byte order.
//
//go:embed safe-words.tsv
var SafeWords string
