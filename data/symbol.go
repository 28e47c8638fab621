package data

import _ "embed" // for go:embed

// SymbolNames is the table of symbols that are spoken.
//
//go:embed symbol/names.tsv
var SymbolNames string

// SymbolMarks is the table of punctuation and decoration.
//
//go:embed symbol/marks.tsv
var SymbolMarks string

// SymbolEmoji is the table of emoji and their names.
//
//go:embed symbol/emoji.tsv
var SymbolEmoji string

// SymbolFaces describes the faces that are made of letters and symbols.
//
//go:embed symbol/faces.tsv
var SymbolFaces string
