package data

import _ "embed" // for go:embed

// WholeReadings lists the words whose reading is not divided among their kanji.
//
//go:embed text/whole-readings.tsv
var WholeReadings string
