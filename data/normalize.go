package data

import _ "embed" // for go:embed

// Folds lists the characters that are not normalised as NFKC would do it.
//
//go:embed text/folds.tsv
var Folds string

// Radicals maps the CJK Radicals Supplement to kanji.
//
//go:embed text/radicals.tsv
var Radicals string

// Lookalikes lists the characters that are typed by mistake for a katakana.
//
//go:embed text/lookalikes.tsv
var Lookalikes string

// KatakanaWords is a sorted list of words against which mistyped katakana is checked.
//
//go:embed text/katakana-words.txt
var KatakanaWords string
