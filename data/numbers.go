package data

import _ "embed" // for go:embed

// The tables of the number grammar. Each describes its columns.
var (
	//go:embed numbers/numerals.tsv
	Numerals string
	//go:embed numbers/counters.tsv
	Counters string
	//go:embed numbers/units.tsv
	Units string
	//go:embed numbers/tails.tsv
	NumberTails string
	//go:embed numbers/words.tsv
	NumberWords string
	//go:embed numbers/abbreviations.tsv
	Abbreviations string
	//go:embed numbers/signs.tsv
	NumberSigns string
	//go:embed numbers/cues.tsv
	NumberCues string
	//go:embed numbers/english.tsv
	EnglishNumbers string
)
