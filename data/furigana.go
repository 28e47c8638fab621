package data

import _ "embed" // for go:embed

// WholeReadings lists the words whose reading is not divided among their kanji.
//
//go:embed text/whole-readings.tsv
var WholeReadings string

// KanjiGrades lists the kanji that are taught in each school year.
//
//go:embed text/kanji-grades.tsv
var KanjiGrades string

// FalsePotentials lists the verbs that only look like the potential of another.
//
//go:embed false-potentials.txt
var FalsePotentials string
