package data

import _ "embed" // for go:embed

// IPA lists the variant spellings that a dictionary's IPA values may use.
//
//go:embed ipa.tsv
var IPA string

// Punctuation gives the role of each punctuation mark and its Latin spellings.
//
//go:embed punctuation.tsv
var Punctuation string

// Labels gives the codes of parts of speech and conjugations in Open JTalk's labels.
//
//go:embed labels.tsv
var Labels string
