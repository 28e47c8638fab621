package data

import _ "embed" // for go:embed

// KanjiReadings lists the readings of each kanji, ordered by code point.
//
//go:embed text/kanji-readings.tsv
var KanjiReadings string

// KanjiForms maps old and variant forms of kanji to the usual ones.
//
//go:embed text/kanji-forms.tsv
var KanjiForms string

// KanjiVariants adds Unihan's variants to KanjiForms.
//
//go:embed text/kanji-variants.tsv
var KanjiVariants string
