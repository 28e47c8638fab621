package data

import _ "embed" // for go:embed

// HintWords lists the words that help to tell a hint from quoted speech.
//
//go:embed text/hint-words.tsv
var HintWords string
