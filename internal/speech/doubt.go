package speech

// Doubt says how sure the reading of some text is.
type Doubt struct {
	Span               // in Utterance.Text
	Confidence float64 // the chance that the reading is right
	Rivals     Span    // in Utterance.Rivals: other readings, the likeliest first
}

// Rival is another reading of a word, or of that word and those after it.
type Rival struct {
	Span                   // in Utterance.Text
	Spoken, Spelled string // katakana
	Chance          float64
	Reason          string // why it lost, for people, if that was asked
}
