package data

import _ "embed" // for go:embed

// SentenceEnds lists what tells a full stop from another point.
//
//go:embed text/sentence-ends.tsv
var SentenceEnds string
