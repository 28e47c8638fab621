package data

import _ "embed" // for go:embed

// HistoricalKana lists historical spellings with their modern ones.
//
//go:embed text/historical-kana.tsv
var HistoricalKana string

// JISX0213 lists the characters of JIS X 0213, row by row.
//
//go:embed text/jisx0213.tsv
var JISX0213 string

// LaTeX lists the characters that stand for the commands of a formula.
//
//go:embed text/latex.tsv
var LaTeX string
