package data

import _ "embed" // for go:embed

// Morae is the mora table.
//
//go:embed morae.tsv
var Morae string

// Grammar names the conjugation types, conjugated forms and accent chain rules.
//
//go:embed grammar.tsv
var Grammar string
