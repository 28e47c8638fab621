package trainreading

// settings are the hyperparameters. A temperature is the cost that is one nat.
type settings struct {
	seed uint64 // of the order of the sentences
	runs int    // trainings to average

	// The costs of the lattice.
	epochs                             int
	temperature                        float64
	maxLoss                            float64 // in nats, above which a sentence is skipped
	wordRate, kindRate, connectionRate float64
	habitRate                          float64 // of what only Wikipedia's labels prefer

	// The entries that leave the lattice.
	idleRate    float64 // wins per visit under which one leaves
	guardedWins float64 // wins from which a particle stays
	keptWins    float64 // and any word, however often it is visited: the い of いない

	// The homograph model.
	choiceEpochs                  int
	choiceTemperature, choiceRate float64
	choiceLeast                   float64 // the smallest weight that is kept

	// The phrases that are made of the lexicon's words.
	phrases                        int     // of each kind
	withholdOneIn                  uint32  // rare words
	pieceShare                     float64 // how much they count for the cost of one kanji
	listedWeight, listedGenerality float64

	// The sentences that are made with other words in them.
	copies                     int // of each sentence of the corpora
	madeWeight, madeGenerality float64

	// See weight and generality.
	wikiWeight, ownWeight, anchorWeight, ownGenerality float64
}

var defaults = settings{
	seed: 1, runs: 4,
	epochs: 4, temperature: 1200, maxLoss: 16, wordRate: 0.5, kindRate: 0.15, connectionRate: 0.15, habitRate: 1,
	phrases: 5000, withholdOneIn: 6, pieceShare: 0.25, listedWeight: 0.3, listedGenerality: 0.7,
	copies: 3, madeWeight: 0.3, madeGenerality: 0.4,
	idleRate: 0.02, guardedWins: 3, keptWins: 12,
	choiceEpochs: 8, choiceTemperature: 1500, choiceRate: 0.2, choiceLeast: 160,
	wikiWeight: 0.5, ownWeight: 0.7, anchorWeight: 0.4, ownGenerality: 0.1,
}

// weight returns how much a sentence of c counts. Wikipedia's readings are not of
// speech, and the project's own overstate the rare ones.
func (s settings) weight(c origin) float64 {
	switch c {
	case wiki:
		return s.wikiWeight
	case own:
		return s.ownWeight
	case listed:
		return s.listedWeight
	case made:
		return s.madeWeight
	case anchor:
		return s.anchorWeight
	}
	return 1
}

// generality returns how much more or less a sentence of c counts for the features
// that all words share. Sentences that were written to show a reading are no sample
// of text, and would teach that rare readings are likely.
func (s settings) generality(c origin) float64 {
	switch c {
	case own, anchor:
		return s.ownGenerality
	case listed:
		return s.listedGenerality
	case made:
		return s.madeGenerality
	}
	return 1
}
